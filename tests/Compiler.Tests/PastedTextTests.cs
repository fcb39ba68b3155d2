using CaLang.Compiler.Tests.Editing;
using CaLang.Diagnostics;
using CaLang.Editing;
using CaLang.Ir;
using CaLang.Text;

namespace CaLang.Compiler.Tests;

/// <summary>Rules that have been through a word processor, a web page or another language.</summary>
public sealed class PastedTextTests
{
    public static TheoryData<string> LineEnds => ["\r", "\v", "\u0085", "\u2028", "\u2029"];

    [Theory]
    [MemberData(nameof(LineEnds), DisableDiscoveryEnumeration = true)]
    public void Every_line_end_acts_as_a_line_feed(string end)
    {
        const string Sound = "// Fill it.\nrepeat 2 {\nRule: any # // all\n-> on;\n\n\n}\r\n";
        const string Unsound = "// Two slips.\nRule: # -> on\nRule:\n  typo # -> off;";
        static IEnumerable<(string, int, int)> Places(string text) =>
            Marked.Compile(text).Diagnostics.Select(found => (found.Code, found.Line, found.Column));
        string Pasted(string text) => text[..^1].Replace("\n", end) + text[^1];

        Assert.Equal(IrPrinter.Print(RuleProgram.Parse(Sound).Ir), IrPrinter.Print(RuleProgram.Parse(Pasted(Sound)).Ir));
        Assert.Equal([("CA0103", 2, 14), ("CA0201", 4, 3)], Places(Pasted(Unsound)));
        Assert.Equal(
            $"// Fill it.{end}repeat 2 {{{end}    Rule: any # // all{end}        -> on;{end}{end}}}",
            RuleFormatter.Format(Pasted(Sound)).TrimEnd());
    }

    // The protocol's lines end only at CR and LF, and an edit that counted others would land in the wrong place.
    [Fact]
    public void An_editor_counts_only_the_usual_line_ends()
    {
        var source = new SourceText("a.ca", "a\u2028b\r\nc\vd");
        Assert.Equal(((4, 1), (2, 3)), (source.Locate(7), source.InEditors.Locate(7)));
        Assert.Equal((7, 7), (source.OffsetOf(4, 1), source.InEditors.OffsetOf(2, 3)));
    }

    [Theory]
    [InlineData("Rule: # -> o«\u00AD»ff;", "U+00AD, a soft hyphen. Delete it", "Rule: # -> off;")]
    [InlineData("Rule: # -> «\u202E»off;", "invisible character here: U+202E", "Rule: # -> off;")]
    [InlineData("Rule: # -> off«；»", "(U+FF1B) means nothing here. Type ';'", "Rule: # -> off;")]
    [InlineData("Rule: posX «≥» 2 # -> off;", "Type '>='", "Rule: posX >= 2 # -> off;")]
    [InlineData("Rule: on«\u205F»on # -> off;", "unusual space U+205F", "Rule: on on # -> off;")]
    public void A_stray_character_is_named_and_mended(string marked, string advice, string mended)
    {
        Assert.Contains(advice, Marked.AssertDiagnostics(marked, "CA0101"));
        Analysis analysis = new Cursor(marked.Replace("«", "").Replace("»", "")).Analysis;
        (_, (SourceText source, int start, int end), string text) = Fixes.For(analysis.Compilation.Diagnostics[0], analysis).Single();
        Assert.Equal(mended, source.Text[..start] + text + source.Text[end..]);
    }

    [Theory]
    [InlineData("Rule: «lerp»(0, 9, height) > 1 # -> off;", "CA0201", "write mix(a, b, t).")]
    [InlineData("Rule: «tan(posX)» > 1 # -> off;", "CA0302", "write sin(a) / cos(a).")]
    [InlineData("Rule: «ripple»(posX, 2) > 1 # -> off;", "CA0201", "write a macro: ripple(a, b): …;")]
    [InlineData("Rule: «kelp»(1) # -> off;", "CA0201", "declare it: state kelp")]
    [InlineData("Rule: # -> «varnish»();", "CA0201", "write a macro: varnish(): -> …;")]
    [InlineData("«polish»(3);", "CA0201", "write: stage polish(a) { … }")]
    [InlineData("state kelp Rule: «ke\u034Flp» # -> state(kelp, 1);", "CA0201", "'ke<U+034F>lp'. Did you mean 'kelp'?")]
    public void An_unknown_name_gets_advice_that_fits_its_use(string marked, string code, string advice) =>
        Assert.EndsWith(advice, Marked.AssertDiagnostics(marked, code));

    [Theory]
    [InlineData("use \"lib.ca\"", "Rule: # -> off;", "The rules of lib.ca do not run")]
    [InlineData("use \"lib.ca\" Rule: # -> on;", "bare: +y{off}; repeat 2 { Rule: # -> off; }", "The rules of lib.ca do not run")]
    [InlineData("grid 4, 4, 4 use \"lib.ca\"", "stage wear { Rule: # -> off; }", "call a stage, such as wear();")]
    [InlineData("use \"lib.ca\" Rule: bare # -> off;", "bare: +y{off}; Rule: # -> off;", null)]
    [InlineData("use \"lib.ca\" covered: +y{on};", "bare: +y{off};", null)]
    public void A_use_that_runs_nothing_is_a_warning(string text, string library, string? warning)
    {
        Compilation compilation = new Cursor(text, library).Analysis.Compilation;
        Assert.NotNull(compilation.Program);
        Assert.Equal(warning is null ? [] : [DiagnosticCode.IdleUse], compilation.Diagnostics.Select(found => found.Kind));
        Assert.All(compilation.Diagnostics, found => Assert.Contains(warning!, found.Message));
    }

    // Reading ahead to the end at every sign, this takes minutes.
    [Fact]
    public void A_very_long_sum_is_added_up() => Assert.Contains(
        "= 25000", IrPrinter.Print(RuleProgram.Parse($"Rule: # -> state(0{string.Concat(Enumerable.Repeat(" + 3 - 2", 25_000))});").Ir));
}
