using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Resurfacing;

/// <summary>
/// The statement <c>resurface;</c>: works out distances and frames again around the cells that have been switched. Those need no
/// record, since they are the cells whose distance has the wrong sign. Every engine's volume goes through this one class.
/// </summary>
internal static class Resurfacer
{
    private const int Halo = Surroundings.Halo, Side = Surroundings.Side;

    // Taking in what lies each of these ahead, in turn, takes in all of the next 2 × Halo.
    private static ReadOnlySpan<int> Doublings => [1, 2, 4, 2 * Halo - 7];

    /// <summary>Returns the tiles that changed.</summary>
    public static List<int> Run(Volume volume, Int3 wrap, bool outsideOn, WorkContext context)
    {
        var around = new Surroundings(volume.Grid, wrap);
        List<int> TilesAround(List<int> tiles) =>
            [.. tiles.Until(context.Cancellation).SelectMany(around.TilesAround).Select(seen => seen.Tile).Distinct().Order()];

        BitChannel switched = new(volume.Grid), near = new(volume.Grid);
        context.ForEach([.. volume.On.UsedTiles().Union(volume.Distances.UsedTiles())], tile => MarkSwitched(volume, tile, switched));
        context.ForEach(TilesAround(switched.UsedTiles()), tile => MarkNear(around, tile, switched, near));

        // Crossings are made from the old distances, so all are found before any is replaced.
        List<int> targets = near.UsedTiles(), sources = TilesAround(targets);
        var crossings = new Crossing[sources.Count][];
        context.For(
            sources.Count, () => new CrossingFinder(volume, around, outsideOn), (i, finder) => crossings[i] = finder.Find(sources[i]));

        bool[] isChanged = new bool[targets.Count];
        context.For(
            targets.Count, () => new BandWriter(volume, around, tile => crossings[sources.BinarySearch(tile)]),
            (i, writer) => isChanged[i] = writer.Write(targets[i], near.Read(targets[i])));
        volume.KnownDepth = Math.Max(volume.KnownDepth, PackedDistance.Band);
        return [.. targets.Where((_, i) => isChanged[i])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkSwitched(Volume volume, int tile, BitChannel switched)
    {
        Span<ulong> cells = stackalloc ulong[BitChannel.Words];
        volume.MarkInside(tile, cells);
        ReadOnlySpan<ulong> on = volume.On.Read(tile);
        for (int word = 0; word < BitChannel.Words; word++)
            cells[word] ^= on[word];
        switched.Store(tile, cells);
    }

    // Near is within the halo along every axis.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkNear(Surroundings around, int tile, BitChannel switched, BitChannel near)
    {
        Span<uint> rows = stackalloc uint[Side * Side];
        around.Gather(switched, tile, outside: false, rows);
        foreach (int stride in (ReadOnlySpan<int>)[1, Side])
        {
            foreach (int ahead in Doublings)
            {
                for (int row = 0; row + ahead * stride < rows.Length; row++)
                    rows[row] |= rows[row + ahead * stride];
            }
        }

        Span<ulong> page = stackalloc ulong[BitChannel.Words];
        BitChannel.FillExtent(page, near.Grid.ExtentOf(tile));
        Span<ushort> cells = MemoryMarshal.Cast<ulong, ushort>(page);
        for (int row = 0; row < cells.Length; row++)
        {
            uint bits = rows[row / TileGrid.Side * Side + row % TileGrid.Side];
            foreach (int ahead in Doublings)
                bits |= bits >> ahead;
            cells[row] &= (ushort)bits;
        }

        near.Store(tile, page);
    }
}
