using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Loading;
using CaLang.Geometry.Maps;
using CaLang.Geometry.Tests.Meshing;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Starts;

public sealed class TerrainTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, 1, 0.1f)]
    [InlineData(40, 7, 1)]
    [InlineData(33, 50, 3.7f)]
    public void Level_land_is_a_closed_box(int width, int depth, float cellSize)
    {
        var image = new GreyImage(width, depth);
        Array.Fill(image.Levels, ushort.MaxValue);
        Mesh mesh = new Terrain(image, "a.png").ToMesh(cellSize, 0.5);
        int side = Math.Max(width, depth);

        mesh.AssertClosedManifold();
        Assert.Equal(1, mesh.EnclosedVolume() / (width * depth * (0.5 * side + Math.Max(side / 32.0, cellSize))), 1e-4);
    }

    [Theory]
    [InlineData(UpAxis.Y)]
    [InlineData(UpAxis.Z)]
    public void A_heightmap_comes_back_to_a_fraction_of_a_cell(UpAxis up)
    {
        var image = new GreyImage(64, 48);
        for (int pixel = 0; pixel < image.Levels.Length; pixel++)
            image.Levels[pixel] = (ushort)(32767.5 + 32767.5 * Math.Sin(pixel % 64 / 9.0) * Math.Cos(pixel / 64 / 11.0));
        using (FileStream file = File.Create(folder.PathOf("in.png")))
            PngWriter.Write(file, image);

        Volume volume = Model.Read(folder.PathOf("in.png")).ToVolume(new LoadOptions { Resolution = 64, Up = up });
        new Exporter(volume).Save([], [ExtraOutput.Heightmap(folder.PathOf("out.png"))]);
        GreyImage back = ImageReader.ReadGrey(folder.PathOf("out.png"));
        double[] errorsInCells = [.. image.Levels.Zip(back.Levels, (before, after) => Math.Abs(before - after) * 16.0 / ushort.MaxValue)];

        Assert.Equal(new Int3(64, 18, 48), volume.Layout.Start.Size);
        Assert.InRange(errorsInCells.Average(), 0, 0.05);
        Assert.InRange(errorsInCells.Max(), 0, 0.4);
    }

    [Fact]
    public void A_large_eight_bit_map_is_averaged_into_columns()
    {
        // Black on the left, and on the right stripes whose mean is half way up.
        using (FileStream file = File.Create(folder.PathOf("in.png")))
            PngWriter.WriteGrey(
                file, 128, 128, [.. Enumerable.Range(0, 128 * 128).Select(pixel => (byte)(pixel % 128 < 64 ? 0 : pixel % 2 * 255))]);
        Volume volume = Model.Read(folder.PathOf("in.png")).ToVolume(new LoadOptions { Resolution = 32, Margin = 0, TerrainHeight = 0.5 });

        Assert.Equal([1, 1, 9, 9], new[] { 2, 10, 21, 28 }.Select(x => volume.On.SetCells().Count(cell => cell.X == x && cell.Z == 9)));
    }
}
