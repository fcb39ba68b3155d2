using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Jobs;
using CaLang.Geometry.Maps;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry;

/// <summary>
/// Takes jobs from their options to their saved outputs, as <c>calang run</c> does. A file that one job shares with the next is read
/// once, unless it has changed meanwhile. Several threads may run jobs at once.
/// </summary>
public sealed class Pipeline
{
    private readonly WorkContext context;
    private readonly FileCache files = new();
    private readonly StartCache starts = new();

    /// <summary>Does no work yet.</summary>
    /// <param name="context">Serves every job.</param>
    public Pipeline(WorkContext? context = null) => this.context = context ?? WorkContext.Default;

    /// <inheritdoc cref="StartCache.Voxelised"/>
    internal int Voxelised => starts.Voxelised;

    /// <summary>
    /// Compiles, reads, voxelises, runs and saves. Mistakes in options, rules and paths are found before the slow work, and no input
    /// is ever overwritten. The rules' warnings go to the context with all the others.
    /// </summary>
    /// <exception cref="InputException">The rules have errors, an option is wrong, or a file cannot be read or written.</exception>
    public JobReport Run(JobOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ForgetChangedFiles();
        Compilation compilation = Compile(options);
        compilation.ProgramOrThrow(context.Warn);
        return Run(options, compilation);
    }

    /// <summary>The rest of <see cref="Run(JobOptions)"/>, for a caller that shows the diagnostics in its own way.</summary>
    internal JobReport Run(JobOptions options, Compilation compilation)
    {
        RuleProgram program = compilation.ProgramOrThrow();
        string[] named = [.. program.SourceFiles.Append(options.ModelPath).OfType<string>()];
        options.CheckOutputs(named);
        CheckAgainstRules(options, program);
        files.KeepOnly(named);

        var clock = new PhaseClock { Times = { [JobPhase.Compile] = compilation.Took } };
        Job job = clock.Time(JobPhase.Read, () => Open(options, program, context));
        options.CheckOutputs(job.SourceFiles);

        JobStart start = clock.Time(JobPhase.Voxelise, () => job.StartOn(job.CreateVolume()));
        options = options with { Extras = [.. options.Extras.Select(extra => extra.ForNewRun(context))] };
        if (options.Export.GivesBack || options.Extras.Any(extra => extra.NeedsOriginal))
        {
            // Each of the model's materials may bring files of its own.
            var original = new OriginalModel(job.Model?.Mesh, start.Volume, job.Model?.Scene);
            options = options with { Export = options.Export with { Original = original } };
            options.CheckOutputs(job.SourceFiles);
        }

        using Simulation simulation = clock.Time(JobPhase.Rules, () => job.Start(start, options.Run, context));
        RunRules(simulation, [.. options.Extras.Select(extra => extra.Animation).OfType<Animation>()], clock);
        return Save(simulation, options, job.SourceFiles, clock);
    }

    /// <summary>Until this is called, files are seen as they were when first read.</summary>
    internal void ForgetChangedFiles() => files.ForgetChanged();

    /// <summary>The first step. It tells the compiler what the model's format implies.</summary>
    internal Compilation Compile(JobOptions options) => new(options.Rules, options.Compile with
    {
        ReadText = files.TextAt,
        ConfinedTo = context.ConfinedTo ?? options.Compile.ConfinedTo,
        ModelMayHaveStates = options.ModelMayHaveStates,
        FlatAxes = options.ModelFormat?.FlatAxes ?? default,
    });

    /// <summary>The second step: reads the model, inputs and images, and decides which channels the cells need.</summary>
    internal Job Open(JobOptions options, RuleProgram program, WorkContext work)
    {
        foreach (string mask in options.Selections.Select(selection => selection.SourceFile).OfType<string>())
            work.Confined(mask);
        InputGuard.WarnOfOutsiders(options.Rules, options.Compile, program.SourceFiles, work.Warn);
        Model? model = options.ModelPath is { } path ? files.ModelAt(path, work) : null;
        program = Job.FittedTo(program, model, options.Load, work);
        return new Job(program, model, files, work)
        {
            Load = options.Load with { Frames = NeedsFrames(options, program), Finishes = NeedsFinishes(options, program, model) },
            Selections = options.Selections,
            Fitted = program,
        };
    }

    /// <summary>
    /// The third step, for jobs that are run again and again: voxelises, unless the last job's cells will do. Each call of the result
    /// starts a run on a copy of them.
    /// </summary>
    internal Func<RunOptions, WorkContext, Simulation> Prepare(Job job)
    {
        JobStart shared = starts.For(job);
        return (options, work) => job.Start(shared.Copy(), options, work);
    }

    private static bool NeedsFrames(JobOptions options, RuleProgram program) =>
        options.IsInspected || program.Ir.ReadsFrames || options.Extras.Any(extra => extra.NeedsFrames)
        || options.Outputs.Any(path => Exporter.Formats.Of(path).HoldsFrames);

    private static bool NeedsFinishes(JobOptions options, RuleProgram program, Model? model) =>
        options.IsInspected || program.NamesFinishes || options.Extras.Any(extra => extra.IsFolder || extra.Animation is not null)
        || options.Outputs.Any(path => Exporter.Formats.Of(path).ShowsFinishes)
        || (options.Outputs.Any(path => Exporter.Formats.Of(path).Extension == ".csv")
            && model?.Mesh?.Materials.Any(material => material.Emission != default) == true);

    private static void CheckAgainstRules(JobOptions options, RuleProgram program)
    {
        if (options.ModelPath is null && program.Grid is null)
            throw InputException.InOptions(Job.NothingToRunOn);
        foreach (ExtraOutput extra in options.ModelMayHaveStates ? [] : options.Extras)
            extra.CheckState(program.Ir.VolumeStates);
        options.CheckRun();
    }

    private static void RunRules(Simulation simulation, Animation[] animations, PhaseClock clock)
    {
        if (animations.Length > 0)
        {
            do
                Array.ForEach(animations, animation => animation.Add(simulation.Volume));
            while (clock.Time(JobPhase.Rules, simulation.StepRound));
        }

        clock.Time(JobPhase.Rules, simulation.Run);
    }

    private JobReport Save(Simulation finished, JobOptions options, IEnumerable<string> inputs, PhaseClock clock)
    {
        (Volume volume, IReadOnlyList<string> paths) = (finished.Volume, options.Outputs);
        if (options.HasUsualOutput && volume.CountCells() == 0)
        {
            context.Warn($"No cell is left on, so there is no {paths[0]} to write.");
            paths = [];
        }

        var exporter = new Exporter(volume, options.Export, context) { Inputs = inputs };
        exporter.Save(paths, options.Extras);
        (clock.Times[JobPhase.Mesh], clock.Times[JobPhase.Write]) = (exporter.MeshTime, exporter.WriteTime);
        return new JobReport(volume, finished.Engine, exporter.Triangles, [.. paths, .. options.Extras.Select(extra => extra.Path)], clock);
    }
}
