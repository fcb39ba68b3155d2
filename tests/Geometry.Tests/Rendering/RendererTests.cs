using System.Numerics;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class RendererTests
{
    private static readonly RenderOptions Small = new() { Width = 80, Height = 80 };
    private static readonly RenderOptions FaceOn = Small with { Azimuth = 0, Elevation = 0 };

    /// <summary>A red square that faces +z.</summary>
    private static readonly Mesh Card = new()
    {
        Positions = [new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0)],
        Triangles = [0, 1, 2, 0, 2, 3],
        Uvs = new([new(0, 1), new(1, 1), new(1, 0), new(0, 0)], [0, 1, 2, 0, 2, 3]),
        Materials = [new Material("red") { Colour = new Vector3(0.8f, 0.1f, 0.1f) }],
    };

    [Theory]
    [InlineData(1, 120, 60)]
    [InlineData(1e-12f, 60, 130)]
    [InlineData(1e25f, 90, 90)]
    public void A_model_of_any_size_is_centred_and_fills_the_picture(float size, int width, int height)
    {
        Mesh mesh = Card with { Positions = [.. Card.Positions.Select(position => (position + new Vector3(9)) * size)] };
        List<(int X, int Y)> seen = Render(mesh, new RenderOptions { Width = width, Height = height }).WithHue('r');
        (int left, int right, int top, int bottom) =
            (seen.Min(p => p.X), seen.Max(p => p.X) + 1, seen.Min(p => p.Y), seen.Max(p => p.Y) + 1);

        Assert.InRange(left + right - width, -2, 2);
        Assert.InRange(top + bottom - height, -2, 2);
        Assert.InRange(Math.Max((right - left) / (double)width, (bottom - top) / (double)height), 0.8, 0.9);
    }

    [Fact]
    public void A_texture_is_the_right_way_round()
    {
        var texture = new RgbaImage(2, 2, [255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 99, 99, 99, 255]);
        RgbaImage picture = Render(Card with { Materials = [new Material("m") { Texture = texture }] }, FaceOn);

        Assert.Equal("rgb.", $"{picture.HueAt(23, 23)}{picture.HueAt(57, 23)}{picture.HueAt(23, 57)}{picture.HueAt(57, 57)}");
    }

    [Fact]
    public void Vertex_colours_blend_and_a_lit_face_shows_about_its_own_colour()
    {
        RgbaImage blend =
            Render(Card with { Materials = [], Colours = [Vector3.UnitX, Vector3.UnitY, Vector3.UnitY, Vector3.UnitX] }, FaceOn);
        (int r, int g, int b, _) =
            Render(Card with { Materials = [new Material("m") { Colour = new(0.6f, 0.4f, 0.2f) }] }, FaceOn).At(40, 40);

        Assert.Equal("r.g", $"{blend.HueAt(10, 40)}{blend.HueAt(40, 40)}{blend.HueAt(70, 40)}");
        Assert.True(Vector3.Distance(new Vector3(r, g, b), new Vector3(153, 102, 51)) < 25, $"{r}, {g}, {b}");
    }

    [Fact]
    public void A_normal_map_leans_the_surface_towards_the_sun_at_the_upper_left()
    {
        Assert.True(Brightness(60, 128) > Brightness(196, 128) + 20);
        Assert.True(Brightness(128, 196) > Brightness(128, 60) + 20);

        static int Brightness(byte red, byte green) =>
            Render(Card with { Materials = [Card.Materials[0].With(Slot.Normal, new RgbaImage(1, 1, [red, green, 235, 255]))] },
                FaceOn).At(40, 40).R;
    }

    [Fact]
    public void A_card_shades_the_one_behind_it_and_the_floor()
    {
        Vector3[] front = [.. Card.Positions.Select(position => position * 0.4f + new Vector3(0.05f, 0.55f, 0.15f))];
        Mesh both = Card with { Positions = [.. Card.Positions, .. front], Triangles = [.. Card.Triangles, 4, 5, 6, 4, 6, 7], Uvs = null };
        RgbaImage shaded = Render(both, FaceOn), standing = Render(Card, Small with { Transparent = true });
        int foot = standing.WithHue('r').Where(pixel => pixel.X == 40).Max(pixel => pixel.Y);

        Assert.True(shaded.At(42, 42).R < shaded.At(68, 12).R - 30);
        Assert.Equal((0, 255), (standing.At(1, 1).A, standing.At(40, 40).A));
        Assert.InRange(standing.At(40, foot + 2).A, 15, 200);
    }

    [Fact]
    public void Edges_have_shades_between_the_model_and_the_backdrop()
    {
        RgbaImage picture = Render(Card, Small with { Elevation = -20, Transparent = true });

        Assert.Equal(5, picture.Pixels.Where((_, index) => index % 4 == 3).Select(alpha => (alpha + 32) / 64).Distinct().Count());
    }

    [Fact]
    public void A_z_up_model_looks_like_its_y_up_twin()
    {
        Mesh turned = Card with { Positions = [.. Card.Positions.Select(p => new Vector3(p.X, -p.Z, p.Y))] };

        Assert.Equal(Render(Card, Small).Pixels, Render(turned, Small with { ZUp = true }).Pixels);
    }

    [Fact]
    public void Threads_do_not_change_a_picture()
    {
        var options = new RenderOptions { Width = 150, Height = 131 };

        Assert.Equal(
            Renderer.Render(Card, options, new WorkContext { Threads = 1 }).Pixels,
            Renderer.Render(Card, options, new WorkContext { Threads = 3 }).Pixels);
    }

    [Fact]
    public void An_empty_mesh_gives_the_bare_backdrop()
    {
        RgbaImage picture = Render(new Mesh { Positions = [], Triangles = [] }, Small with { Transparent = true });

        Assert.All(picture.Pixels, level => Assert.Equal(0, level));
    }

    [Theory]
    [InlineData(0, 20, "0 × 80 pixels")]
    [InlineData(20_000, 20, "from 1 to 16384")]
    [InlineData(80, 91, "−90 to 90")]
    [InlineData(80, float.NaN, "−90 to 90")]
    public void Impossible_options_are_refused(int width, float elevation, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Render(Card, Small with { Width = width, Elevation = elevation })).Message);

    private static RgbaImage Render(Mesh mesh, RenderOptions options) => Renderer.Render(mesh, options, WorkContext.Default);
}
