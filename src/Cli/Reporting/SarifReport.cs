using System.Text.Json;
using System.Text.RegularExpressions;
using CaLang.Diagnostics;

namespace CaLang.Cli.Reporting;

/// <summary>Diagnostics as SARIF 2.1.0 (OASIS), with the descriptions of rules that GitHub's code scanning requires.</summary>
internal static class SarifReport
{
    public static string Write(List<Diagnostic> diagnostics) => Json.Write(json =>
    {
        json.WriteString("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
        json.WriteString("version", "2.1.0");
        json.WriteObjects("runs", [diagnostics], run =>
        {
            json.WriteObject("tool", () => json.WriteObject("driver", () =>
            {
                json.WriteString("name", "calang");
                json.WriteString("version", Product.Version);
                json.WriteObjects(
                    "rules", run.DistinctBy(found => found.Code).OrderBy(found => found.Kind), first => WriteRule(json, first));
            }));
            json.WriteString("columnKind", "utf16CodeUnits");
            json.WriteArray("newlineSequences", ["\r\n", "\r", "\n", "\v", "\u0085", "\u2028", "\u2029"], json.WriteStringValue);
            json.WriteObjects("results", run, found => WriteResult(json, found));
        });
    });

    private static void WriteRule(Utf8JsonWriter json, Diagnostic example)
    {
        string cause = CauseOf(example.Code);
        json.WriteString("id", example.Code);
        json.WriteString("name", example.Kind.ToString());
        WriteMessage(json, "shortDescription", Regex.Match(cause, @"^.*?(\.(?= )|$)").Value);
        WriteMessage(json, "fullDescription", cause);
        WriteMessage(json, "help", cause);
        json.WriteObject("defaultConfiguration", () => json.WriteString("level", DiagnosticReport.Level(example.Severity)));
    }

    // The manual's own entry, without its links, so that the two cannot differ.
    private static string CauseOf(string code)
    {
        using var manual = new StreamReader(typeof(SarifReport).Assembly.GetManifestResourceStream("diagnostics.md")!);
        string entry = Regex.Match(manual.ReadToEnd(), $@"\| {code} \| (.*?) \|").Groups[1].Value;
        return Regex.Replace(entry, @"\[([^\]]*)\]\([^)]*\)", "$1");
    }

    private static void WriteResult(Utf8JsonWriter json, Diagnostic found)
    {
        json.WriteString("ruleId", found.Code);
        json.WriteString("level", DiagnosticReport.Level(found.Severity));
        WriteMessage(json, "message", found.Message);
        json.WriteObjects("locations", [found], _ => json.WriteObject("physicalLocation", () =>
        {
            json.WriteObject("artifactLocation", () => json.WriteString("uri", FileUri.Of(found.Path)));
            json.WriteObject("region", () => DiagnosticReport.WriteRange(json, found, "startLine", "startColumn"));
        }));
    }

    // Braces mark placeholders (3.11.5). Square brackets are escaped only where they could be a link (3.11.6).
    private static void WriteMessage(Utf8JsonWriter json, string name, string text)
    {
        text = text.Replace("{", "{{").Replace("}", "}}");
        if (text.Contains("](", StringComparison.Ordinal))
            text = Regex.Replace(text, @"[\\\[\]]", @"\$0");
        json.WriteObject(name, () => json.WriteString("text", text));
    }
}
