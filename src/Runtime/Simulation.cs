using CaLang.Ir;
using CaLang.Runtime.Engines;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Reference;
using CaLang.Runtime.Engines.Simd;
using CaLang.Runtime.Resurfacing;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime;

/// <summary>A program running on a volume, which it changes in place. One thread at a time may use it.</summary>
public sealed class Simulation : IDisposable
{
    private const string Stage = "Running rules";

    private readonly RunState run;
    private readonly RunOptions options;
    private readonly WorkContext context;
    private readonly IEnumerator<Stop> stops;
    private readonly PassEstimate estimate;
    private readonly MemoryGuard memory;
    private readonly HashSet<string> warnings = [];

    // A run that starts with no cells has no model to measure.
    private readonly bool surveysFollowSurface;
    private IEngine engine;
    private int volumeEdits;
    private bool isEngineNew;
    private double reported = -1;

    // How often the engine has told of each; a repeat compares these before and after a round.
    private long changes;
    private long edgeBirths;
    private bool hasWarnedOfClipping;

    /// <summary>Prepares a run. Nothing changes until it is stepped.</summary>
    /// <exception cref="InputException">
    /// The volume is not the size of the program's grid, the program needs inputs or images, or the GPU asked for cannot be used.
    /// </exception>
    public Simulation(RuleProgram program, Volume volume, RunOptions? options = null, WorkContext? context = null)
        : this(program.For(volume.Scale).Ir, volume, RunInputs.None, options, context)
    {
    }

    internal Simulation(IrProgram program, Volume volume, RunInputs inputs, RunOptions? options, WorkContext? context)
    {
        this.context = context ?? WorkContext.Default;
        this.options = options ??= new RunOptions();
        run = new RunState(program, volume, inputs, options.Seed, options.OnlySelected, this.context);
        (estimate, memory) = (new PassEstimate(program.Schedule), new MemoryGuard(run, options.Memory));
        (engine, volumeEdits) = (MakeEngine(), volume.Edits);
        surveysFollowSurface = program.Surveys.Any() && volume.CountCells() == 0;
        stops = Walk(program.Schedule).GetEnumerator();
    }

    private enum Stop { AfterPass, AfterRound }

    /// <summary>The cells as they are now. They may be changed between steps.</summary>
    public Volume Volume => run.Volume;

    /// <summary>The engine in use; never <see cref="EngineKind.Auto"/>.</summary>
    public EngineKind Engine => engine is AutoEngine auto ? auto.Kind : options.Engine;

    /// <summary>The pass that ran last.</summary>
    internal Pass? LastPass { get; private set; }

    /// <summary>How many rounds have ended. One that ends with the last pass counts only once the run goes on.</summary>
    internal long RoundsRun { get; private set; }

    /// <inheritdoc cref="IEngine.TryTakeChangedTiles"/>
    internal bool TryTakeChangedTiles(HashSet<int> changed)
    {
        // A new engine has not heard what changed before it was made.
        bool isKnown = engine.TryTakeChangedTiles(changed) && !isEngineNew;
        isEngineNew = false;
        return isKnown;
    }

    internal IrProgram Program => run.Program;

    /// <summary>Rises across any step that changes a cell.</summary>
    internal long Changes => changes;

    /// <summary>Runs to the end.</summary>
    /// <exception cref="InputException">A rule needs more memory than there is, or the GPU asked for has failed.</exception>
    public void Run() => Advance(until: null);

    /// <summary>Runs one rule, <c>first</c> block or <c>resurface</c>. False if the program had already ended.</summary>
    public bool StepRule() => Advance(Stop.AfterPass);

    /// <summary>Runs until a round of a repeat, or of a whole file, ends. False if the program had already ended.</summary>
    public bool StepRound() => Advance(Stop.AfterRound);

    /// <summary>Frees what the engine holds. The volume stays usable.</summary>
    public void Dispose()
    {
        stops.Dispose();
        engine.Dispose();
    }

    private IEngine MakeEngine() => options.Engine switch
    {
        EngineKind.Auto => new AutoEngine(run, options, context, () => estimate.Left),
        EngineKind.Reference => new ReferenceEngine(run, context),
        EngineKind.Gpu => GpuEngine.Start(run, options.OpenGpu(), options.FindCompilers, context),
        _ => new SimdEngine(run, context),
    };

