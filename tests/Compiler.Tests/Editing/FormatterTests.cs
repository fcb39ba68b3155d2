using System.Text;
using System.Text.RegularExpressions;
using CaLang.Diagnostics;
using CaLang.Formatting;
using CaLang.Ir;
using CaLang.Runtime.Tests;
using CaLang.Syntax;
using CaLang.Syntax.Generated;
using CaLang.Text;

namespace CaLang.Compiler.Tests.Editing;

public class FormatterTests
{
    [Fact]
    public void The_public_formatter_gives_text_or_names_the_file_and_its_errors()
    {
        Assert.Equal("Rule: posY > 1 # -> off;\r\n", RuleFormatter.Format("Rule:posY>1 #->off;\r\n"));
        string message = Assert.Throws<InputException>(() => RuleFormatter.Format("Rule: (", "draft.ca")).Message;
        Assert.Matches(@"^draft\.ca: it has syntax errors.*\ndraft\.ca\(1,\d+\): error CA01", message);
    }

    private static readonly string[] Spaces =
        ["", "", "", " ", " ", " ", "   ", "\t", "\n", "\n      ", " \r\n\n\n  ", "/* a */", " // b \n"];

    [Theory]
    [InlineData("Rule:! a==1#+x {b>2||off}->colour (1,0,0)[ 0.5 ] ;", "Rule: !a == 1 # +x{b > 2 || off} -> colour(1, 0, 0) [0.5];")]
    [InlineData("state a:int,k:{ p,q }   param n=- 2*( 1+c . r )", "state a: int, k: {p, q} param n = -2 * (1 + c.r)")]
    [InlineData("for i in 1 .. 3{first{ }f(i);}", "for i in 1..3 { first {} f(i); }")]
    [InlineData("m: +y{ on} -d{off };", "m: +y{ on } -d{off};")]
    [InlineData("m: wet  (a|b) wet(a|b);", "m: wet (a | b) wet(a | b);")]
    [InlineData("m: a-x+a-d{b} > -  x*- d{b};", "m: a - x + a - d{b} > - x * - d{b};")]
    [InlineData("m:->colour(0,0,0, 1,1,1) colour(+,0,0,0 ,1,1,1)%", "m: -> colour(0, 0, 0,  1, 1, 1) colour(+, 0, 0, 0,  1, 1, 1) %")]
    [InlineData("\n\n  state a  \n\n\n\nstate b// c  \n\n", "state a\n\nstate b // c")]
    [InlineData("first{\n// a\nRule:#\n+x{\non\n}\n->off;\n\t\t// b\n  }",
        "first {\n    // a\n    Rule: #\n        +x{\n            on\n        }\n        -> off;\n    // b\n}")]
    [InlineData("Rule: a==1  # -> on;\nRule: bb==1 # -> off;", "Rule: a == 1  # -> on;\nRule: bb == 1 # -> off;")]
    [InlineData("param a=1 // x\nparam b=2 // y\n          // z", "param a = 1 // x\nparam b = 2 // y\n            // z")]
    [InlineData("Rule: a==1 # b\n             c -> on;", "Rule: a == 1 # b\n               c -> on;")]
    [InlineData("where(a|b) +y {off}{s(n :1,m:{1,2});}", "where (a | b) +y{off} { s(n: 1, m: {1, 2}); }")]
    [InlineData("where a -b  {\nwhere on{}\n   }", "where a - b {\n    where on {}\n}")]
    [InlineData("param p=1 in-1 .. 2 stage s(a=-1 in -2..2,b in 0..1){}", "param p = 1 in -1..2 stage s(a = -1 in -2..2, b in 0..1) {}")]
    [InlineData("stage s(\na=1,// x\nbb=2 in 0..3// y\n  ){\nstate k\n}",
        "stage s(\n    a = 1, // x\n    bb = 2 in 0..3 // y\n) {\n    state k\n}")]
    public void Text_is_laid_out(string written, string expected) => Assert.Equal(expected + "\n", Format(written));

