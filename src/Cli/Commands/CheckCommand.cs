using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Diagnostics;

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
        command.Add(format);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        var diagnostics = new List<Diagnostic>();
        var seen = new HashSet<string>();
        List<string> files = RuleFiles.Under(given.GetRequiredValue(paths));
        foreach (string file in files)
        {
            terminal.Cancellation.ThrowIfCancellationRequested();

            // A file that several use is reported once.
            diagnostics.AddRange(Check(file)
                .Where(found => seen.Add($"{Path.GetFullPath(found.Path)} {found.Line} {found.Column} {found.Code}")));
        }

        DiagnosticReport.Write(terminal.Out, given.GetValue(format) ?? DiagnosticFormat.Text, diagnostics, files.Count);
        return diagnostics.Exists(found => found.Severity == Severity.Error) ? ExitCode.BadInput : ExitCode.Success;
    }

    private static IReadOnlyList<Diagnostic> Check(string file)
    {
        try
        {
            return new Compilation([new RuleFile(file)]).Diagnostics;
        }
        catch (InputException fault)
        {
            return [Diagnostic.Unreadable(file, fault)];
        }
    }
}
