using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Tests.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Texturing;

public class AtlasTests
{
    [Theory]
    [InlineData(300)]
    [InlineData(ExportOptions.AllTriangles)]
    public void Filtering_finds_the_colour_of_the_volume_right_up_to_the_edges_of_charts(int triangles)
    {
        MeshPart part = Export(Ball().Painted(point => point / 48), new ExportOptions { Triangles = triangles });
        Assert.All(Samples(part), at => Assert.InRange(Vector3.Distance(Bilinear(part.Texture!, at.Uv), at.Position / 48), 0, 0.035));
    }

    [Fact]
    public void The_texture_keeps_detail_much_finer_than_the_triangles()
    {
        MeshPart part = Export(
            Ball().Painted(point => new Vector3((int)point.Y / 4 % 2)), new ExportOptions { Triangles = 200, TextureSize = 256 });
        var midStripe = Samples(part).Where(at => at.Position.Y % 4 is > 1.5f and < 2.5f).ToList();
        Assert.NotEmpty(midStripe);
        Assert.All(midStripe, at => Assert.Equal((int)at.Position.Y / 4 % 2, Bilinear(part.Texture!, at.Uv).X, 0.15));
    }

    [Fact]
    public void The_normal_map_brings_back_ripples_that_the_triangles_lost()
    {
        MeshPart part = Export(Solid(48, Rippled), new ExportOptions { Triangles = 200, TextureSize = 512 });
        double with = 0, without = 0;
        int count = 0;
        foreach (Sample at in Samples(part))
        {
            Vector3 truth = Vector3.Normalize(new Vector3(Slope(Vector3.UnitX), Slope(Vector3.UnitY), Slope(Vector3.UnitZ)));
            Vector3 local = Bilinear(part.NormalMap!, at.Uv) * 2 - Vector3.One, tangent = Vector3.Normalize(at.Tangent.AsVector3());
            Vector3 mapped = local.X * tangent + local.Y * Vector3.Cross(at.Normal, tangent) * at.Tangent.W + local.Z * at.Normal;
            (with, without, count) =
                (with + Vector3.Distance(Vector3.Normalize(mapped), truth), without + Vector3.Distance(at.Normal, truth), count + 1);

            float Slope(Vector3 axis) => Rippled(at.Position + axis * 0.01f) - Rippled(at.Position - axis * 0.01f);
        }

        Assert.InRange(without / count, 0.15, 1);
        Assert.InRange(with / count, 0, 0.06);

        static float Rippled(Vector3 point) => FromCentre(point) - 18 + 0.3f * (MathF.Sin(point.X * 0.9f) + MathF.Sin(point.Y * 0.9f));
    }

    [Fact]
    public void No_two_triangles_of_a_sponge_share_a_texel()
    {
        Mesh sponge = Simplifier.Simplify(MarchingCubesTests.Surface(Noise(new Int3(20), 0.4, seed: 3)), 6000, WorkContext.Default);
        Assert.InRange(Atlas.Unwrap(sponge, cubes: false, side: 512, WorkContext.Default)!.CheckedFill(), 0.4, 1);
    }

    [Fact]
    public void Each_texel_of_cubes_has_its_cells_exact_colour()
    {
        Volume volume = Noise(new Int3(12), 0.8, seed: 4).Painted(point => point / 12);
        MeshPart part = Export(volume, new ExportOptions { Surface = SurfaceStyle.Cubes });
        Assert.All(Samples(part).Where(at => at.IsInside), at =>
        {
            Vector2 texel = at.Uv * new Vector2(part.Texture!.Width, part.Texture.Height);
            Vector3 painted = Vectors.CellOf(at.Position - at.Normal / 2).Centre() / 12;
            Assert.InRange(Vector3.Distance(TexelAt(part.Texture, (int)texel.X, (int)texel.Y), painted), 0, 0.006);
        });
    }

    [Theory]
    [InlineData(SurfaceStyle.Smooth)]
    [InlineData(SurfaceStyle.Cubes)]
    public void A_texture_too_small_for_its_charts_gives_way_to_vertex_colours(SurfaceStyle style)
    {
        var warnings = new List<string>();
        Volume volume = Noise(new Int3(12), 0.3, seed: 5).Painted(_ => Vector3.UnitY);
        var options = new ExportOptions { TextureSize = 16, Surface = style };
        MeshPart part = new Exporter(volume, options, new WorkContext { Warning = warnings.Add }).ToMeshParts()[0];
        Assert.Null(part.Texture);
        Assert.Equal([Vector3.UnitY], part.Colours!.Distinct());
        Assert.Contains("--texture-size", Assert.Single(warnings));
    }

    private static MeshPart Export(Volume volume, ExportOptions options) => Assert.Single(new Exporter(volume, options).ToMeshParts());

    /// <summary>A corner, a point on a side and a point within each triangle.</summary>
    private static IEnumerable<Sample> Samples(MeshPart part) =>
        from face in part.Indices.Chunk(3)
        from weights in new Vector3[] { new(1, 0, 0), new(0, 0.5f, 0.5f), new(0.2137f, 0.3319f, 0.4544f) }
        let blend = (Func<Func<int, Vector4>, Vector4>)(of => of(face[0]) * weights.X + of(face[1]) * weights.Y + of(face[2]) * weights.Z)
        select new Sample(
            blend(vertex => part.Positions[vertex].AsVector4()).AsVector3(),
            Vector3.Normalize(blend(vertex => part.Normals![vertex].AsVector4()).AsVector3()),
            blend(vertex => part.Tangents?[vertex] ?? default),
            blend(vertex => part.Uvs![vertex].AsVector4()).AsVector2(),
            IsInside: weights.X * weights.Y > 0);

    private static Vector3 Bilinear(MeshTexture texture, Vector2 uv)
    {
        Vector2 at = uv * new Vector2(texture.Width, texture.Height) - new Vector2(0.5f);
        int x = (int)at.X, y = (int)at.Y;
        return Vector3.Lerp(Row(y), Row(y + 1), at.Y - y);

        Vector3 Row(int row) => Vector3.Lerp(TexelAt(texture, x, row), TexelAt(texture, x + 1, row), at.X - x);
    }

    private static Vector3 TexelAt(MeshTexture texture, int x, int y) =>
        Texel.Unpack(BitConverter.ToUInt32(texture.Rgba, 4 * (y * texture.Width + x)));

    private sealed record Sample(Vector3 Position, Vector3 Normal, Vector4 Tangent, Vector2 Uv, bool IsInside);
}
