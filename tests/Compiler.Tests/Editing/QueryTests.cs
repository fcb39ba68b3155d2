using CaLang.Editing;

namespace CaLang.Compiler.Tests.Editing;

public class QueryTests
{
    private const string Declared = "state wet, kind: {soil, moss} param rate = 1 up: +y{off}; paint: -> on; stage grow(n) {}\n";

    [Theory]
    [InlineData("‸", "Rule state repeat grow life", "wet up paint on")]
    [InlineData("Rule: ‸", "wet rate up soil on count", "paint grow Rule colourCopy")]
    [InlineData("Rule: # +x{ we‸ }\nRule: # -> on;", "wet", "paint")]
    [InlineData("Rule: # -> ‸\nRule: # -> on;", "paint colourCopy state at", "wet up count grow")]
    [InlineData("Rule: # -> +y{ colour(red) ‸", "paint", "wet")]
    [InlineData("Rule: # -> colour(‸);", "red rate mix", "paint colourCopy")]
    [InlineData("Rule: # -> on [‸", "rate", "paint")]
    [InlineData("Rule: # -> state(‸", "wet kind selected", "rate on")]
    [InlineData("Rule: # -> state(kind, ‸", "moss", "paint")]
    [InlineData("Rule: # -> on % ‸", "Rule", "paint")]
    [InlineData("Rule: # sphere(‸", "shell and", "paint")]
    [InlineData("Rule: colour.‸", "h r", "wet")]
    [InlineData("repeat 3 ‸", "until", "wet")]
    [InlineData("repeat 3 until ‸", "stable edge", "until")]
    [InlineData("repeat 3 { ‸ }", "Rule grow", "param on")]
    [InlineData("param b = 2 * ‸", "rate", "Rule")]
    [InlineData("param b = 2\nRu‸", "Rule", "rate")]
    [InlineData("state b: ‸", "int bool", "wet")]
    [InlineData("grid 1, 2, 3 ‸", "wrap Rule", "rate")]
    [InlineData("m(a, b): a + ‸", "a b wet", "n")]
    [InlineData("m(a): a +\nk(c): ‸", "c", "a")]
    [InlineData("stage s(r) { for d in {+x, -x} { Rule: ‸ \n near: on; } }", "r d near", "n")]
    [InlineData("for d in sides { near: on; } Rule: ‸", "wet", "d near")]
    [InlineData("use \"lib.ca\" use \"lib.ca\" Rule: ‸", "shared", "_hidden")]
    [InlineData("state ‸", "", "wet Rule")]
    [InlineData("Rule: // ‸", "", "wet")]
    [InlineData("life(\"B‸", "", "wet")]
    [InlineData("where wet { ‸ }", "Rule where grow", "state wet")]
    [InlineData("where ‸", "wet sky", "Rule")]
    [InlineData("stage s { ‸ }", "state skin where", "param")]
    [InlineData("stage s { state own where on { Rule: ‸ } }", "own", "Rule")]
    [InlineData("stage s(a = 1 in 0..rate, b = ‸", "rate a", "Rule")]
    [InlineData("stage s(a = 1, ‸", "", "rate a")]
    [InlineData("stage s(a = 1, b = 2, c = 3) {} s(0, c: 1, ‸", "b: rate", "a: c:")]
    [InlineData("stage s(a = 1) {} s(a: ‸", "rate", "a: Rule")]
    [InlineData("use std.effects ‸", "moss rust", "_spread")]
    public void Completion_offers_what_belongs(string marked, string offered, string withheld)
    {
        var cursor = new Cursor(Declared + marked, "shared: on; _hidden: on;");
        HashSet<string> words = [.. Completion.At(cursor.Outline, cursor.Offset).Select(completion => completion.Word)];
        Assert.Superset(offered.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet(), words);
        Assert.Empty(words.Intersect(withheld.Split(' ')));
    }

    [Theory]
    [InlineData("Rule: # -> o‸ff;", "off", "Switches the cell off, clearing its colour, material channels and states.")]
    [InlineData("Rule: o‸ff # ->", "off", "The cell is off.")]
    [InlineData("param pow = 1 Rule: p‸ow(2, ", "pow(a, b)", "a to the power b.")]
    [InlineData("// Not this.\n\n// One.\n// Two.\nstage s(a) {}\n‸s(1);", "stage s(a)", "One.\nTwo.")]
    [InlineData("// All.\nparam a = 1 // Own.\nparam b = ‸a", "param a = 1", "Own.")]
    [InlineData("param a = 1 // Own.\nparam ‸b = a", "param b = a", "")]
    [InlineData("// Moss.\n// calang run moss.ca\nstate ‸k: {a, b}", "state k: {a, b}", "")]
    [InlineData("use \"lib.ca\" use std.nothing Rule: ‸up # -> on;", "up: +y{off};", "Open above.")]
    [InlineData("for d in {+x} { Rule: ‸d{on} # -> on; }", "d", "The variable of a for.")]
    [InlineData("state moss, k: {soil, moss} Rule: k == ‸moss # -> on;", "moss", "One of {soil, moss}.")]
    [InlineData("// Wet.\nstate s\nstage s(\n a = 1 in 0..2, // Much.\n b\n) {}\n‸s(1, 2);",
        "stage s(a = 1 in 0..2, b)", "Wet.\n`a`: Much.")]
    [InlineData("stage s(\n a = 1 in 0..2 // Much.\n) {}\ns(‸a: 1);", "a = 1 in 0..2", "Much.")]
    [InlineData("m(a = 1): ‸a; // Not this.", "a = 1", "A parameter.")]
    public void Hover_explains_a_name(string marked, string code, string text)
    {
        var cursor = new Cursor(marked, "// Open above.\r\nup: +y{off};");
        Assert.Equal(new Help(code, text), Help.For(cursor.Name.Symbol, cursor.Analysis));
    }

