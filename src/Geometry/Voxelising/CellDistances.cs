using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// The squared distance from each off cell to the nearest on cell, and minus that from each on cell to the nearest off
/// one, found an axis at a time (Saito and Toriwaki, "New algorithms for Euclidean distance transformation", 1994).
/// </summary>
internal static class CellDistances
{
    private const int Side = TileGrid.Side;

    /// <summary>
    /// Distances stop growing at <paramref name="outwards"/>, which is at most a tile, and at <paramref name="inwards"/>.
    /// </summary>
    /// <param name="on">The cells.</param>
    /// <param name="tiles">The tiles with on cells, and all that touch them.</param>
    /// <param name="outwards">How far off cells look.</param>
    /// <param name="inwards">How far on cells look.</param>
    /// <param name="context">The threads.</param>
    public static CellChannel<short> Find(BitChannel on, int[] tiles, int outwards, int inwards, WorkContext context)
    {
        (short off, short deep) = ((short)(outwards * outwards), (short)(-inwards * inwards));
        CellChannel<short> from = new(on.Grid, off), to = new(on.Grid, off);
        context.For(tiles.Length, () => new short[TileGrid.Cells], (job, page) =>
        {
            for (int index = 0; index < (on.IsUniform(tiles[job]) ? 1 : page.Length); index++)
                page[index] = on.Get(tiles[job], index) ? deep : off;
            from.Store(tiles[job], page.AsSpan(0, on.IsUniform(tiles[job]) ? 1 : page.Length));
        });
        for (int axis = 0; axis < 3; axis++, (from, to) = (to, from))
            context.For(tiles.Length, () => new short[TileGrid.Cells],
                (job, page) => Sweep(from, to, tiles[job], axis, Math.Max(inwards, outwards), page));
        return from;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(CellChannel<short> from, CellChannel<short> to, int tile, int axis, int reach, short[] page)
    {
        int each = (reach + Side - 1) / Side;
        Span<int> line = stackalloc int[2 * each + 1];
        bool even = true;
        for (int step = 0; step < line.Length; step++)
        {
            line[step] = from.Grid.TileOf(from.Grid.CornerOf(tile) + Int3.Along(axis, (step - each) * Side));
            even &= from.IsUniform(line[step]) && from.Read(line[step])[0] == from.Read(tile)[0];
        }

        if (even)
        {
            to.Fill(tile, from.Read(tile)[0]);
            return;
        }

        // Rows of 16 are laid end to end along the axis. A step along it is then one cell for x, and one row for y or z.
        Span<short> strip = stackalloc short[line.Length * Side * Side];
        (int rows, int stride) = axis == 0 ? (1, 1) : (Side, Side);
        for (int first = 0; first < Side * Side / rows; first++)
        {
            for (int row = 0; row < line.Length * rows; row++)
                from.Read(line[row / rows]).Slice(RowStart(first, row % rows), Side).CopyTo(strip[(row * Side)..]);
            for (int row = 0; row < rows; row++)
                Nearest(strip, (each * rows + row) * Side, stride, reach).CopyTo(page, RowStart(first, row));
        }

        to.Store(tile, page);

        int RowStart(int first, int row) => Side * (axis == 0 ? first : axis == 1 ? first * Side + row : row * Side + first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Nearest(ReadOnlySpan<short> strip, int at, int stride, int reach)
    {
        Vector256<short> own = Vector256.Create(strip[at..]), sign = (own >> 15) | Vector256<short>.One, best = own * sign;
        for (int step = 1; step <= reach; step++)
        {
            Vector256<short> nearer = Vector256.Min(Vector256.Create(strip[(at - step * stride)..]) * sign,
                Vector256.Create(strip[(at + step * stride)..]) * sign);
            best = Vector256.Min(best, Vector256.Max(nearer, Vector256<short>.Zero) + Vector256.Create((short)(step * step)));
        }

        return best * sign;
    }
}
