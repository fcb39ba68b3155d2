using System.CommandLine;
using System.Diagnostics;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Geometry;
using CaLang.Runtime;

namespace CaLang.Cli.Commands;

/// <summary><c>calang run</c> and, with no rules, <c>calang convert</c>.</summary>
internal sealed class RunCommand(bool hasRules) : ICommand
{
    private readonly Argument<string[]> paths = hasRules
        ? Options.Paths(
            "EFFECT|RULES.ca[:N] MODEL", "Effects, and rule files each run N times, in order; and the model, unless there is a grid.")
        : Options.Paths("MODEL", "The model.");
    private readonly JobArguments job = new();
    private readonly OutputArguments outputs = new();
    private readonly Option<int?> threads = EngineArguments.Threads();
    private readonly Option<bool> json = Options.Flag("--json", "Print the result's size, hash and timings as one JSON object.");

    public void Define(Command command)
    {
        command.Add(paths);
        if (hasRules)
            job.AddTo(command);
        else
            job.AddForConverting(command);
        outputs.AddTo(command);
        command.AddAll(ConfineArgument.Create(), threads, json);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        var clock = Stopwatch.StartNew();
        JobOptions options = ReadOptions(given, terminal);
        var display = new ProgressDisplay(terminal);
        WorkContext context = display.Context(given.GetValue(threads)) with { ConfinedTo = given.ConfinedTo() };
        var pipeline = new Pipeline(context);
        Compilation compilation = pipeline.Compile(options);
        if (DiagnosticReport.Show(compilation, terminal) is null)
            return ExitCode.BadInput;

        JobReport report = display.While(() => pipeline.Run(options, compilation));
        terminal.Out.WriteLine(
            given.GetValue(json) ? RunReport.ToJson(report, clock, context) : Terminal.Printable(RunReport.ToSentence(report, clock)));
        return ExitCode.Success;
    }

    private JobOptions ReadOptions(ParseResult given, Terminal terminal)
    {
        string[] named = given.GetRequiredValue(paths);
        JobOptions options = outputs.Read(given, hasRules ? job.Read(named, given, terminal)
            : named is [var model] ? job.ReadForConverting(model, given)
            : throw new UsageException("convert takes one model, and its outputs after -o. To run rules, use calang run."));
        return options.Outputs.Count > 0 ? options
            : hasRules ? options.WithUsualOutput()
            : options.Extras.Count > 0 ? options
            : throw new UsageException("Say what to write, with -o FILE.");
    }
}
