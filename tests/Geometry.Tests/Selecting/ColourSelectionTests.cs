using System.Numerics;
using System.Text.RegularExpressions;
using CaLang.Geometry.Selecting;
using CaLang.Geometry.Tests.Reading;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Selecting;

public sealed class ColourSelectionTests : ReaderTest
{
    [Theory]
    [InlineData("colour:#ff0000")]
    [InlineData("color:#F00")]
    [InlineData("Colour: ff0000 , 0")]
    [InlineData("colour:f11,0.05")]
    public void A_colour_selects_both_sides_of_the_surface(string text)
    {
        Volume volume = CubeWithRedRoof();

        Selection.Apply([Selection.Parse(text)], volume);

        Assert.Equal(Enumerable.Range(25, 10),
            Enumerable.Range(-7, 44).Where(y => volume.SelectedRegion[volume.Layout.CellAt(new Int3(15, y, 15))]));
        Assert.Equal((1, 0), (volume.GetState(new Int3(15, 29, 15), "selected"), volume.GetState(new Int3(0, 27, 15), "selected")));
    }

    [Fact]
    public void An_off_cell_goes_with_its_nearest_on_cell()
    {
        var random = new Random(1);
        var volume = new Volume(new Int3(37, 20, 33));
        Int3[] cells = [.. Enumerable.Range(0, 60).Select(_ => new Int3(random.Next(37), random.Next(20), random.Next(33))).Distinct()];
        foreach ((int index, Int3 cell) in cells.Index())
        {
            volume.SetOn(cell);
            volume.SetColour(cell, index % 3 == 0 ? Red : index % 3 == 1 ? Green : Blue);
        }

        Selection.Apply([Selection.Parse("colour:f00"), Selection.Parse("colour:00f")], volume);

        Assert.DoesNotContain(volume.AllCells(), at =>
        {
            int nearest = cells.Min(cell => Squared(cell - at.Cell));
            return volume.SelectedRegion[at.Cell]
                != (nearest <= 25 && cells.Any(cell => Squared(cell - at.Cell) == nearest && volume.GetColour(cell) != Green));
        });

        static int Squared(Int3 step) => step.X * step.X + step.Y * step.Y + step.Z * step.Z;
    }

    [Theory]
    [InlineData("colour:585c60", 0, 1, 2)]
    [InlineData("colour:a8b0b8", 0, 1, 2)]
    [InlineData("colour:804030", 3, 4)]
    [InlineData("colour:7c868a,0.02", 1)]
    [InlineData("colour:7c868a,0", 1)]
    [InlineData("colour:0ff,1", 0, 1, 2, 3, 4, 5)]
    public void One_colour_picks_its_gradient_as_far_as_the_tolerance_says(string text, params int[] picked)
    {
        // Three shades of iron, two of wood, and red.
        Volume volume = At(8, Read("a.csv", "0,0,0,88,92,96\n1,0,0,124,134,138\n2,0,0,168,176,184\n"
            + "3,0,0,128,64,48\n4,0,0,168,104,80\n5,0,0,255,0,0"));

        Selection.Apply([Selection.Parse(text)], volume);

        Assert.Equal(picked, Enumerable.Range(0, 6).Where(x => volume.GetState(new Int3(x, 0, 0), "selected") == 1));
    }

    [Fact]
    public void The_mean_colour_deep_inside_is_not_selected()
    {
        Volume volume = CubeWithRedRoof();
        Vector3 mean = volume.GetColour(new Int3(15)) * 255;

        Selection.Apply([Selection.Parse($"colour:{Convert.ToHexString([(byte)mean.X, (byte)mean.Y, (byte)mean.Z])},0.01")], volume);

        Assert.Equal(0, volume.SelectedRegion.CountSet());
    }

    [Fact]
    public void Selecting_nothing_names_colours_that_select_something()
    {
        Volume volume = CubeWithRedRoof();
        Warnings.Clear();

        Selection.Apply([Selection.Parse("colour:0f0")], volume, null, Soup.Listening(Warnings));

        string warning = Assert.Single(Warnings);
        Assert.Matches(
            @"^No cell is selected by colour:0f0\. The model's commonest colours are #0000ff \(8\d%\), #ff0000 \(1\d%\)\.$", warning);
        Selection.Apply([.. Regex.Matches(warning, @"#\w+").Select(named => Selection.Parse($"colour:{named}"))], volume);
        Assert.Equal(30 * 30 * 30 - 20 * 20 * 20, volume.CountCells("selected"));
    }

    [Theory]
    [InlineData("colour:", "it needs a colour")]
    [InlineData("colour:255,0,0", "it needs a colour")]
    [InlineData("colour:#ff00", "'#ff00' is not a colour")]
    [InlineData("colour:rusty,0.1", "'rusty' is not a colour")]
    [InlineData("colour:#f00,near", "'near' is not a number")]
    [InlineData("colour:#f00,30", "a tolerance runs from 0 to 1")]
    [InlineData("colour:#f00,-0.1", "a tolerance runs from 0 to 1")]
    public void A_mistake_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Selection.Parse(text)).Message);

    private Volume CubeWithRedRoof()
    {
        Folder.Write("a.mtl", "newmtl roof\nKd 1 0 0\nnewmtl wall\nKd 0 0 1\n");
        return At(30, Read("a.obj", "mtllib a.mtl\n" + Samples.CubeVertices + string.Concat(Soup.CubeFaces.Select(
            (face, side) => $"usemtl {(side == 3 ? "roof" : "wall")}\nf {string.Join(' ', face.Select(corner => corner + 1))}\n"))));
    }
}
