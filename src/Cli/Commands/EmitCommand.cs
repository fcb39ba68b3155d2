using System.CommandLine;
using System.Text;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Cli.Commands;

/// <summary><c>calang emit</c>.</summary>
internal sealed class EmitCommand : ICommand
{
    private readonly Argument<string[]> paths = Options.Paths("RULES.ca[:N]", "Rule files, in order.");
    private readonly Option<Target?> target =
        Options.Choice<Target>("--target", "What to write: compute shaders with a manifest, or the IR.");
    private readonly Option<string> folder =
        Options.Text("--output", "DIR", "The folder to write into. Without one, the IR is printed.", "-o");
    private readonly Option<int?> resolution =
        Options.Whole("--resolution", 1, Limits.Resolution, "The rules' `resolution`, unless they have a grid. The default is 256.");
    private readonly RuleArguments rules = new();

    private enum Target { Hlsl, Ir }

    public void Define(Command command)
    {
        target.Required = true;
        command.Add(paths);
        command.AddAll(target, folder, resolution, ConfineArgument.Create());
        rules.AddTo(command);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        (List<RuleFile> files, string? model) = rules.Sort(given.GetRequiredValue(paths), given);
        if (model is not null)
            throw new UsageException($"emit takes only rule files, and '{model}' does not end in .ca.");
        (bool isHlsl, string? destination) = (given.GetValue(target) == Target.Hlsl, given.GetValue(folder));
        if (destination is "" || (destination is null && isHlsl))
            throw new UsageException("Name the folder to write into, with -o DIR.");
        CompileOptions options = rules.Read(given, terminal);
        if (DiagnosticReport.Show(new Compilation(files, options), terminal) is not { } compiled)
            return ExitCode.BadInput;
        InputGuard.WarnOfOutsiders(files, options, compiled.SourceFiles, terminal.Warn);
        RuleProgram program = compiled.WithoutModel(given.GetValue(resolution) ?? Limits.UsualResolution);

        IReadOnlyDictionary<string, string> texts = isHlsl
            ? program.ToHlsl()
            : new Dictionary<string, string> { [Path.GetFileNameWithoutExtension(files[^1].Path) + ".ir"] = program.PrintIr() };
        if (destination is null)
        {
            terminal.Out.Write(Terminal.Printable(texts.Values.Single()));
            return ExitCode.Success;
        }

        InputGuard.Check([.. texts.Keys.Select(name => Path.Combine(destination, name))], program.SourceFiles);
        Directory.CreateDirectory(destination);
        OutputSet.Save(texts.Select(file => (Path.Combine(destination, file.Key), Encoding.UTF8.GetBytes(file.Value))));
        return ExitCode.Success;
    }
}
