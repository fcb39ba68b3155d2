using System.Numerics;
using CaLang.Geometry.Rendering;
using static CaLang.Geometry.Tests.Rendering.Pixels;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class MaterialMapTests
{
    private static readonly Material Plain = new("plain");

    [Theory]
    [InlineData("Repeat", 1.125f, 0)]
    [InlineData("Repeat", -0.375f, 0.4f)]
    [InlineData("Repeat", 1, 0.3f)]
    [InlineData("Clamp", 1.125f, 0.6f)]
    [InlineData("Clamp", -7, 0)]
    [InlineData("Clamp", float.NaN, 0)]
    [InlineData("Mirror", 1.375f, 0.4f)]
    [InlineData("Mirror", -0.375f, 0.2f)]
    [InlineData("Mirror", 2.5f, 0.3f)]
    public void Each_axis_of_a_map_wraps_in_its_own_way(string name, float coordinate, float expected)
    {
        Wrap wrap = Enum.Parse<Wrap>(name), other = wrap == Wrap.Repeat ? Wrap.Clamp : Wrap.Repeat;
        byte[] ramp = [0, 0, 0, 0, 0, 51, 0, 0, 0, 102, 0, 0, 0, 153, 0, 0];

        Assert.Equal(expected, Read(new RgbaImage(4, 1, ramp), (wrap, other)), 1e-4f);
        Assert.Equal(expected, Read(new RgbaImage(1, 4, ramp), (other, wrap)), 1e-4f);

        float Read(RgbaImage image, (Wrap, Wrap) wraps) =>
            Cards.Of((Plain with { Roughness = 1 }).With(new TextureMap(Slot.MetalRough, new(image)) { Wraps = wraps }))
                .WithUvs(_ => new(coordinate)).Middle().Roughness;
    }

    [Fact]
    public void Colours_multiply_as_light()
    {
        // In linear light the three are 0.0331, 0.214 and 0.604.
        Mesh card = Cards.Of(Plain with { Colour = new(0.5f), Texture = new RgbaImage(1, 1, [51, 51, 51, 255]) });

        Assert.Equal(0.00428, (card with { Colours = [.. card.Positions.Select(_ => new Vector3(0.8f))] }).Middle().Albedo.X, 2e-5);
    }

    [Fact]
    public void Each_slot_has_its_own_uvs_channels_and_factors()
    {
        var image = new RgbaImage(2, 1, [51, 102, 204, 255, 255, 188, 0, 255]);
        Material material = Plain with { Roughness = 0.5f, Metallic = 0.25f, OcclusionStrength = 0.5f, Emission = new(2, 4, 8) };
        Mesh card = Cards.Of(material.With(Slot.MetalRough, image).With(Slot.Occlusion, image).With(Slot.Emission, image));
        SurfacePoint point = (card.WithUvs(_ => new(0.25f)) with
        {
            OtherUvs = new Dictionary<Slot, CornerAttribute<Vector2>> { [Slot.Emission] = new([new(0.75f)], new int[6]) },
        }).Middle();

        AssertNear(new(0.2f, 0.2f, 0.6f), new(point.Roughness, point.Metallic, point.Unoccluded));
        AssertNear(new(2, 2, 0), point.Emission);
    }

    [Theory]
    [InlineData(1, 1, false, 1)]
    [InlineData(-1, 1, false, 1)]
    [InlineData(1, -3, false, 1)]
    [InlineData(-1, -1, false, 0.5f)]
    [InlineData(1, 1, true, 2)]
    [InlineData(-1, 1, true, 0)]
    public void A_normal_map_tilts_as_the_real_slope_does(float scaleU, float scaleV, bool fromBehind, float strength)
    {
        // The relief rises by 0.3 along +x and 0.5 along +y, as a map whose axes may be mirrored would hold it.
        Vector3 mapped = Vector3.Normalize(new(-0.3f * MathF.Sign(scaleU), -0.5f * MathF.Sign(scaleV), 1));
        var map = new RgbaImage(1, 1);
        map.Set(0, 0, new Vector4(mapped / 2 + new Vector3(0.5f), 1));
        Matrix4x4 turn = Matrix4x4.CreateRotationY(fromBehind ? MathF.PI : 0);
        Material relief = (Plain with { NormalScale = strength }).With(Slot.Normal, map);
        Mesh flat = Cards.Of(relief).WithUvs(uv => uv * new Vector2(scaleU, scaleV));
        Mesh sloping = Cards.Of(Plain).Moved(Matrix4x4.Identity with { M13 = 0.3f * strength, M23 = 0.5f * strength });

        AssertNear(sloping.Moved(turn).Middle().Normal, flat.Moved(turn).Middle().Normal);
    }

    [Fact]
    public void A_normal_map_whose_uvs_have_no_area_leaves_the_normal_alone() => AssertNear(
        Vector3.UnitZ, Cards.Of(Plain.With(Slot.Normal, new RgbaImage(1, 1, [200, 90, 220, 255]))).WithUvs(_ => default).Middle().Normal);

    [Fact]
    public void Occlusion_dims_the_sky_and_not_the_sun()
    {
        Material grey = Plain with { Colour = new(0.5f) }, hidden = grey.With(Slot.Occlusion, new RgbaImage(1, 1, [0, 255, 255, 255]));

        Assert.True(InShade(hidden).X < InShade(grey).X / 5);
        Assert.True(Cards.Of(hidden).Picture().Light().X > Cards.Of(grey).Picture().Light().X / 2);
    }

    [Fact]
    public void Glow_adds_the_same_light_in_shade_as_in_the_sun()
    {
        Material dull = Plain with { Colour = new(0.4f) }, glowing = dull with { Emission = new(0.3f, 0.1f, 0) };

        AssertNear(glowing.Emission, InShade(glowing) - InShade(dull));
        AssertNear(glowing.Emission, Cards.Of(glowing).Picture().Light() - Cards.Of(dull).Picture().Light());
    }

    [Fact]
    public void A_picture_does_not_jump_as_a_material_leaves_the_default()
    {
        Material matt = Plain with { Colour = new(0.6f, 0.4f, 0.2f) };

        AssertNear(
            Cards.Of(matt).Picture().Light(), Cards.Of(matt with { Roughness = 0.83f, Metallic = 0.004f }).Picture().Light(), 0.006f);
    }

    private static Vector3 InShade(Material material) => Cards.Of(material).Moved(Matrix4x4.CreateRotationY(1)).Picture().Light();
}
