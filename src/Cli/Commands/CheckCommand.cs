using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Diagnostics;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Cli.Commands;

/// <summary><c>calang check</c>. Each file is checked as a run of its own.</summary>
internal sealed class CheckCommand : ICommand
{
    private readonly Argument<string[]> paths = Options.Paths("FILE_OR_FOLDER", "Rule files, and folders to search for them.");
    private readonly Option<DiagnosticFormat?> format =
        Options.Choice<DiagnosticFormat>("--format", "How to print the diagnostics. The default is text.");

    public void Define(Command command)
    {
        command.Add(paths);
        command.AddAll(format, ConfineArgument.Create());
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        var diagnostics = new List<Diagnostic>();
        var seen = new HashSet<string>();
        var options = new CompileOptions { ConfinedTo = given.ConfinedTo() };
        List<string> files = RuleFiles.Under(given.GetRequiredValue(paths));
        foreach (string file in files)
        {
            terminal.Cancellation.ThrowIfCancellationRequested();

            // A file that several use is reported once.
            diagnostics.AddRange(Check(file, options, terminal)
                .Where(found => seen.Add($"{Path.GetFullPath(found.Path)} {found.Line} {found.Column} {found.Code}")));
        }

        DiagnosticReport.Write(terminal.Out, given.GetValue(format) ?? DiagnosticFormat.Text, diagnostics, files.Count);
        return diagnostics.Exists(found => found.Severity == Severity.Error) ? ExitCode.BadInput : ExitCode.Success;
    }

    private static IReadOnlyList<Diagnostic> Check(string file, CompileOptions options, Terminal terminal)
    {
        try
        {
            var compilation = new Compilation([new RuleFile(file)], options);
            if (compilation.Program is { } program)
                InputGuard.WarnOfOutsiders([new RuleFile(file)], options, program.SourceFiles, terminal.Warn);
            return compilation.Diagnostics;
        }
        catch (InputException fault)
        {
            return [Diagnostic.Unreadable(file, fault)];
        }
    }
}
