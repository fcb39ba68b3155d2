using CaLang.Diagnostics;

namespace CaLang.Compiler.Tests;

public class DiagnosticTests
{
    [Theory]
    [InlineData("Rule: # -> on «@»;", "CA0101", "'@'")]
    [InlineData("Rule: # posX «^» 2 > 1 -> on;", "CA0101", "pow(a, b)")]
    [InlineData("«Rul»: # -> on;", "CA0102", "Did you mean 'Rule'?")]
    [InlineData("Rule: 1 < posX «<» 5 # -> on;", "CA0102", "do not chain")]
    [InlineData("Rule: # -> colour(«#»ff0000);", "CA0102", "between quotes")]
    [InlineData("Rule: # -> off [50«%»];", "CA0102", "[0.5] for 50%")]
    [InlineData("resurface«»\nRule: # -> off;", "CA0103", "';' is missing")]
    [InlineData("Rule: # -> «norm(0, 1, 0, 0.1, 0.1)»;", "CA0302", "norm(x, y, z, vx, vy, vz)")]
    [InlineData("Rule: # -> on«»\nRule: # -> off;", "CA0103", "';' is missing")]
    [InlineData("Rule: # +x«{» on -> off;", "CA0104", "never closed")]
    [InlineData("repeat 3 «{» Rule: # -> off;", "CA0104", "never closed")]
    [InlineData("Rule: # -> on; «/*» and so on", "CA0104", "comment")]
    [InlineData("Rule: on«» -> off;", "CA0105", "no '#'")]
    [InlineData("Rule: on # +x{on}«»;", "CA0105", "no '->'")]
    [InlineData("Rule: posX > «1e40» # -> on;", "CA0106", "1e30")]
    [InlineData("state moss Rule: «mos» # -> state(moss, 1);", "CA0201", "Did you mean 'moss'?")]
    [InlineData("Rule: # -> «colur»(1, 0, 0);", "CA0201", "Did you mean 'colour'?")]
    [InlineData("Rule: # -> state(«lichen», 1);", "CA0201", "state lichen")]
    [InlineData("Rule: # «x»{on} -> off;", "CA0201", "+x or -x")]
    [InlineData("use «std.nothing»", "CA0201", "no 'std.nothing'")]
    [InlineData("unused(a): a > «typo»;", "CA0201", "'typo'")]
    [InlineData("stage unused(n) { repeat n { Rule: «typo» # -> on; } }", "CA0201", "'typo'")]
    [InlineData("for i in 1..0 { Rule: «typo» # -> state(i); }", "CA0201", "'typo'")]
    [InlineData("state a\nparam «a» = 1", "CA0202", "already a state, from line 1")]
    [InlineData("a: b(); b: «a()»; Rule: a() # -> off;", "CA0203", "using itself")]
    [InlineData("stage s() { «s()»; } s();", "CA0203", "using itself")]
    [InlineData("param a = b param b = «a» + 1", "CA0203", "depends on itself")]
    [InlineData("use «\"no such file.ca\"»", "CA0205", "no such file.ca")]
    [InlineData("Rule: «dx» > 0 # -> off;", "CA0206", "inside count")]
    [InlineData("first { «repeat 2» { Rule: # -> off; } }", "CA0206", "one pass")]
    [InlineData("first { «resurface»; }", "CA0206", "pass of its own")]
    [InlineData("tangent { «state a» }", "CA0206", "outside every block")]
    [InlineData("input rock = \"r.obj\" Rule: # -> «rock»{off};", "CA0206", "not changed")]
    [InlineData("grid 4, 4, 4 «grid 5, 5, 5»", "CA0207", "one grid")]
    [InlineData("Rule: # «count(moore, on)» -> off;", "CA0301", "a number, but a condition")]
    [InlineData("Rule: # «on» + 1 > 0 -> off;", "CA0301", "a condition, but a number")]
    [InlineData("Rule: colour == «3» # -> off;", "CA0301", "a number, but a colour")]
    [InlineData("Rule: # -> state(«red»);", "CA0301", "a colour, but a number")]
    [InlineData("state k: {a, b} Rule: k == «1» # -> state(k, a);", "CA0301", "one of {a, b}")]
    [InlineData("state k: {a, b}, j: {c, d} Rule: # -> state(k, «c») state(j, d);", "CA0301", "one of {a, b}")]
    [InlineData("state n: int Rule: # -> state(n, «0.5»);", "CA0301", "fraction")]
    [InlineData("state moss Rule: # -> «moss = 1»;", "CA0301", "state(moss, 1)")]
    [InlineData("up: +y{off}; Rule: # -> «up»();", "CA0301", "up: -> modifiers")]
    [InlineData("twice(n): n * 2; Rule: twice(«+x») > 1 # -> off;", "CA0301", "a direction")]
    [InlineData("Rule: # -> «colour(1, 0)»;", "CA0302", "colour(r, g, b)")]
    [InlineData("f(a): a; Rule: «f(on, on)» # -> off;", "CA0302", "takes 1 argument")]
    [InlineData("Rule: # sphere(«ful», or, 2, on) -> off;", "CA0302", "Did you mean 'full'?")]
    [InlineData("Rule: # count(moore(«posX»), on) > 1 -> off;", "CA0303", "before the run")]
    [InlineData("Rule: # -> on [«50»];", "CA0304", "from 0 to 1")]
    [InlineData("Rule: # -> «coat(1, 0, 0)»;", "CA0302", "coat(c, opacity)")]
    [InlineData("Rule: # -> roughness(«2»);", "CA0304", "from 0 to 1")]
    [InlineData("Rule: # -> bump(«-20»);", "CA0304", "from -15 to 15")]
    [InlineData("Rule: # -> colour(«255», 0, 0);", "CA0304", "from 0 to 1")]
    [InlineData("Rule: # sphere(or, «33», on) -> off;", "CA0304", "32, which is the limit")]
    [InlineData("repeat «2.5» { }", "CA0304", "whole number")]
    [InlineData("table «t»(2, 2) = [1, 2, 3]", "CA0305", "holds 4 numbers, but this one has 3")]
    [InlineData("life(«\"B3\"»);", "CA0306", "one S part")]
    [InlineData("grid 9, 9, 1 life(«\"B9/S2\"»);", "CA0306", "8 neighbours")]
    [InlineData("Rule: # -> colour(«\"#12345\"»);", "CA0307", "not a colour")]
    [InlineData("«grid 100000, 100000, 100000»", "CA0401", "2^36")]
    [InlineData("state «spare» Rule: # -> off;", "CA0901", "never used")]
    [InlineData("state moss Rule: «moss» # -> off;", "CA0902", "No rule in this run sets 'moss'")]
    [InlineData("«Rule: # off -> on;»", "CA0903", "never match")]
    [InlineData("«Rule: state == 1 state == 2 # -> state(1);»", "CA0903", "never match")]
    [InlineData("«Rule: off state > 0 # -> state(1);»", "CA0903", "never match")]
    [InlineData("«Rule: # count(faces, on) > 6 -> off;»", "CA0903", "never match")]
    [InlineData("Rule: # -> +x{«on»} +x{colour(red)};", "CA0905", "no effect")]
    [InlineData("image h = «\"none.png\"»", "CA0906", "--input h=PATH")]
    [InlineData("Rule: # «=»> off;", "CA0102", "The arrow is written '->'")]
    [InlineData("Rule: # on «=»> off;", "CA0102", "The arrow is written '->'")]
    [InlineData("«where» on;", "CA0102", "A condition and a block")]
    [InlineData("«where» { Rule: # -> off; }", "CA0102", "A condition and a block")]
    [InlineData("where posY «>» { Rule: # -> off; }", "CA0102", "A value is missing")]
    [InlineData("where on {\n    Rule: # -> off«»\n}", "CA0103", "';' is missing")]
    [InlineData("Rule: # -> off«»\nwhere on { Rule: # -> off; }", "CA0103", "';' is missing")]
    [InlineData("Rule: «barnacles» # -> off;", "CA0201", "declare it: state barnacles")]
    [InlineData("«lichen»();", "CA0201", "use std.effects")]
    [InlineData("stage s(amount = 1) {} s(«amuont»: 2);", "CA0201", "Did you mean 'amount'?")]
    [InlineData("stage s(a = 1, b = 2) {} s(«wetness»: 2);", "CA0201", "It has: a, b.")]
    [InlineData("stage s { state own Rule: own # -> state(own, 1); } s(); Rule: «own» # -> off;", "CA0201", "'own'")]
    [InlineData("where false { Rule: «typo» # -> off; }", "CA0201", "'typo'")]
    [InlineData("state s stage s {} stage «s» {} Rule: # -> state(s, 1);", "CA0202", "already")]
    [InlineData("grid «resolution», 4, 4", "CA0203", "comes from the grid")]
    [InlineData("stage s { repeat 2 { «skin 3» } } s();", "CA0206", "directly inside a stage")]
    [InlineData("first { «where on» { Rule: # -> off; } }", "CA0206", "Put the 'where' around it")]
    [InlineData("stage s { state a Rule: a # -> state(a, 1); } first { «s()»; }", "CA0206", "a stage with states")]
    [InlineData("Rule: «centre»{on} # -> off;", "CA0206", "inside count")]
    [InlineData("input rock = \"r.obj\" Rule: rock{«sky»} > 0 # -> off;", "CA0206", "not an input")]
    [InlineData("input rock = \"r.obj\" stage s { state a Rule: rock{«a»} # -> off; } s();", "CA0206", "no input has it")]
    [InlineData("where «count(moore, on)» { Rule: # -> off; }", "CA0301", "a number, but a condition")]
    [InlineData("param c = «red» in 0..1", "CA0301", "a colour, but a number")]
    [InlineData("warnUnless(«posY», \"none\");", "CA0301", "the name of a state")]
    [InlineData("stage s(a, b = 1) {} «s(b: 2)»;", "CA0302", "needs a value for 'a'")]
    [InlineData("stage s(a, b = 1) {} «s(1, 2, 3)»;", "CA0302", "1 to 2 arguments")]
    [InlineData("stage s(a = 1) {} s(1, «a»: 2);", "CA0302", "given twice")]
    [InlineData("stage s(a = 1, b = 1) {} s(a: 1, «2»);", "CA0302", "needs a name too")]
    [InlineData("stage s(amount = 1) {} s(«amount = 0.8»);", "CA0302", "write amount: 0.8")]
    [InlineData("Rule: noise(«scale»: 8) > 0 # -> off;", "CA0302", "Only a stage or a macro")]
    [InlineData("Rule: «voronoi(8, 1, 2)» > 0 # -> off;", "CA0302", "shiftZ")]
    [InlineData("Rule: edge(«posX») > 0 # -> off;", "CA0303", "before the run")]
    [InlineData("param wet = «2» in 0..1", "CA0304", "'wet' runs from 0 to 1, but this is 2.")]
    [InlineData("param wet = 2 in «3..1»", "CA0304", "empty")]
    [InlineData("stage s(a = 0 in 0..1) {} s(«-1»);", "CA0304", "'a' runs from 0 to 1")]
    [InlineData("stage unused(a = «2» in 0..1) {}", "CA0304", "'a' runs from 0 to 1")]
    [InlineData("Rule: «shelter(0, 0, 0)» > 0 # -> off;", "CA0304", "points nowhere")]
    [InlineData("stage s { state «spare» } s(); s();", "CA0901", "never used")]
    [InlineData("state a stage s { state «a» } s(); Rule: # -> state(a, 1);", "CA0901", "never used")]
    [InlineData("state a stage s { state a Rule: «a» # -> off; } s(); Rule: # -> state(a, 1);", "CA0902", "No rule of its stage")]
    [InlineData("state a stage s { state a Rule: # -> state(a, 1); } s(); Rule: «a» # -> off;", "CA0902", "No rule in this run")]
    public void A_mistake_is_one_message_at_its_place(string marked, string code, string advice)
    {
        // An input's file is missing too, which is beside the point.
        string[] codes = marked.StartsWith("input", StringComparison.Ordinal) ? ["CA0906", code] : [code];
        Assert.Contains(advice, Marked.AssertDiagnostics(marked.Replace("\"r.obj\"", "«\"r.obj\"»"), codes));
    }

