using System.Globalization;
using System.Numerics;
using System.Text;
using CaLang.Geometry.Tests.Voxelising;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Reading;

public sealed class ObjTests : ReaderTest
{
    [Theory]
    [InlineData("my map.png", "my map.png")]
    [InlineData(@"maps\old\my map.png", "maps/old/my map.png")]
    [InlineData("MAPS/My Map.PNG", "maps/my map.png")]
    [InlineData(@"C:\Users\someone\my map.png", "my map.png")]
    [InlineData("/home/nobody/art/map.png", "Textures/map.png")]
    [InlineData("-bm 1 -clamp off -s 1 1 1 \"map #2.png\"", "map #2.png")]
    public void A_texture_is_found_however_it_is_named(string named, string saved)
    {
        string texture = Folder.Write(saved, Quarters()), library = Folder.Write("A.MTL", $"newmtl old paint\nKd 0 0 0\nmap_Kd {named}\n");

        Model model = Read("a.obj", Samples.SquareObj);

        AssertShowsQuarters(model);
        Assert.Empty(Warnings);
        Assert.Equal([Folder.PathOf("a.obj"), library, texture], model.SourceFiles, StringComparer.OrdinalIgnoreCase);
        Assert.Equal(["old paint"], At(8, model).MaterialNames);
    }

    [Fact]
    public void Uvs_wrap_and_take_the_textures_scale_and_offset()
    {
        Folder.Write("a.png", Quarters());
        Folder.Write("a.mtl", "newmtl old paint\nmap_Kd -s 2 2 1 -o -7 3 a.png\n");

        Volume volume = At(16, Read("a.obj", Samples.SquareObj));

        Assert.Equal(
            [Blue, Red, Blue, Green], new Int3[] { new(1, 1, 0), new(9, 6, 0), new(9, 9, 0), new(14, 14, 0) }.Select(volume.GetColour));
    }

    [Fact]
    public void What_is_missing_is_named_in_a_warning()
    {
        Assert.Equal(Vector3.One, At(8, Read("a.obj", Samples.SquareObj)).GetColour(default));
        Assert.EndsWith("the MTL file 'a.mtl' was not found, or is empty.", Assert.Single(Warnings));

        Folder.Write("a.mtl", "newmtl old paint\nKd 0 1 0\nmap_Kd gone.png");
        Assert.Equal(Green, At(8, Read("a.obj", Samples.SquareObj)).GetColour(default));
        Assert.Contains("the texture 'gone.png' was not found", Warnings[1]);

        Folder.Write("gone.png", Quarters()[..40]);
        Assert.Equal(Green, At(8, Read("a.obj", Samples.SquareObj)).GetColour(default));
        Assert.Contains("gone.png", Warnings[2]);

        Read("bare.obj", Samples.CubeVertices + "f 1 2 3");
        Assert.Matches("no MTL file.*no UVs.*no normals", Warnings[3]);
    }

