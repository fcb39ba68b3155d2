using System.CommandLine;

namespace CaLang.Cli.Commands;

/// <summary>One of the tool's commands.</summary>
internal interface ICommand
{
    /// <summary>Adds its arguments and options.</summary>
    void Define(Command command);

    ExitCode Run(ParseResult given, Terminal terminal);
}
