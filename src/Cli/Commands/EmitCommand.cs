using System.CommandLine;
using System.Text;
using CaLang.Cli.Arguments;
using CaLang.Geometry.Export;
using CaLang.Ir;

namespace CaLang.Cli.Commands;

/// <summary><c>calang emit</c>.</summary>
internal sealed class EmitCommand : ICommand
{
    private readonly Argument<string[]> paths = Options.Paths("RULES.ca[:N]", "Rule files, in order.");
    private readonly Option<Target?> target = Options.Choice<Target>("--target", "What to write.");
    private readonly Option<string> folder = Options.Text("--output", "DIR", "The folder to write into. Without one, the IR is printed.", "-o");
    private readonly RuleArguments rules = new();

    private enum Target { Ir }

    public void Define(Command command)
    {
        target.Required = true;
        command.Add(paths);
        command.AddAll(target, folder);
        rules.AddTo(command);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        (List<RuleFile> files, string? model) = rules.Sort(given.GetRequiredValue(paths), given);
        if (model is not null)
            throw new UsageException($"emit takes only rule files, and '{model}' does not end in .ca.");
        if (rules.Compile(files, null, given, terminal) is not { } program)
            return ExitCode.BadInput;

        string text = IrPrinter.Print(program.Ir);
        if (given.GetValue(folder) is not { } destination)
        {
            terminal.Out.Write(Terminal.Printable(text));
            return ExitCode.Success;
        }

        string path = Path.Combine(Directory.CreateDirectory(destination).FullName, Path.GetFileNameWithoutExtension(files[^1].Path) + ".ir");
        InputGuard.Check([path], program.SourceFiles);
        using var output = new OutputSet();
        output.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        output.Commit();
        return ExitCode.Success;
    }
}
