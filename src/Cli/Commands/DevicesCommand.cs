using System.CommandLine;
using CaLang.Geometry.Inspecting;

namespace CaLang.Cli.Commands;

/// <summary><c>calang devices</c>.</summary>
internal sealed class DevicesCommand : ICommand
{
    public void Define(Command command)
    {
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        Hardware.Describe(terminal.Cancellation).ForEach(line => terminal.Out.WriteLine(Terminal.Printable(line)));
        return ExitCode.Success;
    }
}