    [Theory]
    [InlineData("")]
    [InlineData("param a    = 1    // one\n// between\nparam long = 0.25 // two\n")]
    [InlineData("repeat 2 {\n    Rule: off # a\n          b\n       -> on;\n}\n")]
    [InlineData("table t(2, 2) = [\n      1,   2,\n    100, -20,\n]\n")]
    [InlineData("table t(2, 2) = [ 1,  2,\n                 10, 20]\n")]
    [InlineData("state a\r\n\r\n/* kept\r\n\t as  is */\r\nstate b\r\n")]
    [InlineData("stage s(\n    amount = 0.5 in 0..1, // How far\n    tint = \"#5d8022\"      // Its colour\n) {}\n")]
    [InlineData("where a\n    | b {\n    s(\n        n: 1\n    );\n}\n")]
    public void Deliberate_layout_is_kept(string text) => Assert.Equal(text, Format(text));

    [Fact]
    public void A_syntax_error_is_refused() => Assert.Null(Format("Rule: a # b;"));

    [Fact]
    public void Random_programs_keep_their_ir_however_they_are_spaced()
    {
        string[] everything = File.ReadAllLines(Repository.PathOf("tests/Compiler.Tests/everything.ca"));
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            string program = seed % 10 == 0
                ? string.Join('\n', everything.Where(line => !line.StartsWith('/')))
                : new RandomProgram(seed, hasModel: seed % 2 == 0).Write();
            string spaced = Regex.Replace(program, " ", _ => random.Next(3) == 0 ? " " + Spaces[random.Next(Spaces.Length)] : " ");
            Assert.Equal(Ir(program), Ir(AssertFaithful(spaced)!));
        }
    }

    // Spaces come and go anywhere here, so these reach the places where spacing decides the meaning.
    [Fact]
    public void Whatever_parses_keeps_its_tokens_and_comments()
    {
        string[] statements =
        [
            "m : a - x - d { b } + y ( c ) ;", "m ( x ) : - x * - - d { - y { 1 } } . r > f ( - x , 1 .. .5 ) ;",
            "Rule : ! a ( b | c ) # + x - y ( on ) -> - d { colour ( / , 1 , 2 , 3 , 4 , 5 , 6 ) } [ - x ] %", "skin - x + n",
            "repeat - n { f ( 1 ) ; }",
            "for d in { + x , - y } { first { Rule : # a in 1 .. - x -> ; ; } }", "table t ( 2 ) = [ - x , 1 , ] state a : { b , c , }",
        ];
        var random = new Random(1);
        int parsed = Enumerable.Range(0, 2000).Count(_ =>
        {
            var text = new StringBuilder();
            foreach (string word in random.GetItems(statements, random.Next(1, 4)).SelectMany(statement => statement.Split(' ')))
                text.Append(word).Append(Spaces[random.Next(Spaces.Length)]);
            return AssertFaithful(text.ToString()) is not null;
        });
        Assert.InRange(parsed, 300, 2000);
    }

    private static string? AssertFaithful(string text)
    {
        if (Format(text) is not { } formatted)
            return null;
        Assert.Equal(Tokens(text), Tokens(formatted));
        Assert.True(formatted == Format(formatted), text);
        return formatted;
    }

    private static string? Format(string text) => Formatter.Format(new SourceText("rules.ca", text), new DiagnosticBag());

    private static IEnumerable<(int, string)> Tokens(string text)
    {
        var source = new SourceText("rules.ca", text);
        return TokenRefiner.Refine(source, new DiagnosticBag())!
            .Concat(TokenRefiner.Lex(source).Where(token => token.Type == CaLangParser.COMMENT))
            .Select(token => (token.Type, token.Text.TrimEnd()));
    }

    private static string Ir(string text) => Regex.Replace(IrPrinter.Print(RuleProgram.Parse(text).Ir), @"line \d+", "");
}
