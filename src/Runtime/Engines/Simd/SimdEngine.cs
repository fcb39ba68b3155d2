using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Scheduling;

namespace CaLang.Runtime.Engines.Simd;

/// <summary>
/// The default engine. A pass visits only the tiles on its front, on all threads. In each it narrows a mask of cells
/// term by term, on bit planes while it can and then in lanes, and writes to the cells that are left.
/// </summary>
internal sealed class SimdEngine(RunState run, WorkContext context) : IEngine
{
    private const int MostTilesInChunk = 64;

    // Below this much work, waking another thread costs more than it saves.
    private static readonly TimeSpan WorthSharing = TimeSpan.FromMicroseconds(60);

    private readonly Rewriter rewriter = new(run);
    private readonly Dictionary<(Box, bool), Window> windows = [];
    private readonly PassPlan?[] plans = new PassPlan[run.Program.Passes.Count];
    private readonly double[] secondsPerTile = new double[run.Program.Passes.Count];
    private readonly List<Worker> workers = [];
    private readonly ChangeLog log = new(run.Grid.Count);
    private readonly TileSet tileSet = new(run);
    private readonly List<int> tiles = [];
    private nint[]? postboxes;
    private PassEvents events;
    private long changesTaken;

    public void Run(Pass pass)
    {
        PassPlan plan = plans[pass.Index] ??=
            new PassPlan(pass, new MaskPlanner(run, rewriter, windows), () => postboxes ??= new nint[run.Grid.Count]);
        if (!plan.Prepare())
            return;
        tiles.Clear();
        bool isListed = plan.Front.TryList(log, tileSet, tiles);
        int count = isListed ? tiles.Count : run.Grid.Count;
        if (count == 0)
            return;

        ref double cost = ref secondsPerTile[pass.Index];
        int threads = cost > 0 && cost * count < WorthSharing.TotalSeconds ? 1 : Math.Clamp(context.Threads, 1, count);
        long start = System.Diagnostics.Stopwatch.GetTimestamp();
        VisitTiles(plan, isListed, count, threads);
        cost = System.Diagnostics.Stopwatch.GetElapsedTime(start).TotalSeconds * threads / count;
        for (int i = 0; i < threads; i++)
            Collect(workers[i], plan);
    }

    public PassEvents TakeEvents()
    {
        (PassEvents taken, events) = (events, PassEvents.None);
        return taken;
    }

    public bool TryTakeChangedTiles(HashSet<int> changed)
    {
        bool isKnown = log.TryReadFrom(changesTaken, out ReadOnlySpan<Change> changes);
        changesTaken = log.End;
        foreach (Change change in changes)
            changed.Add(run.Grid.TileOf(change.Cells.Low));
        return isKnown;
    }

    private void VisitTiles(PassPlan plan, bool isListed, int count, int threads)
    {
        while (workers.Count < threads)
            workers.Add(new Worker());
        int chunk = Math.Clamp(count / (8 * threads), 1, MostTilesInChunk);
        int taken = 0;
        context.For(threads, thread =>
        {
            for (int first; (first = Interlocked.Add(ref taken, chunk) - chunk) < count;)
                VisitChunk(plan, workers[thread], isListed, first, Math.Min(first + chunk, count));
        });

        int waiting = workers.Sum(worker => worker.Delayed.Count + 8 * worker.Targets.Count);
        if (waiting > 0)
            (waiting < 512 ? context with { Threads = 1 } : context).For(threads, thread => plan.Writer.Finish(workers[thread]));
    }

    [MethodImpl(Bits.Hot)]
    private void VisitChunk(PassPlan plan, Worker worker, bool isListed, int first, int end)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        for (int i = first; i < end; i++)
            plan.Visit(worker, isListed ? tiles[i] : i);
    }

    private void Collect(Worker worker, PassPlan plan)
    {
        events |= worker.Events | (worker.Changes.Count > 0 ? PassEvents.Changed : 0);
        plan.Front.LiveTiles.AddRange(worker.LiveTiles);
        log.Add(worker.Changes);
        worker.EndPass();
    }
}
