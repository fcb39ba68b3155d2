using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Rendering;

/// <summary>Switches off the part of a volume that a <see cref="Cut"/> names.</summary>
internal static class Cutaway
{
    /// <summary>Cuts through the point <paramref name="middle"/>, which is a corner between cells.</summary>
    public static void Apply(BitChannel on, Int3 middle, RenderOptions options)
    {
        if (options.Cut == Cut.None)
            return;

        // For each axis: 1 removes the cells from the middle up, −1 those below it, and 0 does not ask.
        (float sin, float cos) = float.SinCosPi(options.Azimuth / 180);
        (int x, int y, int z) = (sin < 0 ? -1 : 1, options.Elevation < 0 ? -1 : 1, cos < 0 ? -1 : 1);
        Int3 side = options.Cut switch
        {
            Cut.Corner => new Int3(x, y, z),
            Cut.Quarter => new Int3(x, 0, z),
            Cut.Half => MathF.Abs(sin) > MathF.Abs(cos) ? new Int3(x, 0, 0) : new Int3(0, 0, z),
            _ => new Int3(0, 1, 0),
        };

        foreach (int tile in on.UsedTiles())
        {
            Int3 border = middle - on.Grid.CornerOf(tile);
            (int alongX, int alongY, int alongZ) = (Removed(side.X, border.X), Removed(side.Y, border.Y), Removed(side.Z, border.Z));
            if (alongX == 0 || alongY == 0 || alongZ == 0)
                continue;

            Span<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(on.Write(tile));
            for (int row = 0; row < rows.Length; row++)
                rows[row] &= (ushort)~(alongX * ((alongY >> (row % TileGrid.Side)) & (alongZ >> (row / TileGrid.Side)) & 1));
            on.Compact(tile);
        }
    }

    /// <summary>The middle of the box around the cells that are on.</summary>
    public static Int3 MiddleOf(BitChannel on)
    {
        (Int3 min, Int3 max) = (on.Grid.Size, default);
        foreach (int tile in on.UsedTiles())
        {
            ReadOnlySpan<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(on.Read(tile));
            Int3 corner = on.Grid.CornerOf(tile);
            for (int row = 0; row < rows.Length; row++)
            {
                if (rows[row] == 0)
                    continue;
                Int3 start = corner + TileGrid.OffsetOf(row * TileGrid.Side);
                min = Int3.Min(min, start + new Int3(BitOperations.TrailingZeroCount((uint)rows[row]), 0, 0));
                max = Int3.Max(max, start + new Int3(BitOperations.Log2(rows[row]) + 1, 1, 1));
            }
        }

        return new Int3((min.X + max.X) / 2, (min.Y + max.Y) / 2, (min.Z + max.Z) / 2);
    }

    // A bit for each of a tile's cells along one axis.
    private static int Removed(int side, int border)
    {
        int below = (1 << Math.Clamp(border, 0, TileGrid.Side)) - 1;
        return side == 0 ? ushort.MaxValue : side < 0 ? below : ushort.MaxValue & ~below;
    }
}