    [Theory]
    [InlineData("state red, skin param height = 2 Rule: red > height # -> state(red, 1) state(skin, skin);")]
    [InlineData("param noise = 0.3 Rule: noise(8) < noise # -> off;")]
    [InlineData("state moss, kind: {soil, moss} Rule: moss kind == moss # -> state(moss, 1) state(kind, moss);")]
    [InlineData("param mode = 1 Rule: mode == 2 # -> off;")]
    [InlineData("for i in 1..2 { Rule: i == 2 # -> off; }")]
    [InlineData("rule: on && !(state = 1 || selected) # +y on -y → state(state, 1) state(selection, 1) color(white) [0.5] %")]
    [InlineData("f(x): -x + x-x; Rule: f(posX) < -1 # -> off;")]
    [InlineData("state wet: bool Rule: # -> state(wet, selected);")]
    [InlineData("y: posY; Rule: y > 2 # +y{off} -> -y{off};")]
    [InlineData("stage s(n = 0) { Rule: n > 0 # -> off; } s();")]
    [InlineData("stage s(n) { wanted: n > 0; for d in sides { Rule: wanted # -> d{off}; } } stage t(m = 0) { s(m); } t();")]
    [InlineData("stage s { Rule: earlierCalls > 0 # -> off; } s(); Rule: resolution > 500 # -> off;")]
    [InlineData("Rule: off sky > 0.5 # -> on;")]
    [InlineData("param r = 0.5 * resolution in 0..32 Rule: # count(box(0, 0..r, 0), on) > 1 -> off [r];")]
    [InlineData("weigh(w in -1..1): sum(moore, w); Rule: weigh(dx) > 0 # -> off;")]
    [InlineData("stage s(rule = \"B3/S23\") { life(rule); }\ns(\n    rule: \"B2/S\"\n);\nrule: # -> off;")]
    [InlineData("param metre = 2 state sky, edge centre: +x; Rule: centre{sky} edge > metre # -> state(sky, 1) state(edge, 1);")]
    [InlineData("use std.effects param rust = 0.2 state k: {soil, moss} rust(amount: rust); moss(); Rule: # -> state(k, moss);")]
    [InlineData("stage wear(amount) { Rule: # -> off [amount]; } stage aged(wear = 0.5) { wear(amount: wear); } aged();")]
    public void A_sound_program_has_no_diagnostics(string text) => Assert.Empty(Marked.Compile(text).Diagnostics);

