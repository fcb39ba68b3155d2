using System.Numerics;
using System.Text;
using CaLang.Geometry.Formats.Cells;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class CsvTests : ReaderTest
{
    [Theory]
    [InlineData(Samples.Csv)]
    [InlineData("sep=;\r\nX;Y;Z;R;G;B;moss;wet\r\n-2;0;5;1;0,5;0;1;0,25\r\n;;;;;;;\r\n3;1;5;0;0;1;;-7,5")]
    [InlineData(
        "My cells, saved on Monday\n\n\"moss\"\t\"wet\"\tz\ty\tx\tb\tg\tr\t\nTRUE\t2.5e-1\t5\t0\t-2\t0\t.5\t1\t\nfalse\t-7.5\t5.0\t1\t+3\t1\t0\t0\t\n")]
    [InlineData("# x y z red green blue moss wet\n-2  0 5  255 127.5 0  1 0.25\n# a note\n 3  1 5  0 0 255  0 -7.5\n")]
    [InlineData(",x,y,z,r,g,b,moss,wet\n0, -2 , 0,5,1,\"0,5\",0,1,0.25\n,x,y,z,r,g,b,moss,wet\n1,3,1,5,0,0,1,0,-7.5\n")]
    public void Every_dialect_gives_the_same_cells(string text)
    {
        Volume volume = Read("a.csv", text).ToVolume(new LoadOptions { Margin = 3 });

        Assert.Equal(new CellBox(new Int3(-5, -3, 2), new Int3(12, 8, 7)), volume.Space);
        Assert.Equal("x,y,z,r,g,b,moss,wet\n-2,0,5,1,0.5005,0,1,0.25\n3,1,5,0,0,1,0,-7.5\n", Written(volume));
    }

    [Fact]
    public void A_column_of_remarks_is_left_out_with_a_warning()
    {
        Assert.Equal("x,y,z,r,g,b\n1,2,3,1,1,1\n", Written(Read("a.csv", "x,y,z,note\n1,2,3,hello").ToVolume()));
        Assert.EndsWith("the column 'note' holds no numbers, so it is left out.", Assert.Single(Warnings));
    }

    [Fact]
    public void Only_positions_are_needed_and_they_stay_put_in_a_grid()
    {
        Volume volume = Read("a.csv", "1,2,3\n9,0,0\n").ToVolume(new LoadOptions { Grid = new Int3(10, 4, 4) });

        Assert.Equal("x,y,z,r,g,b\n9,0,0,1,1,1\n1,2,3,1,1,1\n", Written(volume));
        Assert.EndsWith(
            "a.csv(2): the cell at (9, 0, 0) lies outside the grid, which runs from (0, 0, 0) to (8, 3, 3).",
            Assert.Throws<InputException>(() => Model.Read(Folder.PathOf("a.csv")).ToVolume(new LoadOptions { Grid = new Int3(9, 4, 4) }))
                .Message);
    }

    [Fact]
    public void A_volume_comes_back_the_same_even_with_a_state_called_r()
    {
        Volume volume = Soup.Ball(10).ToModel(colour: Vector3.Abs).ToVolume(new LoadOptions { Resolution = 24 });
        foreach ((int index, Int3 position) in volume.Cells().ToList().Index())
            volume.SetState(position, index % 2 == 0 ? "r" : "a \"b\",c", index % 3 == 0 ? 1e-7f * index : 1234.567f);

        Assert.Equal(volume.ComputeHash(), Read("a.csv", Written(volume)).ToVolume().ComputeHash());
    }

    [Theory]
    [InlineData("x,y,z\n1,2,3\n\n1,2.5,3", "a.csv(4): y must be a whole number of cells, not '2.5'.")]
    [InlineData("x,y,z\n1,2", "a.csv(2): z is missing.")]
    [InlineData("x,y,z,wet\n1,2,3,n/a\n2,2,3,1", "a.csv(2): wet must be a number, not 'n/a'.")]
    [InlineData("x,y,z,wet\n1,2,3,0,5", "a.csv(2): this row has 5 values, but there are 4 columns. Does it use decimal commas?")]
    [InlineData("x,y,z\n\"1,000\",2,3", "a.csv(2): x is '1,000', which could be thousands or a fraction.")]
    [InlineData("x;y;z\n1.000;2;3", "a.csv(2): x is '1.000', which could be thousands or a fraction.")]
    [InlineData("1,2,3,0.5,0,0\n2,2,3,200,0,0", "a.csv(2): this colour is past 1, but line 1 has one from 0 to 1.")]
    [InlineData("i,j,k\n1,2,3", "a.csv(1): the header must name the columns x, y and z, but it is 'i,j,k'.")]
    [InlineData("1,2,3,4", "a.csv(1): with no header a row is x,y,z or x,y,z,r,g,b")]
    [InlineData("x,y,z,=A1\n1,2,3,4", "a.csv(1): the column '=A1' would be a state")]
    [InlineData("x,y,z\n", "a.csv: the file holds no cells.")]
    [InlineData("0,0,0\n9000,9000,9000", "a.csv: the cells and their margin need too much room.")]
    public void A_fault_is_named_with_its_line(string text, string message) => Assert.StartsWith(message, Refusal("a.csv", text));

    [Fact]
    public void Bare_cells_get_the_distances_and_normals_of_a_surface_round_them()
    {
        Volume ball = Soup.Ball(40).ToModel().ToVolume(new LoadOptions { Resolution = 60, Skin = 20 });

        Volume cells = Read("a.csv", Written(ball)).ToVolumeLike(ball, new LoadOptions { Skin = 20 });

        Assert.Equal(20, cells.KnownDepth);
        Assert.DoesNotContain(ball.AllCells(), at => cells.On[at.Cell] != cells.Distances[at.Cell] <= 0
            || (ball.DistanceAt(at.Cell) is > -19 and < 4 && MathF.Abs(cells.DistanceAt(at.Cell) - ball.DistanceAt(at.Cell)) > 0.6f)
            || (ball.Distances[at.Cell] == -PackedDistance.Far && at.Centre.Length() < 0.28f
            && PackedDistance.IsKnown(cells.Distances[at.Cell])));
        Assert.DoesNotContain(ball.AllCells(), at => MathF.Abs(ball.DistanceAt(at.Cell)) < 2
            && Vector3.Dot(new PackedFrame(cells.Frames[at.Cell]).UnitNormal, Vector3.Normalize(at.Centre)) < 0.96f);
    }

    private static string Written(Volume volume)
    {
        var stream = new MemoryStream();
        CsvWriter.Write(volume, stream, WorkContext.Default);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
