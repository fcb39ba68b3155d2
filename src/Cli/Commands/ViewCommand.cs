using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using CaLang.Cli.Arguments;
using CaLang.Cli.Viewer;
using CaLang.Editing;
using CaLang.Geometry;
using CaLang.Runtime;
using CaLang.Text;

namespace CaLang.Cli.Commands;

/// <summary><c>calang view</c>.</summary>
internal sealed class ViewCommand : ICommand
{
    private const int UsualHistory = 512;
    private const string BadSetting = "CA0208";

    private readonly Argument<string[]> paths =
        Options.Paths("RULES.ca[:N] MODEL", "Rule files, each run N times, in order; and the model, unless the rules declare a grid.");
    private readonly JobArguments job = new();
    private readonly Option<int?> threads = EngineArguments.Threads();
    private readonly Option<int?> port =
        Options.Whole("--port", 1, ushort.MaxValue, "The port on 127.0.0.1. The default is any that is free.");
    private readonly Option<int?> history =
        Options.Whole("--history", 0, 1 << 20, $"Megabytes for stepping back without running again. The default is {UsualHistory}.");
    private readonly Option<bool> noBrowser = Options.Flag("--no-browser", "Print the address, and do not open it.");

    public void Define(Command command)
    {
        command.Add(paths);
        job.AddTo(command);
        command.AddAll(ConfineArgument.Create(), threads, port, history, noBrowser);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        if (!WebSite.HasPage)
            throw new InputException("This calang was built without its viewer. Install Node.js and npm, and build it again.");
        int threadCount = given.GetValue(threads) ?? WorkContext.Default.Threads;
        var context = new WorkContext { Threads = threadCount, Cancellation = terminal.Cancellation, ConfinedTo = given.ConfinedTo() };
        JobOptions options = job.Read(given.GetRequiredValue(paths), given, terminal);
        if (options.ModelPath is { } model)
            TextFile.Open(RealPath.Confined(model, context.ConfinedTo)).Dispose();
        var project = new Project(options, new Pipeline(context), (long)(given.GetValue(history) ?? UsualHistory) << 20);
        var settings = Settings.From(options);
        project.OptionsFor(settings).CheckRun();

        // A mistake in the rules is for the page to show, but no save would mend one in --set.
        Compilation compilation = project.Compile(settings).Compilation;
        IReadOnlyDictionary<string, string> set = options.Compile.Settings;
        if (compilation.Diagnostics.FirstOrDefault(found => found.Code == BadSetting) is { } wrong)
        {
            terminal.Error.WriteLine(wrong);
            return ExitCode.BadInput;
        }

        foreach (ParamControl control in compilation.Program is null ? [] : ParamControl.AllOf(compilation, set))
            settings = settings.With(new Edit(Param: control.Name, Value: set.GetValueOrDefault(control.Name)), [control]);

        var bench = new Workbench(project, settings, context);
        using var server = new Server(new WebSite(bench, context), given.GetValue(port));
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
}
