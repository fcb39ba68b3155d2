using System.Numerics;
using System.Text;

namespace CaLang.Geometry.Tests.Reading;

public sealed class StlAndPlyTests : ReaderTest
{
    [Fact]
    public void Stl_is_read_as_text_or_as_binary_whatever_its_header_says()
    {
        byte[][] files = [Samples.BinaryStl, Encoding.ASCII.GetBytes(Samples.TextStl),
            Encoding.Unicode.GetBytes(Samples.TextStl.ToUpperInvariant().ReplaceLineEndings("\r\n"))];

        Assert.All(files, bytes => Assert.Equal(512, At(8, Read("a.stl", bytes)).CountCells()));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Stl_that_is_cut_short_is_refused()
    {
        Assert.Contains("its header promises 4294967295 triangles",
            Refusal("a.stl", [.. new byte[80], 255, 255, 255, 255, .. new byte[50]]));
        Assert.Equal("a.stl(6): the file is cut short in the middle of a facet.",
            Refusal("a.stl", string.Concat(Samples.TextStl.Split('\n')[..5].Select(line => line + "\n"))));
    }

    [Theory]
    [InlineData("ascii", "s", "t")]
    [InlineData("binary_little_endian", "u", "v")]
    [InlineData("binary_big_endian", "texture_u", "texture_v")]
    public void Ply_has_uvs_under_any_name_and_in_any_byte_order(string format, string u, string v)
    {
        Folder.Write("my map.png", Quarters());

        AssertShowsQuarters(Read("a.ply", Samples.SquarePly(format, "float", [u, "quality", v], at => [at.X, 9, at.Y])));
    }

    [Theory]
    [InlineData("uchar", 255)]
    [InlineData("float", 1)]
    [InlineData("float", 255)]
    public void Ply_colours_are_bytes_or_floats(string type, float full)
    {
        Model model = Read("a.ply", Samples.SquarePly("binary_big_endian", type, ["red", "green", "blue"], _ => [full, full / 5, 0]));

        Assert.True(Vector3.Distance(new Vector3(1, 0.2f, 0), At(4, model).GetColour(default)) < 0.001f);
    }

    [Fact]
    public void Ply_faces_may_carry_uvs_or_colours_or_be_strips()
    {
        const string Start =
            "ply\r\nformat ascii 1.0\r\ncomment TextureFile a.png\r\nelement vertex 4\r\n"
            + "property float x\r\nproperty float y\r\nproperty float z\r\n";
        const string Indices = "property list uchar int vertex_indices\r\n",
            Vertices = "end_header\r\n0 0 0\r\n1 0 0\r\n1 1 0\r\n0 1 0\r\n";
        Folder.Write("a.png", Quarters());

        AssertShowsQuarters(Read("a.ply",
            $"\uFEFF{Start}element face 1\r\n{Indices}property list uchar float texcoord\r\n{Vertices}4 0 1 2 3 8 0 0 1 0 1 1 0 1"));
        Model coloured =
            Read("a.ply",
                $"{Start}element face 2\n{Indices}property uchar red\nproperty uchar green\nproperty uchar blue\n"
                + $"{Vertices}3 0 1 2 255 0 0\n3 0 2 3 0 0 255");
        Assert.Equal([Red, Blue], new Int3[] { new(6, 1, 0), new(1, 6, 0) }.Select(At(8, coloured).GetColour));
        Assert.Equal([0, 1, 3, 3, 1, 2], Read("a.ply", $"{Start}element tristrips 1\n{Indices}{Vertices}5 0 1 3 2 -1").Mesh!.Triangles);
    }

    [Theory]
    [InlineData("vertex 4", "vertex 2000000000", "the file is cut short")]
    [InlineData("face 1", "face 0", "the model has no faces")]
    [InlineData("double z", "decimal z", "a.ply(7): 'property decimal z' is not a line")]
    [InlineData("2 3 ", "2 4 ", "a.ply(11): face 0 uses vertex 4")]
    public void Ply_faults_are_named(string good, string bad, string message) =>
        Assert.Contains(
            message, Refusal("a.ply", Encoding.ASCII.GetString(Samples.SquarePly("ascii", "float", [], _ => [])).Replace(good, bad)));
}