    [Theory]
    [InlineData("Rule: count(ball(2), +y{‸", "count(shape, condition)", 1)]
    [InlineData("Rule: count(ball(‸), on)", "ball(r)", 0)]
    [InlineData("Rule: # -> colour(0, ‸", "colour(r, g, b)", 1)]
    [InlineData("Rule: # -> colour(‸0, 0, 0, 1, 1, 1);", "colour(r, g, b, r2, g2, b2)", 0)]
    [InlineData("Rule: # -> colour(*, ‸", "colour(+, r, g, b)", 1)]
    [InlineData("Rule: hash(1, 2, 3, ‸", "hash(a, …)", 1)]
    [InlineData("m(a, b): on; Rule: m({1, 2, ‸", "m(a, b)", 0)]
    [InlineData("grow(‸", "grow(n)", 0)]
    [InlineData("later(‸ ; stage later(a) {}", "later(a)", 0)]
    [InlineData("use \"lib.ca\" first { cave(1, ‸ }", "cave(r, c)", 1)]
    [InlineData("use \"lib.ca\" cave(1, ‸", "cave(r, c)", 1)]
    [InlineData("life(‸", "life(\"B3/S23\")", 0)]
    [InlineData("Rule: abs(1) ‸", null, null)]
    [InlineData("stage s(c = rgb(1, 0, 0), t = \"a, b\", n = 1 in 0..2) {} s(n: ‸", "s(c = rgb(1, 0, 0), t = \"a, b\", n = 1 in 0..2)", 2)]
    public void Signature_help_finds_the_form_and_the_argument(string marked, string? form, int? parameter)
    {
        var cursor = new Cursor(Declared + marked, "stage cave(r, c) {}");
        var call = Signature.At(cursor.Outline, cursor.Offset);
        Assert.Equal((form, parameter), (call?.Forms[call.Likeliest], call?.ParameterIn(form!)));
    }

    [Fact]
    public void A_default_keeps_its_commas() => Assert.Equal(
        ["c = rgb(1, max(0, 1), 0)", "t = \"a, (b\"", "n"], Signature.ParametersOf("s(c = rgb(1, max(0, 1), 0), t = \"a, (b\", n)"));

    [Theory]
    [InlineData("use std.effects ‸moss();", "stage moss(")]
    [InlineData("use std.effects Rule: ‸moss # -> off;", "state moss")]
    [InlineData("use std.effects moss(‸amount: 1);", "amount = ")]
    public void An_effect_leads_to_its_source(string marked, string line)
    {
        var cursor = new Cursor(marked);
        Text.SourceSpan declared = cursor.Analysis.DefinitionAt(cursor.Offset)!;
        Assert.Equal("std.effects", declared.Source.Path);
        Assert.StartsWith(line, declared.Source.Line(declared.Line).ToString().Trim(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("param c = \"#4a7f2c\" param d = \"#f00\" image red = \"red\"", "\"#4a7f2c\" \"#ff0000\"")]
    [InlineData("state blue Rule: blue colour(teal) # -> ", "\"#008080\"")]
    [InlineData("Rule: colour(1, 0, 0, 0.1, 0.1, 0.1) # -> colourHSV(0.5, 1, 1, 1.5, 0, 1);", "\"#ff0000\" \"#00ffff\" \"#ffffff\"")]
    [InlineData("m: -> color(%, 0, 0, 1, 0.5, 0.5, 0.5) colour(+, 1, 0, 0) colour(1, 0, 0.5 * 2);", "\"#0000ff\"")]
    public void Colours_get_swatches(string text, string colours) =>
        Assert.Equal(colours, string.Join(' ', Swatch.In(new Cursor(text).Outline).Select(swatch => Swatch.Write(swatch.Rgb, null))));

    [Fact]
    public void A_name_keeps_its_meaning_while_the_rest_of_the_file_is_typed()
    {
        string whole = File.ReadAllText(Repository.PathOf("tests/Compiler.Tests/everything.ca"));
        List<NameUse> names = new Cursor(whole).Outline.Names;
        Assert.InRange(names.Count, 70, 200);
        Assert.All(names, name =>
        {
            // The bracket tells a call from a plain name.
            var cursor = new Cursor(whole[..(name.Span.End + 1)].Insert(name.Span.Start, "‸"));
            if (name.Symbol.Declared != name.Span)
                Assert.Equal(Occurrences.IdentityOf(name.Symbol), Occurrences.IdentityOf(cursor.Name.Symbol));
        });
    }

    [Fact]
    public void Every_query_answers_within_the_text_however_it_is_damaged()
    {
        string whole = File.ReadAllText(Repository.PathOf("tests/Compiler.Tests/everything.ca"));
        var random = new Random(1);
        for (int offset = 0; offset < whole.Length; offset += 3)
        {
            string rest = random.Next(2) == 0 ? "" : whole[random.Next(whole.Length)..];
            var cursor = new Cursor($"{whole[..offset]}‸{rest}");
            Assert.Distinct(Completion.At(cursor.Outline, offset).Select(completion => completion.Word));
            Assert.InRange(Signature.At(cursor.Outline, offset)?.Argument ?? 0, 0, offset);
            Assert.All(cursor.Outline.Names, name => Assert.NotEmpty(Help.For(name.Symbol, cursor.Analysis).Code));
            Assert.All(Swatch.In(cursor.Outline), swatch => Assert.NotEmpty(swatch.Span.Text));
            Assert.All(cursor.Analysis.Diagnostics(), each => Assert.InRange(each.Shown.End, each.Shown.Start, offset + rest.Length));
        }
    }
}
