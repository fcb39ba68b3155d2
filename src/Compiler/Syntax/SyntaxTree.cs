using Antlr4.Runtime;
using CaLang.Diagnostics;
using CaLang.Syntax.Generated;
using CaLang.Text;

namespace CaLang.Syntax;

/// <summary>The way from text to syntax.</summary>
internal static class SyntaxTree
{
    /// <summary>The statements that could be read. Each of the others is reported.</summary>
    public static IReadOnlyList<StatementSyntax> Parse(SourceText source, DiagnosticBag diagnostics) =>
        ParseTokens(source, diagnostics) is { } file ? new StatementBuilder(source, diagnostics).Build(file.statement()) : [];

    /// <summary>ANTLR's own tree, which has every token but the comments. Null if brackets nest past the limit.</summary>
    public static CaLangParser.FileContext? ParseTokens(SourceText source, DiagnosticBag diagnostics) =>
        TokenRefiner.Refine(source, diagnostics) is { } tokens
            ? ParserOf(tokens, new StatementRecovery(source, tokens, diagnostics)).file()
            : null;

    /// <summary>A value given on the command line, or null if it is not one.</summary>
    public static ExpressionSyntax? ParseSetting(SourceText source)
    {
        var diagnostics = new DiagnosticBag();
        if (TokenRefiner.Refine(source, diagnostics) is not { } tokens)
            return null;
        try
        {
            ExpressionSyntax value = new ExpressionBuilder(source, diagnostics)
                .Build(ParserOf(tokens, new BailErrorStrategy()).setting().constant());
            return diagnostics.HasErrors ? null : value;
        }
        catch (Antlr4.Runtime.Misc.ParseCanceledException)
        {
            return null;
        }
    }

    private static QuickParser ParserOf(List<CommonToken> tokens, IAntlrErrorStrategy errors)
    {
        var stream = new CommonTokenStream(new ListTokenSource([.. tokens]));
        var parser = new QuickParser(stream) { ErrorHandler = errors };
        parser.RemoveErrorListeners();
        return parser;
    }
}
