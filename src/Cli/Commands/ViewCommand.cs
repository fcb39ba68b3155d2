using System.Collections.Immutable;
using System.CommandLine;
using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using CaLang.Cli.Arguments;
using CaLang.Cli.Viewer;
using CaLang.Diagnostics;
using CaLang.Runtime;
using CaLang.Text;

namespace CaLang.Cli.Commands;

/// <summary><c>calang view</c>.</summary>
internal sealed class ViewCommand : ICommand
{
    private const int UsualHistory = 512;

    // The page has a control for each, so their values on the command line are only where it starts.
    private static readonly string[] PageOptions = ["--resolution", "--seed", "--set", "--only-selected"];

    private readonly Argument<string[]> paths =
        Options.Paths("RULES.ca[:N] MODEL", "Rule files, each run N times, in order; and the model, unless the rules declare a grid.");
    private readonly RuleArguments rules = new();
    private readonly EngineArguments engine = new();
    private readonly ModelArguments models = new();
    private readonly Option<int?> threads = EngineArguments.Threads();
    private readonly Option<int?> port =
        Options.Whole("--port", 1, ushort.MaxValue, "The port on 127.0.0.1. The default is any that is free.");
    private readonly Option<int?> history =
        Options.Whole("--history", 0, 1 << 20, $"Megabytes for stepping back without running again. The default is {UsualHistory}.");
    private readonly Option<bool> noBrowser = Options.Flag("--no-browser", "Print the address, and do not open it.");

    public void Define(Command command)
    {
        command.Add(paths);
        rules.AddTo(command);
        engine.AddTo(command);
        models.AddTo(command);
        command.AddAll(threads, port, history, noBrowser);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        if (!Site.HasPage)
            throw new InputException("This calang was built without its viewer. Install Node.js and npm, and build it again.");
        (Project project, Settings settings) = Read(given);

        // A mistake in the rules is for the page to show, but no save would mend one in --set.
        (Compilation compilation, Dictionary<string, string> applied) = project.Compile(settings);
        if (compilation.Diagnostics.FirstOrDefault(found => found.Kind == DiagnosticCode.BadSetting) is { } wrong)
        {
            terminal.Error.WriteLine(wrong);
            return ExitCode.BadInput;
        }

        foreach (ParamControl control in compilation.Program is null ? [] : ParamControl.AllOf(compilation, applied))
            settings = settings.With(new Edit(Param: control.Name, Value: applied.GetValueOrDefault(control.Name)), [control]);

        int threadCount = given.GetValue(threads) ?? WorkContext.Default.Threads;
        var context = new WorkContext { Threads = threadCount, Cancellation = terminal.Cancellation };
        var bench = new Workbench(project, settings, context);
        using var server = new Server(new Site(bench, context), given.GetValue(port));
        terminal.Out.WriteLine($"The viewer is at {server.Address} until you press Ctrl+C.");
        if (terminal.IsInteractive && !given.GetValue(noBrowser))
            OpenBrowser(server.Address, terminal);
        bench.Run();
        return ExitCode.Interrupted;
    }

    private static void OpenBrowser(Uri address, Terminal terminal)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.ToString()) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Warn("No browser could be started. Open the address in one yourself.");
        }
    }

    private (Project, Settings) Read(ParseResult given)
    {
        string[] named = given.GetRequiredValue(paths);
        (List<RuleFile> files, string? model) = rules.Sort(named, given);
        if (model is not null)
            TextFile.Open(model).Dispose();
        string[] skipped = [.. PageOptions, port.Name, history.Name, noBrowser.Name];
        IEnumerable<string> words = given.CommandResult.Children.OfType<OptionResult>()
            .Where(option => !option.Implicit && !skipped.Contains(option.Option.Name))
            .SelectMany(option => option.Tokens.SelectMany(token => (string[])[option.Option.Name, token.Value])
                .DefaultIfEmpty(option.Option.Name));
        CompileOptions compiling = rules.OptionsFor(model, given);
        RunOptions running = engine.Read(given);
        var project = new Project(files, model, [.. named, .. words])
        {
            Compiling = compiling with { Settings = ImmutableDictionary<string, string>.Empty },
            Load = models.Load(given),

            // The timeline reads the cells after every rule, which suits the processor.
            Running = running.Engine == EngineKind.Auto ? running with { Engine = EngineKind.Simd } : running,
            Selections = models.Selections(given),
            HistoryBudget = (long)(given.GetValue(history) ?? UsualHistory) << 20,
        };
        var set = compiling.Settings
            .ToImmutableSortedDictionary(each => each.Key, each => new Setting(each.Value, null), StringComparer.Ordinal);
        return (project, new Settings(running.Seed, project.Load.Resolution, running.OnlySelected, set));
    }
}
