using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Formulas;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Scheduling;
using CaLang.Runtime.Engines.Simd.Workers;

namespace CaLang.Runtime.Engines.Simd;

/// <summary>
/// The default engine. A pass visits only the tiles on its front, on all threads. In each it narrows a mask of cells
/// term by term, on bit planes while it can and then in lanes, and writes to the cells that are left.
/// </summary>
internal sealed class SimdEngine : IEngine
{
    private const int MostTilesInChunk = 128;

    // Below this much work, waking another thread costs more than it saves.
    private static readonly TimeSpan WorthSharing = TimeSpan.FromMicroseconds(40);

    // Starting a process's first extra threads takes about as long as this.
    private static readonly TimeSpan WorthStartingThreads = TimeSpan.FromMilliseconds(4);

    private readonly RunState run;
    private readonly Rewriter rewriter;
    private readonly LinkCache links;
    private readonly Crew crew;
    private readonly Scheduler scheduler;
    private readonly PassPlan?[] plans;
    private readonly Dictionary<Pass, PassPlan> sharedPlans = new(new SameClauses());
    private readonly Dictionary<(Box, bool), Window> windows = [];
    private readonly List<Worker> workers = [];
    private readonly List<int> tiles = [];
    private nint[]? postboxes;
    private PassEvents events;
    private long changesTaken;
    private TimeSpan timeAlone = ThreadPool.ThreadCount == 0 ? TimeSpan.Zero : WorthStartingThreads;

    public SimdEngine(RunState run, WorkContext context)
    {
        (this.run, rewriter, crew) = (run, new Rewriter(run), new Crew(Math.Max(1, context.Threads)));
        links = new LinkCache(run);
        (scheduler, plans) = (new Scheduler(run, rewriter, links, crew), new PassPlan[run.Program.Passes.Count]);
    }

    public void Run(Pass pass)
    {
        PassPlan plan = plans[pass.Index] ??= PlanOf(pass);
        if (!plan.Prepare())
            return;
        bool isListed = scheduler.TryList(plan.Front, tiles);
        int count = isListed ? tiles.Count : run.Grid.Count;
        if (count == 0)
            return;

        double cost = plan.SecondsPerTile;
        int threads = cost > 0 && cost * count < WorthSharing.TotalSeconds ? 1 : Math.Min(crew.Size, count);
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
        bool isKnown = scheduler.Log.TryReadFrom(changesTaken, out ReadOnlySpan<Change> changes);
        changesTaken = scheduler.Log.End;
        foreach (Change change in changes)
        {
            if (change.Tile == Change.Everywhere)
                return false;
            changed.Add(change.Tile);
        }

        return isKnown;
    }

    public void ReloadSurface(List<int> tiles)
    {
        AddWorkers(1);
        foreach (int tile in tiles)
            workers[0].Note(new Change(tile, new Box(default, run.Grid.ExtentOf(tile) - new Int3(1)), LinkCache.Sources));
        scheduler.Record([workers[0]], setsSurface: true);
        workers[0].EndPass();
    }

    private void AddWorkers(int count)
    {
        while (workers.Count < count)
            workers.Add(new Worker());
    }

    private PassPlan PlanOf(Pass pass) => sharedPlans.TryGetValue(pass, out PassPlan? known)
        ? known
        : sharedPlans[pass] =
            new PassPlan(pass, new MaskPlanner(run, rewriter, links, windows), () => postboxes ??= new nint[run.Grid.Count]);

    private void VisitTiles(PassPlan plan, bool isListed, int count, int threads)
    {
        AddWorkers(threads);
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
            workers[thread].Share = new Share(StartOf(thread), StartOf(thread + 1));

        // Each thread starts on a share of its own, which is still in its cache from the last pass, and then helps the others.
        crew.Run(threads, thread =>
        {
            for (int share = thread; share < thread + threads; share++)
            {
                while (workers[share % threads].Share.TryTake(chunk, fromEnd: share != thread, out int first, out int end))
                    VisitChunk(plan, workers[thread], isListed, first, end);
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
        for (int i = first; i < end; i++)
            plan.Visit(worker, isListed ? tiles[i] : i);
    }

    private void Collect(ReadOnlySpan<Worker> used, PassPlan plan)
    {
        events |= scheduler.Record(used, plan.SetsSurface) ? PassEvents.Changed : 0;
        foreach (Worker worker in used)
        {
            events |= worker.Events;
            plan.Front.LiveTiles.AddRange(worker.LiveTiles);
            plan.Writer.End(worker);
            worker.EndPass();
        }
    }
}
