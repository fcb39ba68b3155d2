using System.Numerics;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Selecting;
using CaLang.Geometry.Tests.Reading;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Selecting;

public sealed class SelectionTests : ReaderTest
{
    [Theory]
    [InlineData(UpAxis.Y)]
    [InlineData(UpAxis.Z)]
    public void Shapes_unite_in_the_models_own_units_and_take_off_cells_too(UpAxis up)
    {
        Volume volume = Soup.Cube(10, 12).ToModel().ToVolume(new LoadOptions { Resolution = 50, Up = up });
        Selection.Apply([Selection.Parse("box:0,0,0,99,99,99")], volume);

        Selection.Apply([Selection.Parse("sphere:10.1,12,11,1.303"), Selection.Parse(" Box: 99, 10.31, 10.51, 11.71, -99, 11.91")], volume);

        Assert.DoesNotContain(volume.AllCells(), at =>
        {
            Vector3 point = up == UpAxis.Z ? new Vector3(at.Centre.X, -at.Centre.Z, at.Centre.Y) : at.Centre;
            bool covered = Vector3.Distance(point, new(10.1f, 12, 11)) <= 1.303f
                || point is { X: > 11.71f, Y: < 10.31f, Z: > 10.51f and < 11.91f };
            return volume.SelectedRegion[at.Cell] != covered
                || volume.State("selected")[at.Cell] != (covered && volume.On[at.Cell] ? 1 : 0);
        });
    }

    [Fact]
    public void A_material_selects_the_cells_nearest_it()
    {
        IEnumerable<string> faces = Soup.CubeFaces.Select(
            (face, side) => $"usemtl {(side == 3 ? "Old Roof" : "wall")}\nf {string.Join(' ', face.Select(corner => corner + 1))}");
        Volume volume = At(30, Read("a.obj", Samples.CubeVertices + string.Join('\n', faces)));

        Selection.Apply([Selection.Parse("material:old roof")], volume);

        Assert.Equal(Enumerable.Range(25, 10),
            Enumerable.Range(-7, 44).Where(y => volume.SelectedRegion[volume.Layout.CellAt(new Int3(15, y, 15))]));
        Assert.Equal(0, volume.GetState(new Int3(0, 27, 15), "selected"));
        Assert.Equal(
            "The model has no material 'sail'. It has 'wall', 'Old Roof'.",
            Assert.Throws<InputException>(() => Selection.Apply([Selection.Parse("material:sail")], volume)).Message);
    }

    [Fact]
    public void A_mask_selects_where_it_is_light_and_opaque()
    {
        byte[][] quarters = [[255, 255, 255, 255], [0, 0, 0, 255], [255, 255, 255, 0], [90, 90, 90, 255]];
        string mask = Folder.Write("mask.png",
            PngWriter.Encode(new RgbaImage(16, 16, [.. Enumerable.Range(0, 256).SelectMany(at => quarters[at / 128 * 2 + at % 16 / 8])])));
        Model model = Read("a.obj", Samples.SquareObj), bare = Soup.Cube(0, 1).ToModel();
        Volume volume = At(16, model);

        Selection.Apply([Selection.Parse($"mask:{mask}")], volume, model);

        Assert.All(
            volume.Cells(), position => Assert.Equal(position is { X: < 8, Y: >= 8 } ? 1 : 0, volume.GetState(position, "selected")));
        Assert.True(volume.SelectedRegion[volume.Layout.CellAt(new Int3(3, 12, 4))]
            && !volume.SelectedRegion[volume.Layout.CellAt(new Int3(12, 12, 4))]);
        Assert.EndsWith("the model has none.",
            Assert.Throws<InputException>(() => Selection.Apply([Selection.Parse($"mask:{mask}")], At(4, bare), bare)).Message);
    }

    [Fact]
    public void Selecting_nothing_says_where_the_model_is()
    {
        Volume volume = Soup.Box(new Vector3(1, 2, 3), new Vector3(2, 4, 7)).ToModel()
            .ToVolume(new LoadOptions { Resolution = 8, Up = UpAxis.Z });

        Selection.Apply([Selection.Parse("sphere:100,0,0,1")], volume, null, Soup.Listening(Warnings));

        Assert.Equal("No cell is selected by sphere:100,0,0,1. The model runs from (1, 2, 3) to (2, 4, 7).", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("cone:1,2,3", "it must be sphere:x,y,z,r")]
    [InlineData("material:", "it must be sphere:x,y,z,r")]
    [InlineData("sphere:1,2,3", "it needs the numbers x,y,z,r")]
    [InlineData("sphere:1,2,3,-4", "radius must be more than 0")]
    [InlineData("box:0,0,0,1,NaN,1", "'NaN' is not a number")]
    [InlineData("mask:nowhere.png", "nowhere.png: there is no such file")]
    public void A_mistake_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Selection.Parse(text)).Message);
}
