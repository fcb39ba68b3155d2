using System.Numerics;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Rendering;

internal static class Cells
{
    public static IEnumerable<Int3> In(Int3 size) =>
        from z in Enumerable.Range(0, size.Z)
        from y in Enumerable.Range(0, size.Y)
        from x in Enumerable.Range(0, size.X)
        select new Int3(x, y, z);

    /// <summary>Switches on a box of cells in one colour.</summary>
    public static Volume Fill(this Volume volume, Int3 corner, Int3 size, Vector3 colour)
    {
        foreach (Int3 offset in In(size))
            (volume.On[corner + offset], volume.Colours[corner + offset]) = (true, PackedColour.Pack(colour));
        return volume;
    }

    /// <summary>Writes a channel of one number in every on cell.</summary>
    public static Volume Set(this Volume volume, Channel channel, Func<Int3, float> value)
    {
        foreach (Int3 cell in volume.On.SetCells())
            volume.Numbers(channel)[cell] = channel.Format.Pack(value(cell));
        return volume;
    }
}