    [Theory]
    [InlineData("f {0}// {1}// {2}// {3}//")]
    [InlineData("f {4} {5} {6} {7}")]
    [InlineData("f {0} {1} \\\n  {2}\\ \n{3} # a comment \\")]
    [InlineData("l {0} {2}\np {1}\ng side\ns off\n\tf\t{0}/ {1}/ {2}/ {3}/ ")]
    public void Faces_are_read_as_meant(string form)
    {
        IEnumerable<string> faces = Soup.CubeFaces.Select(face =>
            string.Format(CultureInfo.InvariantCulture, form,
                [.. face.Select(corner => (object)(corner + 1)), .. face.Select(corner => (object)(corner - 8))]));

        Model model = Read("a.obj", Samples.CubeVertices + string.Join('\n', faces));

        Assert.Equal((12, 512), (model.Mesh!.TriangleCount, At(8, model).CountCells()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void A_concave_polygon_keeps_its_notch(int start)
    {
        const string U = "v 0 0 0\nv 6 0 0\nv 6 6 0\nv 4 6 0\nv 4 2 0\nv 2 2 0\nv 2 6 0\nv 0 6 0\n";

        Volume volume = At(6, Read("a.obj", $"{U}f {string.Join(' ', Enumerable.Range(start, 8).Select(corner => corner % 8 + 1))}"));
        Mesh mesh = Model.Read(Folder.PathOf("a.obj")).Mesh!;

        Assert.Equal(28, mesh.Triangles.Chunk(3).Sum(at =>
            Vector3.Cross(mesh.Positions[at[1]] - mesh.Positions[at[0]], mesh.Positions[at[2]] - mesh.Positions[at[0]]).Length() / 2));
        Assert.True(volume.IsOn(new Int3(5, 5, 0)));
    }

    [Theory]
    [InlineData("0 1 0")]
    [InlineData("0 255 0")]
    public void Vertices_may_have_colours(string green) =>
        Assert.Equal(Green, At(4, Read("a.obj", $"v 0 0 0 {green}\nv 1 0 0 {green}\nv 0 1 0 {green}\nf 1 2 3")).GetColour(default));

    [Theory]
    [InlineData(1200)]
    [InlineData(1252)]
    public void Another_encoding_locale_and_line_end_change_nothing(int codePage)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.Unicode;
        Folder.Write("café.png", Quarters());
        Folder.Write("a.mtl", encoding.GetBytes("newmtl old paint\r\nmap_Kd café.png\r\n"));

        Model model = Read(
            "a.obj", [.. encoding.GetPreamble(), .. encoding.GetBytes(Samples.SquareObj.Replace("1.5", "1,5").ReplaceLineEndings("\r\n"))]);

        AssertShowsQuarters(model);
        Assert.Equal(new Vector3(1.5f, 1.5f, 0), model.Mesh!.Positions[2]);
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e12, 0)]
    [InlineData(0.01, 6_400_000)]
    public void Any_scale_and_offset_lie_exactly_under_the_cells(double scale, double offset)
    {
        IEnumerable<string> vertices = Enumerable.Range(0, 8).Select(Soup.CubeCorner).Select(at =>
            FormattableString.Invariant($"v {offset + scale * at.X:R} {scale * at.Y / 2 - offset:R} {scale * at.Z:R}"));

        Volume volume = At(8, Read("a.obj",
            string.Join('\n', vertices.Concat(Soup.CubeFaces.Select(face => $"f {string.Join(' ', face.Select(corner => corner + 1))}")))));

        Placement placement = volume.Layout.Placement;
        Assert.Equal(8 * 4 * 8, volume.CountCells());
        Assert.All([placement.OriginX - offset, placement.OriginY + offset, placement.OriginZ, placement.CellSize - scale / 8],
            error => Assert.Equal(0, error / scale, 1e-6));
    }

    [Theory]
    [InlineData("v 0 0 0\nv 1 0\n", "a.obj(2): a vertex's z is missing.")]
    [InlineData("\n\nv 0 nan 0\n", "a.obj(3): a vertex's y must be a number, not 'nan'.")]
    [InlineData("v 0 0 0\nf 1 9 1\nv 1 1 1\n", "a.obj(2): a face uses vertex 9, but the file has only 2.")]
    [InlineData("v 0 0 0\nf 0 1 1\n", "a.obj(2): '0' is no vertex: they count from 1, and 1 came before.")]
    [InlineData("v 0 0 0\nf 1 1 x\n", "a.obj(2): 'x' is not a corner of a face, which is written like 7, 7/2 or 7/2/5.")]
    [InlineData("v 0 0 0\nv 1 1 1\nl 1 2\n", "a.obj: the model has no faces. Points and lines enclose nothing.")]
    [InlineData("", "a.obj: the file is empty.")]
    public void A_fault_is_named_with_its_line(string text, string message) => Assert.Equal(message, Refusal("a.obj", text));

    [Fact]
    public void An_unknown_extension_lists_the_known_ones() => Assert.Matches(@"^a\.step: .*\.obj.*\.fbx", Refusal("a.step", "x"));
}
