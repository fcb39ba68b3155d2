using System.Numerics;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Tests.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Texturing;

public class PackingTests
{
    private static readonly Mesh Boulder = Simplifier.Simplify(
        MarchingCubesTests.Surface(Solid(64, point => Vector3.Distance(point, new Vector3(32)) - 25 + Lumps(point))),
        100_000,
        WorkContext.Default,
        0.3f);

    [Theory]
    [InlineData(null)]
    [InlineData(300)]
    [InlineData(512)]
    public void A_boulder_fills_two_thirds_of_its_texture(int? side) =>
        Assert.InRange(Atlas.Unwrap(Boulder, cubes: false, side, WorkContext.Default)!.CheckedFill(), 0.65, 1);

    [Fact]
    public void Threads_do_not_change_a_layout() => Assert.Equal(
        Atlas.Unwrap(Boulder, cubes: false, null, new WorkContext { Threads = 1 })!.Mesh.Uvs!.Values,
        Atlas.Unwrap(Boulder, cubes: false, null, new WorkContext { Threads = 3 })!.Mesh.Uvs!.Values);

    [Theory]
    [InlineData(256, 1)]
    [InlineData(1024, 2)]
    public void No_chart_shows_in_another_in_the_first_mip_levels(int side, int lastLevel)
    {
        Atlas atlas = Atlas.Unwrap(Boulder, cubes: false, side, WorkContext.Default)!;
        var random = new Random(1);
        uint[] colours = new uint[Boulder.TriangleCount];
        foreach (Chart chart in atlas.Charts)
        {
            uint colour = (uint)random.Next();
            Array.ForEach(chart.Triangles, triangle => colours[triangle] = colour);
        }

        RgbaImage image = Painted(atlas, point => colours[point.Triangle]);
        for (int level = 0; level <= lastLevel; level++, image = image.Halved())
            Assert.InRange(atlas.Points().Max(at => Vector3.Distance(atlas.Read(image, at), Texel.Unpack(colours[at.Triangle]))), 0, 0.01);
    }

    [Fact]
    public void No_mip_level_shows_a_background()
    {
        Atlas atlas = Atlas.Unwrap(Boulder, cubes: false, 256, WorkContext.Default)!;
        for (RgbaImage image = Painted(atlas, _ => 0xFF01_80FF); image.Width > 1; image = image.Halved())
            Assert.Equal([0xFF01_80FFu], image.Words.ToArray().Distinct());
    }

    [Fact]
    public void Unused_texels_take_the_mean_of_the_nearest_used_ones()
    {
        var image = new RgbaImage(5, 2);
        (image.Words[0], image.Words[6], image.Words[4]) = (0x10_20_30_40, 0x30_40_50_60, 0xFF_00_00_FF);
        PushPull.Fill(image, [.. image.Words.ToArray().Select(texel => texel != 0)]);
        const uint Mean = 0x20_30_40_50;
        uint[] expected = [0x10_20_30_40, Mean, Mean, Mean, 0xFF_00_00_FF, Mean, 0x30_40_50_60, Mean, Mean, 0xFF_00_00_FF];
        Assert.Equal(expected, image.Words.ToArray());
    }

    [Theory]
    [InlineData(1.7f)]
    [InlineData(2.5f)]
    [InlineData(4f)]
    [InlineData(6f)]
    public void An_untidy_model_gets_even_texels_in_the_smallest_texture_that_has_enough(float density)
    {
        Mesh mesh = Untidy();
        Atlas atlas = Atlas.Unwrap(mesh, cubes: false, null, WorkContext.Default, density)!;
        Assert.Equal(mesh.Triangles, atlas.Mesh.Triangles);
        Assert.Same(atlas.Mesh.Uvs!.Indices, atlas.Mesh.Normals!.Indices);
        Assert.InRange(atlas.CheckedFill(), 0.65, 1);
        Assert.InRange(atlas.Layout.Scale / density, 0.9, 1.42);
        for (int edge = 0; edge < mesh.Triangles.Length; edge++)
        {
            if (Vectors.AreaNormal(mesh.Positions, mesh.Triangles, edge / 3 * 3).Length() < 0.01f)
                continue;
            float cells = Vector3.Distance(mesh.Positions[mesh.Triangles[edge]], mesh.Positions[mesh.Triangles[HalfEdges.Next(edge)]]);
            float texels = Vector2.Distance(atlas.TexelOf(edge), atlas.TexelOf(HalfEdges.Next(edge)));
            Assert.InRange(texels / cells / atlas.Layout.Scale, cells > 20 ? 0.75 : 0.55, 1.2);
        }

        RgbaImage image = Painted(atlas, point => Texel.Pack(atlas.PositionOf(point) / 255));
        Assert.InRange(atlas.Points().Max(at => Vector3.Distance(atlas.Read(image, at) * 255, atlas.PositionOf(at))), 0, 1 + 1.5 / density);
    }

