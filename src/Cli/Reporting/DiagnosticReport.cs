using System.Text.Json;
using CaLang.Diagnostics;

namespace CaLang.Cli.Reporting;

internal enum DiagnosticFormat { Text, Json, Sarif }

/// <summary>Prints what <c>check</c> found: for people, for scripts, or as SARIF 2.1.0 for code-scanning services.</summary>
internal static class DiagnosticReport
{
    public static void Write(TextWriter output, DiagnosticFormat format, List<Diagnostic> diagnostics, int fileCount)
    {
        if (format != DiagnosticFormat.Text)
        {
            output.WriteLine(format == DiagnosticFormat.Json ? AsJson(diagnostics, fileCount) : SarifReport.Write(diagnostics));
            return;
        }

        diagnostics.ForEach(output.WriteLine);
        int errors = diagnostics.Count(found => found.Severity == Severity.Error);
        string[] tallies =
            [.. new[] { (Count: errors, Noun: "error"), (Count: diagnostics.Count - errors, Noun: "warning") }
                .Where(tally => tally.Count > 0).Select(tally => Words.Count(tally.Count, tally.Noun))];
        output.WriteLine(
            $"Checked {Words.Count(fileCount, "file")}: {(tallies.Length == 0 ? "all is well" : string.Join(", ", tallies))}.");
    }

    /// <summary>For a command that will use the rules: prints each diagnostic, and gives the program if none is an error.</summary>
    public static RuleProgram? Show(Compilation compilation, Terminal terminal)
    {
        foreach (Diagnostic diagnostic in compilation.Diagnostics)
            terminal.Error.WriteLine(diagnostic);
        return compilation.Program;
    }

    public static string Level(Severity severity) => severity == Severity.Error ? "error" : "warning";

    private static string AsJson(List<Diagnostic> diagnostics, int fileCount) => Json.Write(json =>
    {
        json.WriteNumber("files", fileCount);
        json.WriteObjects("diagnostics", diagnostics, found =>
        {
            json.WriteString("file", found.Path);
            WriteRange(json, found, "line", "column");
            json.WriteString("severity", Level(found.Severity));
            json.WriteString("code", found.Code);
            json.WriteString("message", found.Message);
        });
    });

    public static void WriteRange(Utf8JsonWriter json, Diagnostic found, string line, string column)
    {
        json.WriteNumber(line, found.Line);
        json.WriteNumber(column, found.Column);
        json.WriteNumber("endLine", found.EndLine);
        json.WriteNumber("endColumn", found.EndColumn);
    }
}
