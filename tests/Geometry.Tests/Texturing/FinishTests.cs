using System.Numerics;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;
using static CaLang.Geometry.Tests.Meshing.TestVolumes;

namespace CaLang.Geometry.Tests.Texturing;

public class FinishTests
{
    private static readonly Vector3 Orange = new(1, 0.5f, 0.2f);

    private readonly Volume ball = Ball(12).Painted(_ => Orange);

    [Fact]
    public void A_volume_without_channels_gets_a_colour_map_and_still_has_none()
    {
        Material material = Paint(cubes: false).Material;
        AssertPlain(material, roughness: 0.85, metallic: 0);
        Assert.All([Channel.Roughness, Channel.Metallic, Channel.Glow, Channel.Bump], channel => Assert.Null(ball.FindNumbers(channel)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void What_is_constant_over_the_surface_is_a_factor_whatever_lies_inside(bool cubes)
    {
        Set(Channel.Roughness, point => FromCentre(point) > 9 ? 0.25f : 1);
        Set(Channel.Metallic, _ => 0.75f);
        Set(Channel.Glow, point => FromCentre(point) > 9 ? 0 : 5);
        Set(Channel.Bump, _ => 2);
        Material material = Paint(cubes).Material;
        AssertPlain(material, roughness: 0.25, metallic: 0.75);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void What_varies_is_in_maps_as_gltf_reads_them(bool cubes, bool metalVaries)
    {
        Set(Channel.Roughness, point => point.X / 48);
        Set(Channel.Metallic, Metal);
        Set(Channel.Glow, Glow);
        (Atlas atlas, Material material) = Paint(cubes);
        Assert.All(atlas.Points(), point =>
        {
            Vector3 at = atlas.PositionOf(point), packed = atlas.Read(material.PixelsOf(Slot.MetalRough)!, point);
            Assert.Equal(at.X / 48, packed.Y * material.Roughness, 0.025);
            Assert.Equal(Metal(at), packed.Z * material.Metallic, 0.025);
            double green = Srgb.ToLinear(atlas.Read(material.PixelsOf(Slot.Emission)!, point).Y) * material.Emission.Y;
            Assert.Equal(Srgb.ToLinear(Orange.Y) * Glow(at), green, 0.1);
        });

        float Metal(Vector3 point) => metalVaries ? point.Z / 48 : 0.5f;

        static float Glow(Vector3 point) => MathF.Max(0, point.Y - 24) / 4;
    }

    [Fact]
    public void An_even_glow_shares_the_colour_map()
    {
        Set(Channel.Glow, _ => 3);
        Material material = Paint(cubes: false).Material;
        Assert.Equal(new Vector3(3), material.Emission);
        Assert.Same(material[Slot.Colour]!.Image, material[Slot.Emission]!.Image);
    }

    [Fact]
    public void A_patch_gets_no_map_for_what_varies_elsewhere()
    {
        Set(Channel.Roughness, point => point.Y > 20 ? 0.4f : 1);
        Set(Channel.Glow, point => point.Y > 20 ? 0 : 1);
        Material material = Paint(cubes: false, lowest: 26).Material;
        AssertPlain(material, roughness: 0.4, metallic: 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_bump_brings_a_normal_map_that_leans_away_from_its_rise(bool cubes)
    {
        var rise = new Vector3(0.3f, -0.2f, 0.1f);
        Set(Channel.Bump, point => Vector3.Dot(point - new Vector3(24), rise));
        (Atlas atlas, Material material) = Paint(cubes);
        CornerAttribute<Vector3> normals = atlas.Mesh.Normals!;
        Vector4[] tangents = Shading.Tangents(atlas.Mesh, normals.Indices, normals.Values);
        double error = atlas.Points().Where(point => point.Distance < 0).Average(point =>
        {
            Vector3 normal = normals[point.Triangle * 3], local = atlas.Read(material.PixelsOf(Slot.Normal)!, point) * 2 - Vector3.One;
            Vector4 tangent = tangents[normals.Indices[point.Triangle * 3]];
            Vector3 leaning = local.X * tangent.AsVector3() + local.Y * Vector3.Cross(normal, tangent.AsVector3()) * tangent.W;
            return Vector3.Distance(leaning / local.Z, normal * Vector3.Dot(rise, normal) - rise);
        });
        Assert.InRange(error / rise.Length(), 0, 0.33);
    }

    private static void AssertPlain(Material material, double roughness, double metallic)
    {
        Assert.Equal((Slot.Colour, Vector3.Zero), (Assert.Single(material.Maps).Slot, material.Emission));
        Assert.Equal(roughness, material.Roughness, 1e-4);
        Assert.Equal(metallic, material.Metallic, 1e-4);
    }

    private void Set(Channel channel, Func<Vector3, float> value)
    {
        foreach (Int3 cell in ball.On.SetCells())
            ball.Numbers(channel)[cell] = channel.Format.Pack(value(cell.Centre()));
    }

    private (Atlas Atlas, Material Material) Paint(bool cubes, float lowest = 0)
    {
        WorkContext context = WorkContext.Default;
        var field = new SurfaceField(ball, context);
        Mesh mesh = cubes ? CubeMesher.Build(ball, byColour: false, context) : MarchingCubes.Build(field, context);
        int[] kept = [.. mesh.Triangles.Chunk(3).Where(face => mesh.Positions[face[0]].Y >= lowest).SelectMany(face => face)];
        Atlas atlas = Atlas.Unwrap(mesh with { Triangles = kept }, cubes, null, context)!;
        return (atlas, cubes ? AtlasPainter.PaintCubes(atlas, ball, context) : AtlasPainter.PaintSmooth(atlas, field, false, context));
    }
}