    private bool Advance(Stop? until)
    {
        try
        {
            return AdvanceUnguarded(until);
        }
        catch (OutOfMemoryException fault) when (LastPass is not null)
        {
            throw memory.Explain(LastPass, fault);
        }
    }

    private bool AdvanceUnguarded(Stop? until)
    {
        if (volumeEdits != Volume.Edits)
        {
            // What an engine remembers of the volume no longer holds.
            ReplaceEngine();
            changes++;
        }

        bool hasRun = false;
        while (stops.MoveNext())
        {
            hasRun |= stops.Current == Stop.AfterPass;
            if (hasRun && stops.Current == until)
                break;
        }

        Listen();
        engine.Flush();
        volumeEdits = hasRun ? ++Volume.Edits : Volume.Edits;
        return hasRun;
    }

    private IEnumerable<Stop> Walk(IReadOnlyList<ScheduleNode> nodes)
    {
        foreach (ScheduleNode node in nodes)
        {
            if (node is Pass pass)
            {
                RunPass(run.Program.Passes[pass.Index]);
                yield return Stop.AfterPass;
                continue;
            }

            var repeat = (Repeat)node;
            double passesInRound = PassEstimate.In(repeat.Body);
            (bool mayStop, bool isOver) = (repeat.UntilStable || repeat.UntilEdge, false);
            for (int round = 0; round < repeat.Count && passesInRound > 0 && !isOver; round++)
            {
                run.Steps[repeat.Depth] = round;
                (long Changes, long EdgeBirths) before = mayStop ? Listen() : default;
                foreach (Stop stop in Walk(repeat.Body))
                    yield return stop;
                RoundsRun++;
                yield return Stop.AfterRound;
                isOver = mayStop && Listen() is var after
                    && ((repeat.UntilStable && after.Changes == before.Changes)
                        || (repeat.UntilEdge && after.EdgeBirths != before.EdgeBirths));
                estimate.CountRound(repeat, round + 1, passesInRound, isOver);
            }
        }
    }

    private void RunPass(Pass pass)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        LastPass = pass;
        memory.Check(pass, engine);
        if (pass.Resurfaces)
            Resurface();
        else if (pass.Role.Warning is var (state, text))
            WarnUnless(state, text);
        else if (pass.Role.IsUpkeep)
            RunUnnoticed(pass);
        else
            engine.Run(pass);
        Volume.PassesRun++;
        foreach (Channel finish in pass.FinishesSet)
            Volume.Storage(finish).IsWritten = true;
        estimate.CountPass();
        if (estimate.FractionDone - reported >= 0.001)
            context.Report(Stage, reported = estimate.FractionDone);
    }

    private void Resurface()
    {
        engine.Flush();
        List<int> tiles = Resurfacer.Run(Volume, run.Wrap, run.OutsideOn, context);
        if (tiles.Count == 0)
            return;
        changes++;
        if (!surveysFollowSurface)
        {
            engine.ReloadSurface(tiles);
            return;
        }

        Listen();
        run.TakeSurveys(context);
        ReplaceEngine();
    }

    private void ReplaceEngine()
    {
        engine.Dispose();
        run.MakeRoom();
        (engine, isEngineNew) = (MakeEngine(), true);
    }

    private void RunUnnoticed(Pass pass)
    {
        Listen();
        engine.Run(pass);
        engine.TakeEvents();
    }

    private void WarnUnless(int state, string text)
    {
        engine.Flush();
        if (run.State(state).CountNonZero() == 0 && warnings.Add(text))
            context.Warn(text);
    }

    private (long Changes, long EdgeBirths) Listen()
    {
        PassEvents events = engine.TakeEvents();
        changes += events.HasFlag(PassEvents.Changed) ? 1 : 0;
        edgeBirths += events.HasFlag(PassEvents.BornOnEdge) ? 1 : 0;

        // A grid's edge is there by its author's choice.
        if ((events & (PassEvents.BornOnEdge | PassEvents.BirthDropped)) != 0 && run.Program.Grid is null && !hasWarnedOfClipping)
        {
            hasWarnedOfClipping = true;
            context.Warn("Growth reached the edge of space and was clipped. A larger --margin gives it more room.");
        }

        return (changes, edgeBirths);
    }
}
