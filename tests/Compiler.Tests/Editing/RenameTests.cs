using CaLang.Editing;
using CaLang.Text;

namespace CaLang.Compiler.Tests.Editing;

public class RenameTests
{
    private const string Library = "state wet param rate = 1 up: +y{off}; soak: -> state(wet, rate);";

    /// <summary>«Guillemets» mark the places that must change.</summary>
    [Theory]
    [InlineData("state «‸a» m(a): a; Rule: m(«a») # -> state(«a», 1); // a", 0)]
    [InlineData("state a m(«a»): «‸a» > 1 | «a» < 0; n(a): a;", 0)]
    [InlineData("m(«‸x»): -«x» > «x»; Rule: m(1) # -x{on} -> off;", 0)]
    [InlineData("for «d» in sides { Rule: # -«‸d»{on} -> «d»{on}; } for d in sides {}", 0)]
    [InlineData("state «‸moss», k: {soil, moss} Rule: «moss» k == moss # -> state(k, moss);", 0)]
    [InlineData("state j: {a, b}, k: {«‸a», c} Rule: j == a k == «a» # -> on;", 0)]
    [InlineData("param «‸noise» = 1 Rule: noise(8) > «noise» # -> on;", 0)]
    [InlineData("param «‸p» = 1 ignore(a): on; Rule: ignore(«p») # -> on;", 0)]
    [InlineData("state «‸skin» skin 2 Rule: «skin» # -> on;", 0)]
    [InlineData("state «‸a» Rule: «a» # «a» + -> on;", 0)]
    [InlineData("use \"lib.ca\" Rule: «‸up»() # -> on;", 1)]
    [InlineData("use \"lib.ca\" state «‸wet» Rule: «wet» # -> soak;", 2)]
    [InlineData("use \"lib.ca\" param «‸rate» = 2 Rule: # -> soak;", 2)]
    [InlineData("state n stage s(«‸n» = 1 in 0..2, m = «n») { repeat «n» {} } s(«n»: 2); s(m: n, «n»: 0);", 0)]
    [InlineData("m(«a» = 1): «a»; Rule: m(«‸a»: 2) > m(«a»: 3) + # -> on;", 0)]
    [InlineData("state a stage s { state «a» where «‸a» { Rule: # -> state(«a», 1); } } stage t { state a } Rule: a # -> on;", 0)]
    [InlineData("state s stage «s» { Rule: # -> state(s, 1); } «‸s»();", 0)]
    public void Every_use_changes_and_nothing_else(string marked, int inLibrary)
    {
        var cursor = new Cursor(marked.Replace("«", "").Replace("»", ""), Library);
        ILookup<bool, SourceSpan> places = Rename.Plan(cursor.Name.Symbol, "fresh", cursor.Analysis, [])
            .ToLookup(place => place.Source == cursor.Analysis.Source);
        string text = places[true].OrderByDescending(place => place.Start)
            .Aggregate(cursor.Analysis.Source.Text, (shown, place) => shown.Insert(place.End, "»").Insert(place.Start, "«"));
        Assert.Equal((marked.Replace("‸", ""), inLibrary), (text, places[false].Count()));
    }

    [Theory]
    [InlineData("Rule: ‸on # -> off;", "a", "built in")]
    [InlineData("state ‸a", "repeat", "cannot be a name")]
    [InlineData("state ‸a", "b c", "cannot be a name")]
    [InlineData("state ‸a", "", "cannot be a name")]
    [InlineData("state ‸a", "selected", "always exists")]
    [InlineData("state ‸a, b", "b", "already a state")]
    [InlineData("param ‸a = 1 Rule: height > a # -> off;", "height", "'height' would mean something else")]
    [InlineData("state b unused(‸a): a > b;", "b", "'b' would mean something else")]
    [InlineData("m(‸a): count(moore, a > 0 +x on) > f(-x); f(d): if(d{on}, 1, 0); Rule: m(1) # -> off;", "x", "line 1")]
    [InlineData("use \"lib.ca\" state ‸a", "wet", "would mean something else")]
    [InlineData("use \"lib.ca\" param ‸a = 1", "rate", "would mean something else")]
    [InlineData("use \"lib.ca\" Rule: ‸up # -> on;", "_up", "Nothing is called '_up'")]
    public void A_rename_that_would_change_the_meaning_is_refused(string marked, string name, string reason)
    {
        var cursor = new Cursor(marked, Library);
        Assert.Contains(reason, Assert.Throws<InputException>(() => Rename.Plan(cursor.Name.Symbol, name, cursor.Analysis, [])).Message);
    }
}
