using CaLang.Ir;
using CaLang.Runtime.Engines;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Simd;

namespace CaLang.Runtime;

/// <summary>
/// Starts on the SIMD engine, and tries a hardware GPU once the job has shown itself to be long. Nothing but the clock can
/// tell that, since the work follows the front. It comes back if the GPU is slower, or fails.
/// </summary>
internal sealed class AutoEngine(RunState run, RunOptions options, WorkContext context, Func<double> passesLeft) : IEngine
{
    private const double TrialSeconds = 5;
    private const double SecondsWorthMoving = 20;
    private const double SecondsToCompilePass = 0.5;
    private const int LongestJournal = 1 << 16;

    // The passes since the volume was last up to date, which the processor runs again if the GPU fails.
    private readonly List<(Pass Pass, uint Number, int[] Steps)> journal = [];
    private IEngine engine = new SimdEngine(run, context);
    private Phase phase;
    private int stepCount;
    private int passesHeardOf;
    private PassEvents events;
    private (double Seconds, long Passes) spent;
    private double processorsPace;

    private enum Phase { TimingProcessor, TimingGpu, Settled }

    public EngineKind Kind { get; private set; } = EngineKind.Simd;

    private double Pace => spent.Seconds / spent.Passes;

    public void Run(Pass pass)
    {
        if (phase != Phase.Settled && spent.Seconds >= TrialSeconds)
            Reconsider();
        if (journal.Count == LongestJournal)
            Flush();
        if (Kind == EngineKind.Gpu)
            journal.Add((pass, run.Volume.PassesRun, run.Steps[..stepCount]));
        spent.Passes++;
        Attempt(pass, static (self, pass) => self.engine.Run(pass));
    }

    public PassEvents TakeEvents()
    {
        Listen();
        (PassEvents taken, events) = (events, PassEvents.None);
        return taken;
    }

    public void Flush()
    {
        Listen();
        Attempt(0, static (self, _) => self.engine.Flush());
        journal.Clear();
        passesHeardOf = 0;
    }

    public void ReloadSurface(List<int> tiles) => Attempt(tiles, static (self, tiles) => self.engine.ReloadSurface(tiles));

    public void Dispose() => engine.Dispose();

    private static int DepthOf(IReadOnlyList<ScheduleNode> nodes) =>
        nodes.OfType<Repeat>().Select(repeat => Math.Max(repeat.Depth + 1, DepthOf(repeat.Body))).DefaultIfEmpty().Max();

    private void Listen()
    {
        Attempt(0, static (self, _) => self.events |= self.engine.TakeEvents());
        passesHeardOf = journal.Count;
    }

    private void Reconsider()
    {
        Listen();
        if (phase == Phase.TimingGpu)
        {
            phase = Phase.Settled;
            if (Pace > processorsPace)
            {
                Flush();
                Use(new SimdEngine(run, context), EngineKind.Simd);
            }
        }
        else if (phase == Phase.TimingProcessor
            && Pace * passesLeft() >= SecondsWorthMoving + SecondsToCompilePass * run.Program.Passes.Count)
        {
            (processorsPace, phase, stepCount) = (Pace, Phase.TimingGpu, DepthOf(run.Program.Schedule));
            Flush();
            Attempt(0, static (self, _) => self.MoveToGpu());
        }

        spent = default;
    }

    private void MoveToGpu()
    {
        IGpuDevice device = options.OpenGpu();
        if (device.Info is { Kind: GpuKind.Software, Name: var name })
        {
            device.Dispose();
            throw GpuFault.Of($"The only device is a software one, {name}.", "Install your GPU's driver");
        }

        Use(GpuEngine.Start(run, device, options.FindCompilers, context), EngineKind.Gpu);
    }

    private void Use(IEngine next, EngineKind kind)
    {
        engine.Dispose();
        (engine, Kind) = (next, kind);
    }

    // The argument spares each pass a closure.
    private void Attempt<T>(T argument, Action<AutoEngine, T> work)
    {
        long start = options.Clock.GetTimestamp();
        try
        {
            work(this, argument);
        }
        catch (InputException fault) when (fault.InnerException is GpuFault cause)
        {
            context.Warn($"Finishing on the processor, without a GPU. {cause.Message}");
            phase = Phase.Settled;
            if (Kind == EngineKind.Gpu)
                Replay();
        }

        spent.Seconds += options.Clock.GetElapsedTime(start).TotalSeconds;
    }

    private void Replay()
    {
        Use(new SimdEngine(run, context), EngineKind.Simd);
        (uint passesRun, int[] steps) = (run.Volume.PassesRun, run.Steps[..stepCount]);
        for (int i = 0; i < journal.Count; i++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            run.Volume.PassesRun = journal[i].Number;
            journal[i].Steps.CopyTo(run.Steps, 0);
            engine.Run(journal[i].Pass);
            PassEvents happened = engine.TakeEvents();
            events |= i < passesHeardOf ? PassEvents.None : happened;
        }

        journal.Clear();
        run.Volume.PassesRun = passesRun;
        steps.CopyTo(run.Steps, 0);
    }
}
