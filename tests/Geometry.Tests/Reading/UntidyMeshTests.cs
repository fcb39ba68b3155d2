using System.Numerics;
using CaLang.Geometry.Tests.Voxelising;

namespace CaLang.Geometry.Tests.Reading;

/// <summary>Files with more in them than there should be.</summary>
public sealed class UntidyMeshTests : ReaderTest
{
    private const string Ply = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
        + "element face 2\nproperty list uchar int vertex_indices\nend_header\n";

    private static readonly Vector3 Far = new(4000, -25, 0.5f);

    [Theory]
    [InlineData("0 0 0\n1 0 0 7\n1 1 0\n0 1 0\n3 0 1 2 9 9\n\n3 0 2 3 1", "a.ply(11): this row has more values")]
    [InlineData("0 0 0 1 0 0\n1 1\n0 0 1 0\n3 0 1 2 3 0 2 3", null)]
    [InlineData("0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2\n3 0 2 3\n3 1 2 3", "more than its header declares")]
    public void Ply_rows_may_be_long_or_flow(string body, string? warning)
    {
        Mesh mesh = Read("a.ply", Ply + body).Mesh!;

        Assert.Equal([0, 1, 2, 0, 2, 3], mesh.Triangles);
        Assert.Equal(new Vector3(1, 1, 0), mesh.Positions[2]);
        Assert.Equal(warning is null ? [] : [true], Warnings.Select(given => given.Contains(warning!, StringComparison.Ordinal)));
    }

    [Fact]
    public void A_short_ply_row_does_not_borrow_from_the_next() => Assert.Equal(
        "a.ply(11): this row has fewer values than the header declares.",
        Refusal("a.ply", Ply + "0 0 0\n1 0\n1 1 0\n0 1 0\n3 0 1 2\n3 0 2 3 0"));

    [Fact]
    public void Triangles_beyond_an_stls_count_are_named()
    {
        byte[] bytes = Samples.BinaryStl;
        bytes.AsSpan(0, 80).Clear();
        bytes[80] = 10;

        Assert.Equal(10, Read("a.stl", bytes).Mesh!.TriangleCount);
        Assert.Contains("the 100 bytes after those", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n\n\0\n")]
    [InlineData("v 0 0 0\r\nv 1 0 0\r\nv 0 1 0\r\nf 1 2 3\0\r\n\0\0\u001A")]
    [InlineData("v 0 0 0\n\uFEFFv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3")]
    public void Padding_and_marks_change_no_vertex(string text) =>
        Assert.Equal([default, Vector3.UnitX, Vector3.UnitY], Read("a.obj", text).Mesh!.Positions[..3]);

    [Fact]
    public void A_stray_vertex_is_named_with_its_object()
    {
        Read("a.obj", Samples.CubeVertices + "v 1e6 0 -2.5\no lid\nf 1 2 3 4\no box\nf 5 6 7 8\nf 1 2 9");

        Assert.Contains("the vertex at (1000000, 0, -2.5) in 'box' lies far", Warnings[0]);
    }

    [Fact]
    public void A_corner_that_was_thrown_far_and_a_lone_speck_are_strays()
    {
        Assert.Contains("the vertex at (4000, -25, 0.5)", Assert.Single(WarningsOf(Soup.Cube(0, 1).Moved(at => at == default ? Far : at))));
        Assert.Contains("3 vertices", Assert.Single(WarningsOf([.. Soup.Ball(4), .. Soup.Cube(0, 1).Moved(at => at + Far).Take(1)])));
    }

    [Fact]
    public void Floors_poles_spires_and_distant_parts_are_no_strays()
    {
        Vector3[][][] additions =
        [
            Soup.Cube(0, 1).Moved(at => at + Far),
            Soup.Quad(new(-900, 0, -900), new(-900, 0, 900), new(900, 0, 900), new(900, 0, -900)),
            [[new(-900, 0, -900), new(0, 0, 900), new(900, 0, -900)]],
            Soup.Box(default, new Vector3(0.1f, 900, 0.1f)),
            Soup.Quad(default, Vector3.UnitX, Vector3.One, Vector3.UnitY).Moved(at => at + Far),
            [[default, Vector3.UnitX, new(0, 30, 0)]],
        ];

        Assert.All(additions, added => Assert.Empty(WarningsOf([.. Soup.Ball(4), .. added])));
        Assert.Empty(WarningsOf([[default, Vector3.UnitX, Far]]));
    }

    private List<string> WarningsOf(Vector3[][] soup)
    {
        Warnings.Clear();
        Read("a.stl", [.. new byte[80], .. Samples.Bytes(soup.Length),
            .. soup.SelectMany(corners => Samples.Bytes<Vector3>([default, .. corners]).Concat(new byte[2]))]);
        return Warnings;
    }
}
