using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Cli.LanguageServer;

namespace CaLang.Cli.Commands;

/// <summary><c>calang lsp</c>.</summary>
internal sealed class LspCommand : ICommand
{
    public void Define(Command command) =>
        command.Add(Options.Flag("--stdio", "Talk on standard input and output, as it always does. Some editors pass this."));

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        if (!Console.IsInputRedirected)
            terminal.Warn("This command is for an editor to start. Ctrl+C ends it.");
        using var server = new Server(Console.OpenStandardInput(), Console.OpenStandardOutput(), terminal.Error);
        return server.Run(terminal.Cancellation) ? ExitCode.Success : ExitCode.BadInput;
    }
}
