using System.Runtime.CompilerServices;
using CaLang.Ir;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>
/// Where one pass has work. A tile gives the same result as last time, which was then stored, unless something that
/// it reads or writes has changed since, or luck had a say in it. So only those tiles are visited.
/// </summary>
internal sealed class Front(IReadOnlyList<Clause> clauses, Footprint footprint, RunState run, Rewriter rewriter)
{
    private readonly Channels watched =
        clauses.SelectMany(clause => clause.Writes).Aggregate(footprint.Channels, (all, write) => all | ChannelSets.Of(write));
    private long nextChange = -1;

    /// <summary>The tiles in which luck had a say, the last time that the pass ran.</summary>
    public List<int> LiveTiles { get; } = [];

    /// <summary>Lists the tiles to visit now. False, with none listed, means all of them.</summary>
    public bool TryList(ChangeLog log, Occupancy occupancy, TileSet set, List<int> tiles)
    {
        bool isKnown = log.TryReadFrom(nextChange, out ReadOnlySpan<Change> changes)
            ? TryCatchUp(changes, set)
            : new Support(run, rewriter, occupancy).TryAdd(clauses.Select(clause => clause.Condition), set);
        nextChange = log.End;
        LiveTiles.Clear();
        set.Drain(tiles);
        return isKnown;
    }

    [MethodImpl(Bits.Hot)]
    private bool TryCatchUp(ReadOnlySpan<Change> changes, TileSet set)
    {
        long relevant = 0;
        foreach (ref readonly Change change in changes)
        {
            if ((change.Channels & watched) == 0)
                continue;
            if (change.Tile == Change.Everywhere)
                return false;
            relevant++;
        }

        // With this much change, finding the front costs more than visiting every tile.
        if (relevant * TileSet.Spread(footprint.Reach) > 16L * run.Grid.Count + 4096)
            return false;

        foreach (ref readonly Change change in changes)
        {
            if ((change.Channels & watched) != 0)
                set.AddReaders(change.Tile, change.Cells, (change.Channels & footprint.Exposed) != 0 ? footprint.Reach : default);
        }

        foreach (int tile in LiveTiles)
            set.Add(tile);
        return true;
    }
}
