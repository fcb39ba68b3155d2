using System.Text.Json.Nodes;
using CaLang.Cli.Reporting;
using CaLang.Diagnostics;
using CaLang.Text;

namespace CaLang.Cli.Tests;

public class SarifTests
{
    [Fact]
    public void A_result_has_its_file_as_a_uri_and_its_region()
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("a b/é#%41.ca", "\nRule: mos # -> on;");
        JsonNode place = RunOf(Tool.Run("check", file, "--format", "sarif").Out)["results"]![0]!["locations"]![0]!["physicalLocation"]!;
        string uri = (string)place["artifactLocation"]!["uri"]!;
        Assert.EndsWith("/a%20b/%C3%A9%23%2541.ca", uri);
        Assert.Equal(file, new Uri(uri).LocalPath);
        Assert.Equal("""{"startLine":2,"startColumn":7,"endLine":2,"endColumn":10}""", place["region"]!.ToJsonString());
    }

    [Theory]
    [InlineData("one of {a, b}", "one of {{a, b}}")]
    [InlineData("This '[' is never closed.", "This '[' is never closed.")]
    [InlineData(@"no file a\[1](2)", @"no file a\\\[1\](2)")]
    public void A_message_holds_no_placeholder_or_link(string message, string written) =>
        Assert.Equal(written, (string?)RunOf(DiagnosticCode.WrongType, message)["results"]![0]!["message"]!["text"]);

    [Fact]
    public void Every_rule_is_described() => Assert.All(Enum.GetValues<DiagnosticCode>(), code =>
    {
        JsonNode rule = RunOf(code, "")["tool"]!["driver"]!["rules"]![0]!;
        Assert.All(["shortDescription", "fullDescription", "help"], part => Assert.Matches(@"^\S.*\.$", (string?)rule[part]!["text"]));
    });

    private static JsonNode RunOf(DiagnosticCode code, string message) =>
        RunOf(SarifReport.Write([new Diagnostic(code, new SourceSpan(new SourceText("a.ca", ""), 0, 0), message)]));

    private static JsonNode RunOf(string sarif) => JsonNode.Parse(sarif)!["runs"]![0]!;
}
