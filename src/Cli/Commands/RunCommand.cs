using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Geometry;
using CaLang.Geometry.Export;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Cli.Commands;

/// <summary><c>calang run</c> and, with no rules, <c>calang convert</c>.</summary>
internal sealed class RunCommand(bool hasRules) : ICommand
{
    private readonly Argument<string[]> paths = hasRules
        ? Options.Paths("RULES.ca[:N] MODEL", "Rule files, each run N times, in order; and the model, unless the rules declare a grid.")
        : Options.Paths("MODEL", "The model.");
    private readonly RuleArguments rules = new();
    private readonly EngineArguments engine = new();
    private readonly ModelArguments models = new();
    private readonly OutputArguments outputs = new();
    private readonly Option<int?> threads = EngineArguments.Threads();
    private readonly Option<bool> json = Options.Flag("--json", "Print the result's size, hash and timings as one JSON object.");

    public void Define(Command command)
    {
        command.Add(paths);
        if (hasRules)
        {
            rules.AddTo(command);
            engine.AddTo(command);
        }

        models.AddTo(command);
        outputs.AddTo(command);
        command.AddAll(threads, json);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        var report = new RunReport();
        var display = new ProgressDisplay(terminal);
        WorkContext context = display.Context(given.GetValue(threads));
        string[] named = given.GetRequiredValue(paths);
        (List<RuleFile> files, string? modelPath) = hasRules ? rules.Sort(named, given)
            : named.Length == 1 ? ([], named[0])
            : throw new UsageException("convert takes one model, and its outputs after -o. To run rules, use calang run.");
        Outputs saving = outputs.Read(given, hasRules ? DefaultOutput(files, modelPath) : null, context);
        saving.Check(files.Select(file => file.Path).Append(modelPath).OfType<string>());

        if (report.Time(Phase.Compile, () => hasRules ? rules.Compile(files, modelPath, given, terminal) : new Compilation([]).Program)
            is not { } program)
            return ExitCode.BadInput;
        if (modelPath is null && program.Grid is null)
            throw new UsageException(Job.NothingToRunOn);
        if (modelPath is null || !Model.CarriesStates(modelPath))
            saving.Extras.ToList().ForEach(extra => extra.CheckState(program.Ir.States));

        display.While(() => saving = Work(program, modelPath, saving, given, context, report));
        terminal.Out.WriteLine(given.GetValue(json) ? report.ToJson(context) : Terminal.Printable(report.ToSentence(saving.Named)));
        return ExitCode.Success;
    }

    public static string DefaultOutput(List<RuleFile> files, string? model) =>
        string.Join('-', files.Select(file => file.Path).Distinct().TakeLast(4).Prepend(model).OfType<string>()
            .Select(Path.GetFileNameWithoutExtension)) + ".glb";

    /// <summary>Returns what was saved.</summary>
    private Outputs Work(RuleProgram program, string? modelPath, Outputs saving, ParseResult given, WorkContext context, RunReport report)
    {
        RunOptions options = hasRules ? engine.Read(given) : new RunOptions();
        List<Geometry.Selecting.Selection> selections = models.Selections(given);
        if (options.OnlySelected && selections.Count == 0 && !Model.CarriesStates(modelPath ?? ""))
            throw new UsageException("--only-selected needs a selection. Give one with --select.");

        Model? model = report.Time(Phase.Read, () => modelPath is null ? null : Model.Read(modelPath, context));
        Job job = report.Time(Phase.Read, () => new Job(program, model, context)
        {
            Load = models.Load(given) with { Frames = saving.NeedsFrames || program.Ir.ReadsFrames },
            Selections = selections,
        });
        saving.Check(job.SourceFiles);

        Volume volume = report.Time(Phase.Voxelize, job.CreateVolume);
        if (saving.NeedsOriginal)
        {
            saving = saving with { Options = saving.Options with { Original = new OriginalModel(model?.Mesh, volume) } };
            saving.Check(job.SourceFiles);
        }

        RunInputs inputs = report.Time(Phase.Voxelize, () => job.LoadInputs(volume));
        using Simulation simulation = report.Time(Phase.Rules, () => new Simulation(program.Ir, volume, inputs, options, context));
        if (saving.Animation is { } animation)
        {
            do
                animation.Add(simulation.Volume);
            while (report.Time(Phase.Rules, simulation.StepRound));
        }

        report.Time(Phase.Rules, simulation.Run);
        if (saving.IsDefault && volume.CountCells() == 0)
        {
            context.Warn($"No cell is left on, so there is no {saving.Paths[0]} to write.");
            saving = saving with { Paths = [] };
        }

        var exporter = new Exporter(volume, saving.Options, context);
        exporter.Save(saving.Paths, saving.Extras);
        report.Finish(simulation, exporter);
        return saving;
    }
}
