using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>Writes for a pass in which each cell changes only itself, so that writes never compete and whole masks can be stored.</summary>
internal sealed unsafe class OwnCellWriter : MatchWriter
{
    private readonly RunState run;
    private readonly ChannelSet exposed;
    private readonly Dictionary<BitChannel, PlaneStore> planesByChannel = [];
    private readonly ClauseStores?[] clauses;
    private readonly PlaneStore[] planes;

    /// <param name="clauses">The pass's clauses.</param>
    /// <param name="exposed">The channels that the pass reads from other cells.</param>
    /// <param name="planner">The pass's planner.</param>
    public OwnCellWriter(IReadOnlyList<Clause> clauses, ChannelSet exposed, MaskPlanner planner)
    {
        (run, this.exposed) = (planner.Run, exposed);
        On = StoreOf(run.Volume.On, ChannelSet.Of(Channel.On));
        this.clauses = [.. clauses.Select(clause => clause.Writes.Count == 0 ? null : new ClauseStores(clause.Writes[^1], this, planner))];
        planes = [.. planesByChannel.Values];
    }

    public PlaneStore On { get; }

    /// <summary>A cell that may or may not end up on needs its colour handled cell by cell.</summary>
    public static bool Suits(Clause clause, Expr isOn) => clause.Writes.All(write =>
        write.Target == Place.Here && (write.On is Constant
            || (write.On is null && (write.ValuesOf(Channel.Colour) is null || clause.Condition.Conjuncts().Contains(isOn)))));

    public PlaneStore StoreOf(BitChannel plane, ChannelSet channel) => planesByChannel.TryGetValue(plane, out PlaneStore? known)
        ? known
        : planesByChannel[plane] = new PlaneStore(plane, channel, exposed.Overlaps(channel), planesByChannel.Count);

    public ValueStore<T> StoreOf<T>(CellChannel<T> values, ChannelSet channel) where T : unmanaged, IEquatable<T> =>
        new(values, channel, exposed.Overlaps(channel));

    public override bool KeepsTileLive(int clause) => clauses[clause]?.IsVolatile ?? false;

    [MethodImpl(Bits.Hot)]
    public override void Write(in Tile tile, Rows** matches)
    {
        Rows** drafts = NoDrafts(tile);
        var changes = new TileChanges(tile.Worker.ForTile.CopyOf(Bits.Zeros));
        for (int clause = 0; clause < clauses.Length; clause++)
        {
            if (matches[clause] != null)
                clauses[clause]?.Write(tile, matches, clause, clauses.Length, drafts, ref changes);
        }

        HandIn(tile, drafts, ref changes);
    }

    /// <summary>By <see cref="PlaneStore.Slot"/>: room for a tile's edited pages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows** NoDrafts(in Tile tile)
    {
        Rows** drafts = (Rows**)tile.Worker.ForTile.Take<nint>(planes.Length);
        for (int slot = 0; slot < planes.Length; slot++)
            drafts[slot] = null;
        return drafts;
    }

    /// <summary>Stores a tile's drafts, or delays them, and logs what changed.</summary>
    [MethodImpl(Bits.Hot)]
    public void HandIn(in Tile tile, Rows** drafts, ref TileChanges changes)
    {
        Worker worker = tile.Worker;
        if (drafts[On.Slot] != null && (worker.Events & PassEvents.BornOnEdge) == 0)
            NoteBirthsOnEdge(tile, drafts[On.Slot]);
        foreach (PlaneStore plane in planes)
        {
            if (drafts[plane.Slot] != null)
                plane.HandIn(tile, drafts[plane.Slot], ref changes);
        }

        if (!changes.Channels.IsEmpty)
            worker.Note(new Change(tile.Index, Bits.Bounds(changes.Cells), changes.Channels));
    }

    [MethodImpl(Bits.Hot)]
    public override void Finish(Worker worker)
    {
        foreach (ref readonly DelayedStore delayed in CollectionsMarshal.AsSpan(worker.Delayed))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            delayed.Store.Commit(delayed, worker);
        }
    }

    public override void Begin(Worker worker)
    {
        while (worker.Stocks.Count < planes.Length)
            worker.Stocks.Add(new PageStock());
    }

    public override void End(Worker worker)
    {
        foreach (PlaneStore plane in planes)
            plane.EndPass(worker);
    }

    [MethodImpl(Bits.Hot)]
    private void NoteBirthsOnEdge(in Tile tile, Rows* willBeOn)
    {
        if (!run.IsOnEdge(tile.Corner) && !run.IsOnEdge(Int3.Min(tile.Corner + new Int3(TileGrid.Side), run.Grid.Size) - new Int3(1)))
            return;
        Rows* born = tile.Worker.ForTile.CopyOf(willBeOn);
        if (Bits.Keep(born, (Rows*)run.Volume.On.Page(tile.Index), wanted: false) && Bits.Bounds(born) is var box
            && (run.IsOnEdge(tile.Corner + box.Low) || run.IsOnEdge(tile.Corner + box.High)))
        {
            tile.Worker.Events |= PassEvents.BornOnEdge;
        }
    }
}
