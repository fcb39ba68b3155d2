using System.Collections.Concurrent;
using System.Diagnostics;
using CaLang.Diagnostics;
using CaLang.Editing;
using CaLang.Geometry;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Inspecting;
using CaLang.Runtime;

namespace CaLang.Cli.Viewer;

/// <summary>How things stand. <see cref="Version"/> rises whenever anything else changes.</summary>
internal sealed record Status(Settings Settings)
{
    public int Version { get; init; }

    /// <summary>Null when the latest run has ended.</summary>
    public WorkProgress? Busy { get; init; }

    /// <summary>That of the last run that went well.</summary>
    public Result? Result { get; init; }

    public IReadOnlyList<ParamControl> Controls { get; init; } = [];

    public IReadOnlyList<string> Errors { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>Runs a project again whenever a file is saved or a setting changes, dropping any run that is out of date.</summary>
internal sealed class Workbench : IProgress<WorkProgress>
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(150);
    private static readonly WorkProgress Starting = new("Compiling", 0);

    private readonly object gate = new();
    private readonly WorkContext context;
    private readonly FileWatch watch = new();
    private bool isStale = true;
    private long reportedAt;

    // A save stops the rules but lets voxelising finish, since the next run needs the same cells.
    private CancellationTokenSource? voxelising;
    private CancellationTokenSource? running;

    public Workbench(Project project, Settings settings, WorkContext context)
    {
        (Project, this.context, Status) = (project, context, new Status(settings) { Busy = Starting });
        watch.Add(project.Given.Rules.Select(file => file.Path).Append(project.Given.ModelPath).OfType<string>());
    }

    public Project Project { get; }

    public Status Status { get; private set; }

    /// <summary>Works until the context is cancelled.</summary>
    public void Run()
    {
        var worker = new Thread(Work);
        worker.Start();
        while (!context.Cancellation.WaitHandle.WaitOne(FileWatch.Interval))
        {
            if (watch.HasSeenSave())
                Restart(settings => settings);
        }

        Restart(settings => settings);
        worker.Join();
    }

    /// <exception cref="InputException">A value is not one that its option takes.</exception>
    public void Apply(Edit edit) => Restart(settings => settings.With(edit, Status.Controls));

    /// <summary>The status, once it is no longer this version or patience has run out.</summary>
    public Status Await(int version, TimeSpan patience)
    {
        lock (gate)
        {
            if (Status.Version == version)
                Monitor.Wait(gate, patience);
            return Status;
        }
    }

    public void Report(WorkProgress value)
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref reportedAt)) > BetweenReports)
            Publish(status => status with { Busy = value });
    }

    private void Publish(Func<Status, Status> change)
    {
        lock (gate)
        {
            Status = change(Status) with { Version = Status.Version + 1 };
            reportedAt = Stopwatch.GetTimestamp();
            Monitor.PulseAll(gate);
        }
    }

    private void Restart(Func<Settings, Settings> change) => Publish(status =>
    {
        Settings settings = change(status.Settings);
        if (settings.Resolution != status.Settings.Resolution)
            voxelising?.Cancel();
        running?.Cancel();
        isStale = true;
        return status with { Settings = settings, Busy = status.Busy ?? Starting };
    });

    private void Work()
    {
        while (!context.Cancellation.IsCancellationRequested)
        {
            using var voxels = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
            var rules = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
            Settings settings;
            lock (gate)
            {
                while (!isStale)
                    Monitor.Wait(gate);
                (isStale, settings, voxelising, running) = (false, Status.Settings, voxels, rules);
            }

            Status outcome = Attempt(settings, rules, voxels.Token);
            Result? dropped = outcome.Result;
            Publish(status =>
            {
                (voxelising, running) = (null, null);
                if (isStale)
                    return status;
                if (outcome.Result is null)
                    return status with { Busy = null, Errors = outcome.Errors, Warnings = outcome.Warnings };
                dropped = status.Result;
                return outcome;
            });
            dropped?.Dispose();
            if (outcome.Result is null)
                rules.Dispose();
        }
    }

    private Status Attempt(Settings settings, CancellationTokenSource rules, CancellationToken voxels)
    {
        try
        {
            return RunOnce(settings, rules, voxels);
        }
        catch (Exception fault)
        {
            // Whatever went wrong, the next save may mend it.
            return new Status(settings) { Errors = [Faults.Explain(fault).Message] };
        }
    }

    private Status RunOnce(Settings settings, CancellationTokenSource rules, CancellationToken voxels)
    {
        long began = Stopwatch.GetTimestamp();
        (Compilation compilation, Settings applied) = Project.Compile(settings);
        watch.Add(compilation.NamedFiles);
        ILookup<Severity, string> found = compilation.Diagnostics.ToLookup(each => each.Severity, each => each.ToString());
        if (compilation.Program is not { } program)
            return new Status(settings) { Errors = [.. found[Severity.Error]], Warnings = [.. found[Severity.Warning]] };

        var warnings = new ConcurrentQueue<string>(found[Severity.Warning]);
        var progress = new Relay(this);
        WorkContext work = context with { Progress = progress, Warning = warnings.Enqueue, Cancellation = rules.Token };
        JobOptions options = Project.OptionsFor(applied) with { IsInspected = true };
        Job job = Project.Pipeline.Open(options, program, work with { Cancellation = voxels });
        watch.Add(job.SourceFiles);
        Func<RunOptions, WorkContext, Simulation> start = Project.Pipeline.Prepare(job);

        // A recording reads the cells after every rule, which suits the processor.
        RunOptions running = options.Run.Engine == EngineKind.Auto ? options.Run with { Engine = EngineKind.Simd } : options.Run;
        var recording = new Recording(compilation, () => start(running, work), Project.HistoryBudget, work);
        progress.IsClosed = true;
        return new Status(applied)
        {
            Result = new Result(recording, rules, Project.Pipeline.Voxelised, Stopwatch.GetElapsedTime(began)),
            Controls = ParamControl.AllOf(compilation, options.Compile.Settings),
            Warnings = [.. warnings.Distinct()],
        };
    }

    /// <summary>A recording may run its rules again later, which is no news.</summary>
    private sealed class Relay(IProgress<WorkProgress> listener) : IProgress<WorkProgress>
    {
        public bool IsClosed { get; set; }

        public void Report(WorkProgress value)
        {
            if (!IsClosed)
                listener.Report(value);
        }
    }
}