    [Fact]
    public void An_open_patch_of_rough_ground_is_unwrapped()
    {
        int[] top = [.. Boulder.Triangles.Chunk(3).Where(face => Boulder.Positions[face[0]].Y > 30).SelectMany(face => face)];
        Mesh patch = Boulder with { Triangles = top };
        Assert.InRange(Atlas.Unwrap(patch, cubes: false, null, WorkContext.Default, texelsPerCell: 3)!.CheckedFill(), 0.6, 1);
    }

    [Theory]
    [InlineData(0f, 0f, 64)]
    [InlineData(20f, 0f, 64)]
    [InlineData(200f, 0.01f, 512)]
    [InlineData(1e6f, 1e6f, 4096)]
    public void One_triangle_of_any_shape_has_a_place(float length, float height, int width)
    {
        var mesh = new Mesh { Positions = [default, new(length, 0, 0), new(length / 2, height, 0)], Triangles = [0, 1, 2] };
        Atlas atlas = Atlas.Unwrap(mesh, cubes: false, null, WorkContext.Default, texelsPerCell: 2)!;
        Assert.Equal(width, atlas.Width);
        Assert.All(atlas.Mesh.Uvs!.Values, uv => Assert.True(uv is { X: > 0 and < 1, Y: > 0 and < 1 }));
    }

    private static float Lumps(Vector3 point) => 2 * MathF.Sin(point.X * 0.3f) * MathF.Sin(point.Y * 0.4f) + MathF.Sin(point.Z * 0.35f);

    private static RgbaImage Painted(Atlas atlas, Func<TexelPoint, uint> colour)
    {
        var image = new RgbaImage(atlas.Width, atlas.Height);
        AtlasCanvas.Paint(atlas, [image], Shade, WorkContext.Default);
        return image;

        bool Shade(in TexelPoint point, Span<uint> texels)
        {
            texels[0] = colour(point);
            return true;
        }
    }

    /// <summary>A floor, fins on one edge, a disc of slivers and a boulder, with doubled, reversed and empty faces.</summary>
    private static Mesh Untidy()
    {
        List<Vector3> corners = [new(0, 0, 0), new(0, 0, 70), new(90, 0, 70), new(0, 0, 0), new(90, 0, 70), new(90, 0, 0)];
        for (int fin = 1; fin < 6; fin++)
            corners.AddRange(new(0, 0, 0), new(90, 0, 0), new(20 * fin, fin * fin, 6 - fin));
        for (int spoke = 0; spoke < 200; spoke++)
            corners.AddRange(new(99), Rim(spoke), Rim((spoke + 1) % 200));
        Vector3[][] faces = [.. Boulder.Triangles.Select(vertex => Boulder.Positions[vertex] + new Vector3(120)).Chunk(3)];
        corners.AddRange(faces.SelectMany((face, index) => index % 97 == 0 ? face.Reverse() : face));
        corners.AddRange(faces.Where(face => face[0].Y > 165).SelectMany(face => face.Concat(face.Reverse())));
        corners.AddRange(new(0, 0, 0), new(45, 0, 0), new(90, 0, 0), new(0, 0, 0), new(0, 0, 0), new(0, 0, 70));
        Vector3[] welded = [.. corners.Distinct()];
        Dictionary<Vector3, int> indices = welded.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return new Mesh { Positions = welded, Triangles = [.. corners.Select(corner => indices[corner])] };

        static Vector3 Rim(int spoke) =>
            new(99 + 30 * MathF.Cos(spoke * MathF.Tau / 200), 99 + 30 * MathF.Sin(spoke * MathF.Tau / 200), 99);
    }
}
