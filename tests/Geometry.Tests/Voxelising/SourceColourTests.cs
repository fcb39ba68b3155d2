using System.Numerics;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Voxelising;

/// <summary>The colours that cells take from samplers, factors and emission.</summary>
public sealed class SourceColourTests
{
    private static readonly Vector3 Red = Vector3.UnitX, Blue = Vector3.UnitZ;

    // The card shows u or v from −1 to 2, and the letters are the middles of its six half repeats.
    [Theory]
    [InlineData((int)Wrap.Repeat, "rbrbrb")]
    [InlineData((int)Wrap.Clamp, "rrrbbb")]
    [InlineData((int)Wrap.Mirror, "brrbbr")]
    public void Each_axis_of_each_map_wraps_as_its_sampler_says(int wrap, string expected)
    {
        foreach (int axis in new[] { 0, 1 })
        {
            var map = new TextureMap(Slot.Colour, new TextureImage(Halves(8, axis)))
            {
                Wraps = axis == 0 ? ((Wrap)wrap, Wrap.Repeat) : (Wrap.Clamp, (Wrap)wrap),
            };
            Material material = new Material("m") { Metallic = 1 }.With(map).With(map with { Slot = Slot.MetalRough });

            Volume volume = Card.Of(material, point => 3 * point.AsVector2() - Vector2.One).Voxelise(30);

            Int3[] cells = [.. Enumerable.Range(0, 6).Select(step => Int3.Along(axis, 5 * step + 2))];
            Assert.Equal(expected.Select(letter => letter == 'r' ? Red : Blue), cells.Select(volume.GetColour));
            Assert.Equal(
                expected.Select(letter => letter == 'r' ? 0f : 1), cells.Select(cell => volume.GetChannel(cell, MaterialChannel.Metallic)));
        }
    }

    [Fact]
    public void Sharp_texels_are_never_blended_even_deep_inside()
    {
        Mesh cube = Soup.Cube(0, 1).ToModel(point => point.AsVector2()).Mesh!;
        var art = new Material("art") { Texture = Halves(2, 0) };

        Volume sharp = (cube with { Materials = [art with { Pixelated = true }] }).Voxelise(16);
        Volume smooth = (cube with { Materials = [art] }).Voxelise(16);

        Assert.Equal([Red, Blue], sharp.Cells().Select(sharp.GetColour).Distinct().OrderBy(colour => colour.Z));
        Assert.True(smooth.Cells().Select(smooth.GetColour).Distinct().Count() > 8);
    }

    [Theory]
    [InlineData(0.2f, 0.349f, 1)]
    [InlineData(0.8f, 0.6f, 0.5f)]
    [InlineData(1, 0.1f, 0.2f)]
    [InlineData(0.2f, 1, 0.03f)]
    public void Texture_factor_and_vertex_colour_multiply_their_light(float texel, float factor, float vertex)
    {
        Mesh card = Tinted(texel, factor, vertex);
        float expected = Srgb.FromLinear(Srgb.ToLinear(texel) * Srgb.ToLinear(factor) * Srgb.ToLinear(vertex));

        Assert.Equal(expected, card.Voxelise(4).GetColour(default).X, 0.0006);
        Assert.Equal(expected, VertexColours.Of(card)[0].X, 0.0002);
    }

    [Fact]
    public void The_product_of_two_colours_follows_the_curve_and_white_changes_no_bit()
    {
        foreach (float a in Enumerable.Range(0, 256).Select(level => level / 255f))
        {
            Assert.Equal(new Vector3(a, a, 0), Srgb.Multiply(new Vector3(a, 1, a), new Vector3(1, a, 0)));
            for (float b = 0.003f; b < 1; b += 0.037f)
                Assert.Equal(Srgb.FromLinear(Srgb.ToLinear(a) * Srgb.ToLinear(b)), Srgb.Multiply(new(a), new(b)).X, 0.0002);
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 0.1f)]
    [InlineData(0.9f, 5)]
    public void Cells_give_off_the_colours_that_their_material_does(float grey, float strength)
    {
        var lamp = new Material("lamp") { Colour = new Vector3(grey), Emission = new Vector3(strength) };
        Mesh card = Card.Of(lamp.With(Slot.Emission, Halves(8, 0)));

        Volume volume = card.Voxelise(8);

        foreach ((Int3 cell, Vector3 hue) in new[] { (new Int3(1, 1, 0), Red), (new Int3(6, 1, 0), Blue) })
        {
            Vector3 light = SrgbTable.ToLinear(volume.GetColour(cell)) * volume.GetChannel(cell, MaterialChannel.Glow);
            Assert.InRange(Vector3.Distance(light, hue * strength), 0, 0.01 * strength);
        }

        Assert.Equal(volume.ComputeHash(), card.Voxelise(8, finishes: false).ComputeHash());
    }

    [Theory]
    [InlineData(0.4f, 0, 0)]
    [InlineData(3, 3, 3)]
    public void Faint_light_and_light_of_the_same_hue_leave_the_colour_alone(float red, float green, float blue)
    {
        var plain = new Material("lamp") { Colour = new Vector3(0.8f) };

        Assert.Equal(
            Card.Of(plain).Voxelise(4).ComputeHash(),
            Card.Of(plain with { Emission = new Vector3(red, green, blue) }).Voxelise(4).ComputeHash());
    }

    [Fact]
    public void Preparing_the_surface_notices_cancellation()
    {
        Mesh card = Card.Of(new Material("m"));

        Assert.Throws<OperationCanceledException>(() => new Geometry.Voxelising.Surface(card, card.Positions, new(canceled: true)));
    }

    [Fact]
    public void A_tree_too_large_to_sort_at_once_finds_every_facet()
    {
        Volume plain = Soup.Ball(140).ToModel().ToVolume(new LoadOptions { Resolution = 12, Frames = false }, WorkContext.Default);

        Assert.All(plain.AllCells().Where(at => at.Centre.Length() is > 0.5f and < 1.5f),
            at => Assert.Equal((at.Centre.Length() - 1) * 6, plain.DistanceAt(at.Cell), 0.01));
    }

    private static Mesh Tinted(float texel, float factor, float vertex) => Card.Of(
        new Material("m") { Colour = new Vector3(factor), Texture = Card.Image(1, 1, (_, _) => new Vector4(texel)) },
        tint: new Vector3(vertex));

    /// <summary>Red and then blue along an axis.</summary>
    private static RgbaImage Halves(int side, int axis) =>
        Card.Image(side, side, (x, y) => new Vector4((axis == 0 ? x : y) < side / 2 ? Red : Blue, 1));
}
