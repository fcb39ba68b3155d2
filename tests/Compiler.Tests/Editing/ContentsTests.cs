using CaLang.Editing;
using CaLang.Text;

namespace CaLang.Compiler.Tests.Editing;

public class ContentsTests
{
    [Theory]
    [InlineData("state a, k: {soil, moss}, n: int", "State a, State k|{soil, moss} [Member soil, Member moss], State n|int")]
    [InlineData("param rate = 2 *\n  0.4 // why", "Param rate|2 * 0.4")]
    [InlineData("up: +y{off}; paint(c, d): -> colour(c); state: on;", "Macro up, Macro paint|(c, d), Macro state")]
    [InlineData("table t(2, 1) = [1, 2]", "Table t|(2, 1)")]
    [InlineData("image i = \"i.png\" input o = \"o.obj\"", "Image i|\"i.png\", Input o|\"o.obj\"")]
    [InlineData("stage s(n) { near: on; repeat n\nuntil stable { stage t {} } }",
        "Stage s|(n) [Macro near, Block repeat n until stable [Stage t]]")]
    [InlineData("for d in {+x, -x} { tangent{ first { m: on; } } }", "Block for d in {+x, -x} [Block tangent [Block first [Macro m]]]")]
    [InlineData("use std.caves grid 4, 4, 4 Rule: # -> on; resurface; life(\"B3/S23\");", "")]
    [InlineData("param a =;\nm(b): +x{;\ngrow(1,;\nstage s { k: on;", "Param a, Macro m, Stage s [Macro k]")]
    [InlineData("stage s(n = 1) { state k where +y{on} k { m: on; } }", "Stage s|(n = 1) [State k, Block where +y{on} k [Macro m]]")]
    public void The_contents_are_the_declarations_and_blocks(string text, string expected) => Assert.Equal(expected, Show(Of(text)));

    [Fact]
    public void An_entry_covers_its_own_part_of_a_statement() => Assert.Equal(
        [("a: int", "a"), ("b", "b"), ("stage s {\n}", "s"), ("repeat 2  {}", "repeat 2")],
        Of("state a: int, b\nstage s {\n} repeat 2  {}").Select(entry => (entry.Whole.Text, entry.Head.Text)));

    [Fact]
    public void A_long_value_is_cut_short() =>
        Assert.Matches(@"^1 \+ .{56}…$", Of($"param a = 1{string.Concat(Enumerable.Repeat(" + 1", 99))}").Single().Detail);

    // Editors refuse a whole outline if one title is empty or lies outside its entry.
    [Fact]
    public void However_a_file_is_cut_its_entries_nest()
    {
        string sound = File.ReadAllText(Repository.PathOf("tests/Compiler.Tests/everything.ca"));
        Assert.NotEmpty(Of(sound));
        for (int cut = 0; cut < sound.Length; cut += 3)
        {
            AssertWithin(0, cut, Of(sound[..cut]));
            AssertWithin(0, sound.Length - 1, Of(sound.Remove(cut, 1)));
        }

        static void AssertWithin(int start, int end, List<Entry> entries) => Assert.All(entries, entry =>
        {
            int[] places = [start, entry.Whole.Start, entry.Head.Start, entry.Head.End, entry.Whole.End, end];
            Assert.Equal(places.Order(), places);
            Assert.NotEmpty(entry.Title.Trim());
            AssertWithin(entry.Whole.Start, entry.Whole.End, entry.Inside);
        });
    }

    private static List<Entry> Of(string text) => Contents.Of(new SourceText("rules.ca", text));

    private static string Show(List<Entry> entries) => string.Join(", ", entries.Select(entry =>
        $"{entry.Kind} {entry.Title}{(entry.Detail == "" ? "" : "|")}{entry.Detail}"
        + (entry.Inside is [] ? "" : $" [{Show(entry.Inside)}]")));
}
