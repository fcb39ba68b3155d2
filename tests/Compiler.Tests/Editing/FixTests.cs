using CaLang.Binding;
using CaLang.Diagnostics;
using CaLang.Editing;
using CaLang.Text;

namespace CaLang.Compiler.Tests.Editing;

public class FixTests
{
    [Theory]
    [InlineData("state moss Rule: mos # -> state(moss, 1);", "state moss Rule: moss # -> state(moss, 1);")]
    [InlineData("Rule: # -> colur(1, 0, 0);", "Rule: # -> colour(1, 0, 0);")]
    [InlineData("Rule: # -> colour(\"ornage\");", "Rule: # -> colour(\"orange\");")]
    [InlineData("Rule: # sphere(ful, or, 2, on) -> off;", "Rule: # sphere(full, or, 2, on) -> off;")]
    [InlineData("Rul: # -> on;", "Rule: # -> on;")]
    [InlineData("repaet 2 { }", "repeat 2 { }")]
    [InlineData("use std.cave", "use std.caves")]
    [InlineData("repeat 2 until stabel { }", "repeat 2 until stable { }")]
    [InlineData("state a: bol", "state a: bool")]
    [InlineData("grid 4, 4, 4 outside onn", "grid 4, 4, 4 outside on")]
    [InlineData("Rule: # -> on // lit\nRule: # -> off;", "Rule: # -> on; // lit\nRule: # -> off;")]
    [InlineData("resurface", "resurface;")]
    [InlineData("Rule on # -> off;", "Rule: on # -> off;")]
    [InlineData("Rule: # on => off;", "Rule: # on -> off;")]
    [InlineData("Rule: # on - > off;", "Rule: # on -> off;")]
    [InlineData("Rule: posX > –1 # -> off;", "Rule: posX > -1 # -> off;")]
    [InlineData("Rule: # -> colour(“red”);", "Rule: # -> colour(\"red\");")]
    [InlineData("Rule: # -> colour('red');", "Rule: # -> colour(\"red\");")]
    [InlineData("Rule: # -> colour(#4a7f2c);", "Rule: # -> colour(\"#4a7f2c\");")]
    [InlineData("Rule: # -> off [2.5%];", "Rule: # -> off [0.025];")]
    [InlineData("Rule: # x{on} -> off;", "Rule: # +x{on} -> off;", "Rule: # -x{on} -> off;")]
    [InlineData("Rule: # + y{on} -> off;", "Rule: # +y{on} -> off;")]
    [InlineData("state a Rule: # -> a = min(1, 2);", "state a Rule: # -> state(a, min(1, 2));")]
    [InlineData("state a Rule: # -> state(a);", "state a Rule: # -> state(a, 1);")]
    [InlineData("Rule: # -> state(lichen, 1);", "state lichen\nRule: # -> state(lichen, 1);")]
    [InlineData("// Title.\nm: lichen;", "// Title.\nstate lichen\nm: lichen;")]
    [InlineData("// Title.\n\n// About m.\nm: lichen;", "// Title.\n\nstate lichen\n// About m.\nm: lichen;")]
    [InlineData("state a // wet\r\nfirst { m: lichen; }", "state a // wet\r\nstate lichen\r\nfirst { m: lichen; }")]
    [InlineData("state a /* and\n */ m: lichen;", "state a\nstate lichen /* and\n */ m: lichen;")]
    public void A_fix_mends_the_mistake(string text, params string[] mended)
    {
        Analysis analysis = new Cursor(text).Analysis;

        Assert.NotEmpty(ErrorsOf(analysis));
        Assert.All(ErrorsOf(analysis), found => Assert.Equal(mended, Fixes.For(found, analysis).Select(Apply)));
        Assert.All(mended, each => Assert.Empty(ErrorsOf(new Cursor(each).Analysis)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("use \"lib.ca\" // ours\n")]
    public void A_name_from_the_library_brings_its_module(string before)
    {
        Assert.All(StandardLibrary.Modules, module =>
        {
            Entry first = Contents.Of(StandardLibrary.Read(module)!)
                .First(entry => entry.Kind is EntryKind.Stage or EntryKind.Macro && entry.Title[0] != '_');
            string user = first.Kind == EntryKind.Stage ? $"{first.Title}();" : $"m: {first.Title}();";

            string mended = Apply(Assert.Single(FixesFor(before + user)));

            Assert.Equal($"{before}use {module}\n{user}", mended);
            Assert.DoesNotContain(ErrorsOf(new Cursor(mended).Analysis), found => found.Kind == DiagnosticCode.UnknownName);
        });
    }

    [Theory]
    [InlineData("param rd = \"rde\" Rule: # -> colour(rd);")]
    [InlineData("param rde = \"rde\" Rule: # -> colour(rde);")]
    [InlineData("use \"lib.ca\"")]
    [InlineData("use std.nothing")]
    [InlineData("state wet set(s): -> state(s); Rule: # -> set(wet);")]
    [InlineData("Rule: # -> colour(#ff00);")]
    [InlineData("Rule: # -> off [posX * 5%];")]
    public void There_is_none_where_the_mistake_is_elsewhere_or_the_cure_unknown(string text) => Assert.Empty(FixesFor(text, "m: onn;"));

    [Theory]
    [InlineData("Nothing is called 'mos'. Did you mean 'moss'?", 1)]
    [InlineData("A new kind of message about 'where'. Did you mean 'moss'?", 1)]
    [InlineData("Did you mean 'granite'?", 0)]
    [InlineData("Nothing is called 'mos'. Did you mean 'moss'? (In std.caves, line 3, at 'mos'.)", 0)]
    public void A_suggestion_is_taken_only_for_the_word_in_its_span(string message, int fixes)
    {
        Analysis analysis = new Cursor("mos();").Analysis;

        Assert.Equal(fixes, Fixes.For(new Diagnostic(DiagnosticCode.UnknownName, new(analysis.Source, 0, 3), message), analysis).Count());
    }

    [Fact]
    public void In_a_damaged_program_a_respelling_removes_its_word_and_nothing_crashes()
    {
        string sound = File.ReadAllText(Repository.PathOf("tests/Compiler.Tests/everything.ca"));
        int respelt = 0;
        for (int cut = 0; cut < sound.Length; cut += 7)
        {
            Analysis analysis = new Cursor(sound.Remove(cut, 1)).Analysis;
            foreach (Diagnostic found in ErrorsOf(analysis))
            {
                foreach (Fix fix in Fixes.For(found, analysis).Where(_ => found.Message.Contains("Did you mean")))
                {
                    respelt++;
                    Assert.DoesNotContain(
                        ErrorsOf(new Cursor(Apply(fix)).Analysis),
                        left => (left.Span.Start, left.Message) == (found.Span.Start, found.Message));
                }
            }
        }

        Assert.NotEqual(0, respelt);
    }

    private static List<Fix> FixesFor(string text, string library = "")
    {
        Analysis analysis = new Cursor(text, library).Analysis;
        Assert.NotEmpty(ErrorsOf(analysis));
        return [.. ErrorsOf(analysis).SelectMany(found => Fixes.For(found, analysis))];
    }

    private static IEnumerable<Diagnostic> ErrorsOf(Analysis analysis) =>
        analysis.Compilation.Diagnostics.Where(found => found.Severity == Severity.Error);

    private static string Apply(Fix fix)
    {
        (SourceText source, int start, int end) = fix.Place;
        return source.Text[..start] + fix.Text + source.Text[end..];
    }
}
