using System.Numerics;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using static CaLang.Geometry.Tests.Rendering.Pixels;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class SeeThroughTests
{
    private static readonly Material Smoke = Cards.Lamp(default) with { AlphaMode = AlphaMode.Blend, Opacity = 0.5f };
    private static readonly Material Glass = Smoke with { Metallic = 0, Opacity = 0.1f };
    private static readonly Mesh Lamp = Cards.Of(Cards.Lamp(new(0.8f)));
    private static readonly RenderOptions Clear = Cards.FaceOn with { Transparent = true };

    // Clear on the left and opaque on the right.
    private static readonly Material Stencil = Smoke with
    {
        AlphaMode = AlphaMode.Mask,
        Opacity = 1,
        Pixelated = true,
        Texture = new RgbaImage(2, 1, [0, 0, 0, 100, 0, 0, 0, 160]),
    };

    [Theory]
    [InlineData(1, 0.4f)]
    [InlineData(2, 0.2f)]
    [InlineData(4, 0.05f)]
    public void Each_half_opaque_pane_passes_half(int panes, float light)
    {
        Mesh mesh = Cards.Join([Lamp, .. Enumerable.Range(0, panes).Select(pane => Cards.Of(Smoke).Moved(0, 0, pane * 0.1f))]);
        RgbaImage picture = mesh.Picture();

        Assert.All(Enumerable.Range(12, 16), x => AssertNear(new(light), picture.LightAt(x, 20), 0.006f));
    }

    [Fact]
    public void A_ray_through_the_edge_between_two_triangles_is_dimmed_once()
    {
        Mesh pane = Cards.Of(Smoke);

        Assert.Equal(0.5f, new MeshView(pane, null, new(pane.Positions, Cards.FaceOn), default).Passes(Vector3.UnitZ, -Vector3.UnitZ, 9));
    }

    [Fact]
    public void An_opaque_material_ignores_its_opacity() =>
        Assert.Equal(255, Cards.Of(Smoke with { AlphaMode = AlphaMode.Opaque }).Picture(Clear).At(20, 20).A);

    [Fact]
    public void A_pane_keeps_its_colour_and_opacity_on_a_transparent_background()
    {
        RgbaImage picture = Cards.Of(Smoke with { Emission = new(0.6f, 0.2f, 0) }).Picture(Clear);

        AssertNear(new(0.6f, 0.2f, 0), picture.Light());
        Assert.InRange(picture.At(20, 20).A, 127, 128);
    }

    [Fact]
    public void Clear_glass_reflects_as_much_as_black_glass_and_a_hole_reflects_nothing()
    {
        Vector3 black = Reflected(1);

        Assert.True(black.X > 0.03f);
        AssertNear(black, Reflected(0.1f), 0.003f);
        Assert.Equal(Vector3.Zero, Reflected(0));

        static Vector3 Reflected(float opacity)
        {
            RgbaImage picture = Cards.Of(Glass with { Opacity = opacity }).Picture(Clear);
            return picture.LightAt(20, 10) * picture.At(20, 10).A / 255;
        }
    }

    [Fact]
    public void A_mask_is_all_or_nothing_at_its_cutoff()
    {
        Assert.Equal((0, 255), Opacities(Stencil));
        Assert.Equal((255, 255), Opacities(Stencil with { AlphaCutoff = 0.3f }));
        Assert.Equal((0, 0), Opacities(Stencil with { Opacity = 0.7f }));

        static (int, int) Opacities(Material material)
        {
            RgbaImage picture = Cards.Of(material).Picture(Clear);
            return (picture.At(10, 20).A, picture.At(30, 20).A);
        }
    }

    [Fact]
    public void Glass_casts_half_a_shadow_and_a_mask_cuts_holes_in_one()
    {
        Vector3 lit = Under(Smoke with { Opacity = 0 }, 0), shaded = Under(Smoke with { Opacity = 1 }, 0);

        Assert.True(lit.X > shaded.X + 0.1f);
        AssertNear((lit + shaded) / 2, Under(Smoke, 0), 0.005f);
        AssertNear(lit, Under(Stencil, 0.25f), 0.005f);
        AssertNear(shaded, Under(Stencil, 0.75f), 0.005f);

        // The card is out of the picture, between the wall and the sun, and too far away to hide the sky.
        static Vector3 Under(Material material, float u)
        {
            Mesh wall = Cards.Of(new Material("wall") { Colour = new(0.6f) });
            var camera = new Camera(wall.Positions, Cards.FaceOn);
            Vector3 place = 3 * new Daylight(camera).Sun;
            Mesh shade = Cards.Of(material).WithUvs(_ => new(u)).Moved(Matrix4x4.CreateScale(1.4f)).Moved(place.X, place.Y, place.Z);
            return Renderer.Render(Cards.Join(wall, shade), camera, false, WorkContext.Default).Light();
        }
    }

    [Fact]
    public void Glass_casts_a_lighter_shadow_on_the_floor()
    {
        Assert.InRange(Shadow(0.5f) / Shadow(1), 0.45, 0.6);

        static double Shadow(float opacity)
        {
            RgbaImage picture = Cards.Of(Smoke with { Opacity = opacity }).Picture(Clear with { Elevation = 89 });
            return Cells.In(new Int3(40, 14, 1)).Sum(pixel => picture.At(pixel.X, pixel.Y).A);
        }
    }

    [Fact]
    public void Threads_do_not_change_a_picture_of_glass_and_metal()
    {
        Mesh mesh = Cards.Join(Cards.Of(new("metal") { Metallic = 1, Roughness = 0.3f }), Cards.Of(Glass).Moved(0.7f, 0, 0.4f));
        var options = new RenderOptions { Width = 131, Height = 70 };

        Assert.Equal(
            Renderer.Render(mesh, options, new WorkContext { Threads = 1 }).Pixels,
            Renderer.Render(mesh, options, new WorkContext { Threads = 3 }).Pixels);
    }
}
