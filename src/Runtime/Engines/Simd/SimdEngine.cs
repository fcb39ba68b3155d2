using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private const int MostTilesInChunk = 128;

    // Below this much work, waking another thread costs more than it saves.
    private static readonly TimeSpan WorthSharing = TimeSpan.FromMicroseconds(40);

    // Starting a process's first extra threads takes about as long as this.
    private static readonly TimeSpan WorthStartingThreads = TimeSpan.FromMilliseconds(4);

    private readonly Rewriter rewriter = new(run);
    private readonly Dictionary<(Box, bool), Window> windows = [];
    private readonly PassPlan?[] plans = new PassPlan[run.Program.Passes.Count];
    private readonly Dictionary<Pass, PassPlan> sharedPlans = new(new SameClauses());
    private readonly Crew crew = new(Math.Max(1, context.Threads));
    private readonly List<Worker> workers = [];
    private readonly ChangeLog log = new(run.Grid.Count);
    private readonly Occupancy occupancy = new(run);
    private readonly TileSet tileSet = new(run);
    private readonly List<int> tiles = [];
    private nint[]? postboxes;
    private PassEvents events;
    private long changesTaken;
    private TimeSpan timeAlone = ThreadPool.ThreadCount == 0 ? TimeSpan.Zero : WorthStartingThreads;

    public void Run(Pass pass)
    {
        PassPlan plan = plans[pass.Index] ??= PlanOf(pass);
        if (!plan.Prepare())
            return;
        tiles.Clear();
        bool isListed = plan.Front.TryList(log, occupancy, tileSet, tiles);
        int count = isListed ? tiles.Count : run.Grid.Count;
        if (count == 0)
            return;

        double cost = plan.SecondsPerTile;
        int threads = cost > 0 && cost * count < WorthSharing.TotalSeconds ? 1 : Math.Clamp(context.Threads, 1, count);
        long start = Stopwatch.GetTimestamp();
        VisitTiles(plan, isListed, count, threads);
        plan.SecondsPerTile = Stopwatch.GetElapsedTime(start).TotalSeconds * threads / count;
        Collect(CollectionsMarshal.AsSpan(workers)[..threads], plan);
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
        {
            if (change.Tile == Change.Everywhere)
                return false;
            changed.Add(change.Tile);
        }

        return isKnown;
    }

    private PassPlan PlanOf(Pass pass) => sharedPlans.TryGetValue(pass, out PassPlan? known)
        ? known
        : sharedPlans[pass] = new PassPlan(pass, new MaskPlanner(run, rewriter, windows), () => postboxes ??= new nint[run.Grid.Count]);

    private void VisitTiles(PassPlan plan, bool isListed, int count, int threads)
    {
        while (workers.Count < threads)
            workers.Add(new Worker());
        int chunk = Math.Clamp(count / (8 * threads), 1, MostTilesInChunk);
        for (int thread = 0; thread < threads; thread++)
            plan.Writer.Begin(workers[thread]);
        int done = threads > 1 ? VisitAlone(plan, isListed, count) : 0;
        if (done == count)
        {
            plan.Writer.Finish(workers[0]);
            return;
        }

        int StartOf(int share) => done + (int)((long)(count - done) * share / threads);
        for (int thread = 0; thread < threads; thread++)
            workers[thread].NextInShare = StartOf(thread);

        // Each thread starts on a share of its own, which is still in its cache from the last pass, and then helps the others.
        crew.Run(threads, thread =>
        {
            for (int share = thread; share < thread + threads; share++)
            {
                (Worker owner, int end) = (workers[share % threads], StartOf(share % threads + 1));
                for (int first; (first = Interlocked.Add(ref owner.NextInShare, chunk) - chunk) < end;)
                    VisitChunk(plan, workers[thread], isListed, first, Math.Min(first + chunk, end));
            }
        });

        if (workers.Exists(worker => worker.Delayed.Count + worker.Targets.Count > 0))
            crew.Run(threads, thread => plan.Writer.Finish(workers[thread]));
    }

    /// <summary>Returns how many tiles it visited before the run proved long enough for more threads.</summary>
    private int VisitAlone(PassPlan plan, bool isListed, int count)
    {
        int done = 0;
        for (; done < count && timeAlone < WorthStartingThreads; done++)
        {
            long start = Stopwatch.GetTimestamp();
            VisitChunk(plan, workers[0], isListed, done, done + 1);
            timeAlone += Stopwatch.GetElapsedTime(start);
        }

        return done;
    }

    [MethodImpl(Bits.Hot)]
    private void VisitChunk(PassPlan plan, Worker worker, bool isListed, int first, int end)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        for (int i = first; i < end; i++)
            plan.Visit(worker, isListed ? tiles[i] : i);
    }

    private void Collect(ReadOnlySpan<Worker> used, PassPlan plan)
    {
        (int changedTiles, Channels changed) = (0, Channels.None);
        foreach (Worker worker in used)
            (changedTiles, changed) = (changedTiles + worker.Changes.Count, changed | worker.Changed);
        occupancy.Forget(changed);
        bool isEverywhere = log.IsEverywhere(changedTiles);
        if (isEverywhere)
            log.Add(new Change(Change.Everywhere, default, changed));
        events |= changedTiles > 0 ? PassEvents.Changed : 0;
        foreach (Worker worker in used)
        {
            events |= worker.Events;
            plan.Front.LiveTiles.AddRange(worker.LiveTiles);
            if (!isEverywhere)
                log.Add(CollectionsMarshal.AsSpan(worker.Changes));
            plan.Writer.End(worker);
            worker.EndPass();
        }
    }
}
