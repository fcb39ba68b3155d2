using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Rendering;

public sealed class VolumePictureTests
{
    private static readonly RenderOptions Small = new() { Width = 64, Height = 64 };

    [Fact]
    public void A_cut_shows_the_inside_and_leaves_the_volume_whole()
    {
        Volume volume = new Volume(new Int3(40)).Fill(new(2), new(20), Vector3.UnitX).Fill(new(6), new(12), Vector3.UnitY);

        Assert.Empty(Picture(volume, Small).WithHue('g'));
        Assert.NotEmpty(Picture(volume, Small).WithHue('r'));
        foreach (Cut cut in new[] { Cut.Corner, Cut.Quarter, Cut.Half, Cut.Top })
            Assert.True(Picture(volume, Small with { Cut = cut, Azimuth = 200 }).WithHue('g').Count > 50, $"{cut}");
        Assert.Equal(8000, volume.CountCells());
    }

    [Theory]
    [InlineData(Cut.Corner, 30, 1, 1, 1)]
    [InlineData(Cut.Quarter, -30, -1, 0, 1)]
    [InlineData(Cut.Half, 170, 0, 0, -1)]
    [InlineData(Cut.Half, 80, 1, 0, 0)]
    [InlineData(Cut.Top, 30, 0, 1, 0)]
    public void A_cut_takes_the_side_towards_the_camera(Cut cut, float azimuth, int x, int y, int z)
    {
        Volume volume = new Volume(new Int3(40)).Fill(new(3, 1, 0), new(34, 20, 36), Vector3.One);
        Int3[] left =
            [.. volume.On.SetCells().Where(cell => x * (cell.X - 19.5) < 0 || y * (cell.Y - 10.5) < 0 || z * (cell.Z - 17.5) < 0)];
        Cutaway.Apply(volume.On, Cutaway.MiddleOf(volume.On), new RenderOptions { Cut = cut, Azimuth = azimuth });

        Assert.Equal(left, volume.On.SetCells());
    }

    [Fact]
    public void A_z_up_volume_stands_upright()
    {
        VolumeLayout layout = VolumeLayout.OfGrid(new Int3(12)) with { Placement = new Placement(5, 6, 7, 0.1, ZUp: true) };
        RgbaImage picture =
            Picture(new Volume(layout).Fill(default, new(4, 12, 4), Vector3.UnitX).Fill(new(0, 8, 0), new(4), Vector3.UnitZ), Small);

        Assert.Equal("br", $"{picture.HueAt(32, 14)}{picture.HueAt(32, 48)}");
    }

    [Fact]
    public void A_flat_volume_has_crisp_cells_in_their_exact_colours()
    {
        RgbaImage picture = Picture(new Volume(new Int3(10, 6, 1)).Fill(new(1, 5, 0), new(1), new Vector3(0.8f, 0.4f, 0.2f)), Small);

        Assert.Equal((60, 36), (picture.Width, picture.Height));
        Assert.Equal(Cells.In(new Int3(6, 6, 1)).Select(cell => (6 + cell.X, cell.Y)), picture.WithHue('r'));
        Assert.Equal((204, 102, 51, 255), picture.At(6, 0));
    }

    [Fact]
    public void A_flat_volume_keeps_a_pixel_a_cell_until_it_is_huge()
    {
        Assert.Equal(300, Picture(new Volume(new Int3(300, 1, 20)), Small).Width);
        RgbaImage huge =
            Picture(new Volume(new Int3(16_000, 2, 1)).Fill(default, new(1, 2, 1), Vector3.One), Small with { Transparent = true });

        Assert.Equal((8000, (255, 255, 255, 128)), (huge.Width, huge.At(0, 0)));
    }

    [Fact]
    public void An_empty_volume_gives_a_picture_and_a_warning()
    {
        List<string> warnings = [];

        Assert.Equal(64, Picture(new Volume(new Int3(8)), Small, new WorkContext { Warning = warnings.Add }).Width);
        Assert.Equal(["No cell is on, so the picture is empty."], warnings);
    }

    private static RgbaImage Picture(Volume volume, RenderOptions options, WorkContext? context = null)
    {
        using var folder = new ScratchFolder();
        new Exporter(volume, new ExportOptions { Picture = options }, context).Save(folder.PathOf("a.png"));
        return ImageReader.Read(folder.PathOf("a.png"));
    }
}
