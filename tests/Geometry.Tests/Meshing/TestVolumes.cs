using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Meshing;

/// <summary>Volumes made from formulas, so that tests know the right surface.</summary>
internal static class TestVolumes
{
    public static IEnumerable<Int3> Cells(Int3 size) =>
        Enumerable.Range(0, (int)size.Product).Select(index => new Int3(index % size.X, index / size.X % size.Y, index / size.X / size.Y));

    /// <summary>A grid with no distances.</summary>
    public static Volume Grid(Int3 size, Func<Int3, bool> isOn)
    {
        var volume = new Volume(size);
        foreach (Int3 cell in Cells(size).Where(isOn))
            volume.On[cell] = true;
        return volume;
    }

    public static Volume Noise(Int3 size, double density, int seed)
    {
        var random = new Random(seed);
        return Grid(size, _ => random.NextDouble() < density);
    }

    /// <summary>A model as the voxeliser would leave it.</summary>
    public static Volume Solid(int side, Func<Vector3, float> distance, Placement? placement = null)
    {
        var volume = new Volume(VolumeLayout.OfGrid(new Int3(side)) with { Placement = placement ?? Placement.Cells });
        foreach (Int3 cell in Cells(new Int3(side)))
        {
            float cells = distance(cell.Centre());
            volume.Distances[cell] = PackedDistance.Pack(MathF.Abs(cells) > PackedDistance.Band ? cells * 1000 : cells);
            volume.On[cell] = volume.Distances[cell] <= 0;
        }

        return volume;
    }

    /// <summary>A ball in the middle of 48³ cells.</summary>
    public static Volume Ball(float radius = 18, Placement? placement = null) => Solid(48, point => FromCentre(point) - radius, placement);

    public static float FromCentre(Vector3 point) => Vector3.Distance(point, new Vector3(24));

    public static Volume Painted(this Volume volume, Func<Vector3, Vector3> colour)
    {
        foreach (Int3 cell in volume.On.SetCells())
            volume.Colours[cell] = PackedColour.Pack(colour(cell.Centre()));
        return volume;
    }
}
