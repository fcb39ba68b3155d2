using System.Text.RegularExpressions;
using CaLang.Syntax;
using CaLang.Syntax.Generated;
using CaLang.Text;

namespace CaLang.Compiler.Tests;

/// <summary><c>where</c> was once only a name, and still is wherever no block of its own follows.</summary>
public class WhereAsNameTests
{
    // Every place for a name, after every kind of ending. Each is followed by all the others, so by blocks too.
    private static readonly string[] Statements =
    [
        "state N", "state a, N: int", "state k: {N, b}", "state k: {b, N}", "state state", "state a, skin", "state stage: bool",
        "param N = 1", "param p = N", "param p = skin", "param p = 2 * N.r", "param p = (on N {off}\n)", "param p = +x", "skin N",
        "grid N, N, N", "grid 1, 2, 3 wrap x", "grid 1, 2, grid outside N", "table N(2) = [N, N]", "table t(N) = \"t.csv\"",
        "image N = \"i.png\"", "input N = \"i.obj\"", "use std.N", "use \"a.ca\"", "stage N { m: on; }", "stage N(N) {}",
        "stage s(a, N) {\n}", "N();", "N (1) %", "N(+x {on}\n);", "s(on N {off}\n);", "s(%, N{}) %", "N: on;", "N(a): on N {a}\n;",
        "m: -> on N {off}\n%", "Rule: on N {}\n# N {on} -> N{off} [N];", "repeat N { resurface; }", "repeat 2 until N {}",
        "for N in N { N(); }", "for d in {N {on}\n, N} {}", "first { Rule: # -> on; }", "tangent {}", "world {\n}", ";",
        "Rule: # -> N +x{ m(%) colour(%, red, 1) };",
    ];

    [Fact]
    public void It_parses_as_any_other_name_does() => Assert.All(
        from first in Statements from second in Statements select $"{first}\n{second}\nfirst {{ Rule: # -> on; }}",
        text => Assert.Equal(TypesIn(text, "other"), TypesIn(text, "where")));

    [Theory]
    [InlineData("where on { s(); }")]
    [InlineData("where(on | N){Rule:#->off;}")]
    [InlineData("where +y {off} N in {1, 2} -N{} {\n    m: on;\n}")]
    [InlineData("where f(a: 1) { where on { where off{} } }")]
    public void A_block_is_found_after_any_statement(string block) => Assert.All(Statements, before =>
    {
        var found = new Diagnostics.DiagnosticBag();
        IReadOnlyList<StatementSyntax> statements = SyntaxTree.Parse(SourceOf($"{before} {block}", "where"), found);
        Assert.Empty(found.InOrder());
        Assert.IsType<WhereSyntax>(statements[^1]);
    });

    private static SourceText SourceOf(string text, string name) => new("rules.ca", Regex.Replace(text, @"\bN\b", name));

    private static IEnumerable<string> TypesIn(string text, string name) => TokenRefiner.Refine(SourceOf(text, name), new())!
        .Select(token => CaLangParser.DefaultVocabulary.GetSymbolicName(token.Type));
}
