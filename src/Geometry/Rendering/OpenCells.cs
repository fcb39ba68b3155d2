using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Rendering;

/// <summary>Finds the cells that can be seen: those that are on, and have a face against one that is not.</summary>
internal static class OpenCells
{
    private const int Side = TileGrid.Side;

    public static BitChannel Mark(BitChannel on)
    {
        var open = new BitChannel(on.Grid);
        ushort[] rows = new ushort[Side * Side];
        foreach (int tile in on.UsedTiles())
        {
            FindOpen(on, on.Grid.CornerOf(tile), rows);
            open.Store(tile, MemoryMarshal.Cast<ushort, ulong>(rows));
        }

        return open;
    }

    public static IEnumerable<Int3> Of(BitChannel on)
    {
        ushort[] open = new ushort[Side * Side];
        foreach (int tile in on.UsedTiles())
        {
            Int3 corner = on.Grid.CornerOf(tile);
            FindOpen(on, corner, open);
            for (int row = 0; row < open.Length; row++)
            {
                for (int bits = open[row]; bits != 0; bits &= bits - 1)
                    yield return corner + TileGrid.OffsetOf(row * Side + BitOperations.TrailingZeroCount(bits));
            }
        }
    }

    private static void FindOpen(BitChannel on, Int3 corner, ushort[] open)
    {
        const int Last = Side - 1;
        ReadOnlySpan<ushort> own = Beside(0, 0), left = Beside(0, -1), right = Beside(0, 1);
        ReadOnlySpan<ushort> below = Beside(1, -1), above = Beside(1, 1), behind = Beside(2, -1), before = Beside(2, 1);
        for (int row = 0; row < open.Length; row++)
        {
            (int z, int y) = Math.DivRem(row, Side);
            int covered = ((own[row] << 1) | (left[row] >> Last)) & ((own[row] >> 1) | (right[row] << Last))
                & (y > 0 ? own[row - 1] : below[row + Last]) & (y < Last ? own[row + 1] : above[row - Last])
                & (z > 0 ? own[row - Side] : behind[row + Last * Side]) & (z < Last ? own[row + Side] : before[y]);
            open[row] = (ushort)(own[row] & ~covered);
        }

        ReadOnlySpan<ushort> Beside(int axis, int step) =>
            MemoryMarshal.Cast<ulong, ushort>(on.Read(on.Grid.TileOf(corner + Int3.Along(axis, step * Side))));
    }
}
