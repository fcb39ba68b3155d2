using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Rendering;
using CaLang.Ir;
using CaLang.Runtime.Voxels;
using static CaLang.Geometry.Tests.Rendering.Pixels;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class CellFinishTests
{
    private static readonly Vector3 Orange = new(0.9f, 0.6f, 0.3f);

    [Theory]
    [InlineData(SurfaceStyle.Smooth)]
    [InlineData(SurfaceStyle.Cubes)]
    public void Cells_look_like_a_material_with_their_values(SurfaceStyle style)
    {
        Volume volume = Wall().Set(Channel.Roughness, _ => 0.25f).Set(Channel.Metallic, _ => 0.75f).Set(Channel.Glow, _ => 0.125f);
        var material = new Material("m") { Roughness = 0.25f, Metallic = 0.75f, Emission = SrgbTable.ToLinear(Orange) / 8 };
        RgbaImage picture = VolumePicture.Take(Source(volume, style));
        RgbaImage expected = (VolumePicture.SurfaceOf(Source(volume, style)) with { Materials = [material] }).Picture();

        Assert.All(picture.Pixels.Zip(expected.Pixels), levels => Assert.InRange(levels.First - levels.Second, -1, 1));
    }

    [Theory]
    [InlineData(SurfaceStyle.Smooth)]
    [InlineData(SurfaceStyle.Cubes)]
    public void Only_the_cells_that_glow_are_brighter(SurfaceStyle style)
    {
        RgbaImage plain = VolumePicture.Take(Source(Wall(), style));
        RgbaImage glowing = VolumePicture.Take(Source(Wall().Set(Channel.Glow, cell => cell.X < 12 && cell.Y >= 12 ? 0.2f : 0), style));

        AssertNear(SrgbTable.ToLinear(Orange) * 0.2f, glowing.LightAt(12, 12) - plain.LightAt(12, 12));
        Assert.Equal((plain.At(28, 12), plain.At(12, 28)), (glowing.At(28, 12), glowing.At(12, 28)));
    }

    [Theory]
    [InlineData(SurfaceStyle.Smooth, 0.5f)]
    [InlineData(SurfaceStyle.Cubes, 1)]
    public void A_smooth_surface_blends_neighbours_and_a_cube_keeps_its_own(SurfaceStyle style, float least)
    {
        // The middle is the border between two cells.
        float metallic = MiddleOf(Wall().Set(Channel.Metallic, cell => cell.X < 12 ? 1 : 0), style).Metallic;

        Assert.Equal(least, MathF.Max(metallic, 1 - metallic), 0.01f);
    }

    [Theory]
    [InlineData(SurfaceStyle.Smooth, false)]
    [InlineData(SurfaceStyle.Cubes, false)]
    [InlineData(SurfaceStyle.Smooth, true)]
    public void Bump_tilts_the_normal_as_a_real_slope_would_whatever_lies_beneath(SurfaceStyle style, bool zUp)
    {
        Volume volume = Wall(new Placement(5, 6, 7, 0.1, zUp)).Set(Channel.Bump, cell => cell.Z < 7 ? 9 : 0.25f * cell.X - 0.5f * cell.Y);

        AssertNear(Vector3.Normalize(new(-0.25f, 0.5f, 1)), MiddleOf(volume, style).Normal);
    }

    [Fact]
    public void Blank_channels_change_nothing_and_absent_ones_are_not_made()
    {
        Volume plain = Wall(), blank = Wall().Set(Channel.Bump, _ => 0);
        Exporter source = Source(plain, SurfaceStyle.Smooth);

        Assert.Equal(VolumePicture.Take(source).Pixels, VolumePicture.Take(Source(blank, SurfaceStyle.Smooth)).Pixels);
        Assert.Null(VolumePicture.FinishOf(source, VolumePicture.SurfaceOf(source)));
        Assert.Empty(CellFinish.ChannelsOf(new Snapshot(plain.On, plain, 100).Restore(plain)));
    }

    [Fact]
    public void A_textured_surface_is_drawn_with_its_materials_alone()
    {
        var source = new Exporter(Wall().Set(Channel.Glow, _ => 1), new ExportOptions { Picture = Cards.FaceOn, Triangles = 200 });

        Assert.Equal(source.Surfaces.Textured.Picture().Pixels, VolumePicture.Take(source).Pixels);
    }

    [Fact]
    public void A_halved_snapshot_keeps_the_finish_and_the_slope()
    {
        Volume volume = Wall().Set(Channel.Roughness, _ => 0.25f).Set(Channel.Bump, cell => 0.25f * cell.X);
        var snapshot = new Snapshot(volume.On, volume, 500);
        SurfacePoint point = MiddleOf(snapshot.Restore(volume), SurfaceStyle.Cubes);

        Assert.Equal((2, 0.25f), (snapshot.CellSize, point.Roughness));
        AssertNear(Vector3.Normalize(new(-0.25f, 0, 1)), point.Normal);
    }

    private static Volume Wall(Placement? placement = null) =>
        new Volume(VolumeLayout.OfGrid(new Int3(24, 24, 10)) with { Placement = placement ?? Placement.Cells })
            .Fill(new(2), new(20, 20, 6), Orange);

    private static Exporter Source(Volume volume, SurfaceStyle style) =>
        new(volume, new ExportOptions { Picture = Cards.FaceOn, Surface = style });

    private static SurfacePoint MiddleOf(Volume volume, SurfaceStyle style)
    {
        Exporter source = Source(volume, style);
        Mesh mesh = VolumePicture.SurfaceOf(source);
        return mesh.Middle(VolumePicture.FinishOf(source, mesh), volume.Layout.Placement.ZUp);
    }
}
