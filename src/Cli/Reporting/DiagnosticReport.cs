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
            output.WriteLine(format == DiagnosticFormat.Json ? AsJson(diagnostics, fileCount) : AsSarif(diagnostics));
            return;
        }

        diagnostics.ForEach(output.WriteLine);
        int errors = diagnostics.Count(found => found.Severity == Severity.Error);
        string[] tallies = [.. new[] { (Count: errors, Noun: "error"), (Count: diagnostics.Count - errors, Noun: "warning") }.Where(tally => tally.Count > 0).Select(tally => Words.Count(tally.Count, tally.Noun))];
        output.WriteLine($"Checked {Words.Count(fileCount, "file")}: {(tallies.Length == 0 ? "all is well" : string.Join(", ", tallies))}.");
    }

    private static string Level(Diagnostic found) => found.Severity == Severity.Error ? "error" : "warning";

    private static string AsJson(List<Diagnostic> diagnostics, int fileCount) => Json.Write(json =>
    {
        json.WriteNumber("files", fileCount);
        json.WriteObjects("diagnostics", diagnostics, found =>
        {
            json.WriteString("file", found.Path);
            WriteRange(json, found, "line", "column");
            json.WriteString("severity", Level(found));
            json.WriteString("code", found.Code);
            json.WriteString("message", found.Message);
        });
    });

    private static string AsSarif(List<Diagnostic> diagnostics) => Json.Write(json =>
    {
        json.WriteString("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
        json.WriteString("version", "2.1.0");
        json.WriteObjects("runs", [diagnostics], run =>
        {
            json.WriteObject("tool", () => json.WriteObject("driver", () =>
            {
                json.WriteString("name", "calang");
                json.WriteString("version", typeof(App).Assembly.GetName().Version!.ToString(3));
                json.WriteObjects("rules", run.Select(found => found.Kind).Distinct().Order(), code =>
                {
                    json.WriteString("id", code.Id());
                    json.WriteString("name", code.ToString());
                });
            }));
            json.WriteString("columnKind", "utf16CodeUnits");
            json.WriteObjects("results", run, found => WriteResult(json, found));
        });
    });

    private static void WriteResult(Utf8JsonWriter json, Diagnostic found)
    {
        json.WriteString("ruleId", found.Code);
        json.WriteString("level", Level(found));

        // In a SARIF message, braces mark placeholders and square brackets links.
        json.WriteObject("message", () => json.WriteString("text", found.Message.Replace("{", "{{").Replace("}", "}}").Replace("[", "\\[").Replace("]", "\\]")));
        json.WriteObjects("locations", [found], _ => json.WriteObject("physicalLocation", () =>
        {
            json.WriteObject("artifactLocation", () => json.WriteString("uri", UriOf(found.Path)));
            json.WriteObject("region", () => WriteRange(json, found, "startLine", "startColumn"));
        }));
    }

    private static void WriteRange(Utf8JsonWriter json, Diagnostic found, string line, string column)
    {
        json.WriteNumber(line, found.Line);
        json.WriteNumber(column, found.Column);
        json.WriteNumber("endLine", found.EndLine);
        json.WriteNumber("endColumn", found.EndColumn);
    }

    private static string UriOf(string path)
    {
        string escaped = string.Join('/', (Path.IsPathRooted(path) ? path : Path.GetRelativePath(".", path)).Split(Path.DirectorySeparatorChar, '/').Select(Uri.EscapeDataString));
        return Path.IsPathRooted(path) ? $"file:///{escaped.TrimStart('/')}" : escaped;
    }
}
