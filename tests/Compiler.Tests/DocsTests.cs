using System.Text.RegularExpressions;
using CaLang.Binding;
using CaLang.Binding.Builtins;
using CaLang.Diagnostics;

namespace CaLang.Compiler.Tests;

/// <summary>Holds the manual to the compiler.</summary>
public partial class DocsTests
{
    [GeneratedRegex("^```ca\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Sample { get; }

    [GeneratedRegex("""(?:\]\(|src=")(?!https?:|#)([^)"#]+)""")]
    private static partial Regex Link { get; }

    private static IEnumerable<string> Pages =>
        Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"));

    [Fact]
    public void Every_sample_compiles()
    {
        List<string> samples = [.. Pages.SelectMany(page => Sample.Matches(File.ReadAllText(page))).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(samples);
        Assert.All(
            samples,
            sample => Assert.DoesNotContain(Marked.Compile(sample).Diagnostics, found => found.Kind != DiagnosticCode.MissingFile));
    }

    [Fact]
    public void Every_link_leads_somewhere() => Assert.All(
        Pages.SelectMany(page => Link.Matches(File.ReadAllText(page))
            .Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))),
        target => Assert.True(Path.Exists(target), target));

    [Fact]
    public void Every_diagnostic_has_an_entry() => Assert.All(
        Enum.GetValues<DiagnosticCode>(),
        code => Assert.Contains($"| {code.Id()} |", File.ReadAllText(Repository.PathOf("docs/diagnostics.md"))));

    [Fact]
    public void The_list_of_built_ins_is_the_compilers()
    {
        static string Table(string title, IEnumerable<Builtin> builtins) =>
            $"\n## {title}\n\n| written | meaning |\n| --- | --- |\n" + string.Concat(
                builtins.Select(builtin => $"| {string.Join("<br>", builtin.Forms.Select(form => $"`{form}`"))} | {builtin.Summary} |\n"
                    .Replace("and|or", @"and\|or").Replace("full|shell|", @"full\|shell\|")));

        string expected = "# Built-ins\n\n<!-- Written from the compiler's own table by DocsTests. -->\n\n"
            + "Every name that [the language](language.md) provides.\n"
            + Table("Cells", CellBuiltins.All) + Table("The run", RunBuiltins.All.Where(builtin => builtin.Role == BuiltinRole.Value))
            + Table("Surveys", SurveyBuiltins.All) + Table("Colours", ColourTests.All)
            + $"\nThe named colours are {string.Join(", ", NamedColours.Names.Select(name => $"`{name}`"))}.\n"
            + Table("Material channels", FinishBuiltins.Values)
            + Table("Numbers and chance", MathBuiltins.All) + Table("Patterns", PatternBuiltins.All)
            + Table("Shapes", Shapes.All) + Table("Over a shape", Reductions.All)
            + Table("Modifiers", [.. CellModifiers.All, .. ColourModifiers.All, .. FinishBuiltins.Modifiers])
            + Table("Statements", Catalogue.All.Where(builtin => builtin.Role == BuiltinRole.Statement));
        Assert.All(Catalogue.All, builtin => Assert.Contains($"`{builtin.Name}", expected));

        string path = Repository.PathOf("docs/builtins.md");
        if (File.Exists(path) && File.ReadAllText(path) == expected)
            return;
        File.WriteAllText(Path.ChangeExtension(path, ".received.txt"), expected);
        Assert.Fail("docs/builtins.md is out of date. Replace it with docs/builtins.received.txt.");
    }
}