    [Fact]
    public void Every_error_in_a_file_is_reported() => Marked.AssertDiagnostics("""
        Rule: «a» # -> on;
        Rule: on«» -> off;
        repeat 2 {
            Rule: # -> «colour(1, 2)» [«7»];
            broken: +x«{» on;
            Rule: broken() «b» # -> on;
        }
        """, "CA0201", "CA0105", "CA0302", "CA0304", "CA0104", "CA0201");

    [Fact]
    public void A_diagnostic_shows_its_line_and_a_caret() => Assert.Equal(
        "rules.ca(2,7): error CA0201: Nothing is called 'mos'. Did you mean 'moss'?\n    Rule: mos # -> on;\n          ^~~",
        Marked.Compile("state moss\r\nRule: mos # -> on;").Diagnostics.Single().ToString());

    public static TheoryData<string, string> TooLarge => new()
    {
        { "brackets", $"Rule: {new string('(', 300)}on{new string(')', 300)} # -> off;" },
        { "blocks", string.Concat(Enumerable.Repeat("repeat 2 { ", 300)) + new string('}', 300) },
        { "macros", "m0: on; " + string.Concat(Enumerable.Range(1, 3000).Select(i => $"m{i}: m{i - 1}(); ")) + "Rule: m3000() # -> off;" },
        { "doubling", "m0: on; " + string.Concat(Enumerable.Range(1, 40).Select(i => $"m{i}: m{i - 1}() +x{{m{i - 1}()}}; "))
            + "Rule: m40() # -> off;" },
        { "loops", "for a in 1..100000 { for b in 1..100000 { } }" },
        { "sum", $"Rule: {string.Join(" + ", Enumerable.Repeat("posX", 20_000))} > 0 # -> off;" },
        { "private states", $"stage s {{ state {string.Join(", ", Enumerable.Range(0, 64).Select(i => $"s{i}"))} }} state more s();" },
        { "states", $"state {string.Join(", ", Enumerable.Range(0, 65).Select(i => $"s{i}"))}" },
    };

    [Theory]
    [MemberData(nameof(TooLarge), DisableDiscoveryEnumeration = true)]
    public void Past_a_limit_it_is_named(string what, string text) =>
        Assert.True(Marked.Compile(text).Diagnostics is [{ Code: "CA0401" }], what);

    [Fact]
    public void A_damaged_program_gets_diagnostics_and_never_a_crash()
    {
        string sound = File.ReadAllText(Repository.PathOf("tests/Compiler.Tests/everything.ca"));
        Assert.Empty(Marked.Compile(sound).Diagnostics);
        var random = new Random(1);
        for (int attempt = 0; attempt < 1500; attempt++)
        {
            (int cut, int from) = (random.Next(sound.Length - 12), random.Next(sound.Length - 12));
            string text = attempt % 5 == 0
                ? sound[..cut]
                : sound[..cut] + sound[from..(from + random.Next(4) * random.Next(4))] + sound[(cut + random.Next(6))..];
            Compilation compilation = Marked.Compile(text);
            Assert.Equal(compilation.Program is null, compilation.Diagnostics.Any(found => found.Severity == Severity.Error));
            Assert.All(compilation.Diagnostics, found => Assert.StartsWith("rules.ca(", found.ToString(), StringComparison.Ordinal));
        }
    }
}
