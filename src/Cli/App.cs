using System.CommandLine;
using System.CommandLine.Invocation;
using CaLang.Cli.Commands;

namespace CaLang.Cli;

/// <summary>Picks the command, and turns whatever stops it into a message and an exit code.</summary>
internal static class App
{
    private static readonly (string Name, string Summary, Func<ICommand> Create)[] Commands =
    [
        ("run", "Run effects or rules on a model, or on their own grid, and save the result.", () => new RunCommand(hasRules: true)),
        ("effects", "List the ready-made effects, or one's params, or write one out.", () => new EffectsCommand()),
        ("convert", "Voxelise a model and save it: a run with no rules.", () => new RunCommand(hasRules: false)),
        ("view", "Watch rules at work in a browser, and rerun them on every save.", () => new ViewCommand()),
        ("check", "Report every mistake in rule files.", () => new CheckCommand()),
        ("fmt", "Lay out rule files in the standard way.", () => new FmtCommand()),
        ("lsp", "Serve an editor through the Language Server Protocol.", () => new LspCommand()),
        ("emit", "Write what rules compile to.", () => new EmitCommand()),
        ("search", "Run rules over many values of their params, and sort the results.", () => new SearchCommand()),
        ("evolve", "Find a rule that turns one model into another.", () => new EvolveCommand()),
        ("tile", "Cover a terrain with texture tiles, chosen by an automaton and by height.", () => new TileCommand()),
        ("devices", "List the processor, GPUs and shader compiler that were found.", () => new DevicesCommand()),
        ("examples", "List the bundled examples, or write one out.", () => new ExamplesCommand()),
    ];

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return Dispatch(arguments, terminal);
        }
        catch (Exception fault) when (Environment.GetEnvironmentVariable("CALANG_TRACE") is null)
        {
            (ExitCode code, string message) = Faults.Explain(fault);
            return (int)terminal.Fail(code, message);
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("CaLang runs voxel cellular automata on 3D models.");
        foreach ((string name, string summary, Func<ICommand> create) in Commands)
        {
            var definition = new Command(name, summary);
            root.Add(definition);

            // Only a command that is named is set up, which keeps `check` quick to start.
            if (!arguments.Contains(name))
                continue;
            ICommand command = create();
            command.Define(definition);
            definition.SetAction(given => (int)command.Run(given, terminal));
        }

        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
            throw new UsageException(Explain(parsed));
        int code = parsed.Invoke(
            new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        return arguments.Length == 0 ? (int)ExitCode.BadUsage : code;
    }

    private static string Explain(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens is [var unknown, ..])
            return $"There is no command '{unknown}'.{Diagnostics.Spelling.Suggest(unknown, Commands.Select(each => each.Name))}"
                + " See calang --help.";
        return $"{string.Join(' ', parsed.Errors.Select(error => error.Message))}"
            + $" See calang {(command is RootCommand ? "" : command.Name + " ")}--help.";
    }
}
