using Antlr4.Runtime;
using CaLang.Diagnostics;
using CaLang.Syntax.Generated;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Syntax;

/// <summary>Turns text into the tokens that the parser sees, settling what depends on spacing (see CaLang.g4).</summary>
internal static class TokenRefiner
{
    /// <summary>Every token as written, comments and mistakes included, ending with EOF.</summary>
    public static List<CommonToken> Lex(SourceText source)
    {
        var lexer = new CaLangLexer(new AntlrInputStream(source.Text), TextWriter.Null, TextWriter.Null);
        var tokens = new List<CommonToken>();
        do
        {
            // ANTLR counts only line feeds.
            tokens.Add((CommonToken)lexer.NextToken());
            tokens[^1].Line = source.Locate(tokens[^1].StartIndex).Line;
        }
        while (tokens[^1].Type != TokenConstants.EOF);
        return tokens;
    }

    /// <summary>The parser's tokens, or null if brackets nest past the limit.</summary>
    public static List<CommonToken>? Refine(SourceText source, DiagnosticBag diagnostics)
    {
        List<CommonToken> tokens = Lex(source)
            .FindAll(token => token.Channel == TokenConstants.DefaultChannel && IsSound(token, source, diagnostics));
        tokens = MarkMoves(WhereTokens.Mark(tokens));
        return MarkCalls(tokens, source, diagnostics) ? tokens : null;
    }

    public static SourceSpan SpanOf(this IToken token, SourceText source) =>
        new(source, token.StartIndex, Math.Max(token.StartIndex, token.StopIndex + 1));

    public static bool IsName(this IToken token) =>
        token.Type is NAME or AXIS or STATE or GRID or WRAP or OUTSIDE or SKIN
            or TABLE or IMAGE or INPUT or STAGE or FIRST or TANGENT or WORLD or RESURFACE;

    private static bool Touches(CommonToken left, CommonToken right) => left.StopIndex + 1 == right.StartIndex;

    // After an unfinished call a real rule may follow a comma too, but that has a '#'.
    private static bool NamesArgument(List<CommonToken> tokens, int i) => i > 0 && tokens[i - 1].Type is OPEN or COMMA
        && tokens[tokens.FindIndex(i + 2, token => token.Type is HASH or COLON or SEMICOLON or TokenConstants.EOF)].Type != HASH;

    private static bool IsSound(CommonToken token, SourceText source, DiagnosticBag diagnostics)
    {
        SourceSpan span = token.SpanOf(source);
        switch (token.Type)
        {
            case UNCLOSED_COMMENT:
                diagnostics.Report(
                    DiagnosticCode.Unclosed, span with { End = span.Start + 2 }, "This comment is never closed: '*/' is missing.");
                return false;
            case UNCLOSED_STRING:
                diagnostics.Report(DiagnosticCode.Unclosed, span, "This text has no closing quote on its line.");
                break;
            case STRAY:
                diagnostics.Report(DiagnosticCode.StrayCharacter, span, StrayCharacters.Explain(token.Text));
                break;
        }

        return true;
    }

    private static List<CommonToken> MarkMoves(List<CommonToken> tokens)
    {
        var refined = new List<CommonToken>(tokens.Count);
        for (int i = 0; i < tokens.Count; i++)
        {
            CommonToken token = tokens[i];
            CommonToken next = tokens[Math.Min(i + 1, tokens.Count - 1)];
            refined.Add(token);
            if (token.Type == NAME && next.Type == COLON && token.Text is "Rule" or "rule" && !NamesArgument(tokens, i))
                token.Type = RULE;
            if (token.Type is not (PLUS or MINUS) || !next.IsName() || !Touches(token, next))
                continue;

            // In `a-x` the sign touches a value on its left too, and so subtracts.
            bool joinsValues = refined.Count > 1 && Touches(refined[^2], token)
                && (refined[^2].IsName() || refined[^2].Type is NUMBER or CLOSE);
            bool opensBrace = tokens[i + 2].Type == OPEN_BRACE;
            if (next.Type == AXIS && (opensBrace || !joinsValues))
            {
                (token.Type, token.StopIndex) = (DIRECTION, next.StopIndex);
                i++;
            }
            else if (opensBrace && !joinsValues)
            {
                token.Type = MOVE_SIGN;
            }
        }

        return refined;
    }

    private static bool MarkCalls(List<CommonToken> tokens, SourceText source, DiagnosticBag diagnostics)
    {
        var open = new Stack<int>();
        int modifierDepth = -1;
        for (int i = 0; i < tokens.Count; i++)
        {
            switch (tokens[i].Type)
            {
                case OPEN or OPEN_BRACE or OPEN_SQUARE:
                    bool amongModifiers = modifierDepth >= 0
                        && open.Take(open.Count - modifierDepth).All(at => tokens[at].Type == OPEN_BRACE);
                    if (i > 0 && (amongModifiers || Touches(tokens[i - 1], tokens[i])))
                        MarkCall(i);
                    open.Push(i);
                    if (open.Count <= Limits.Nesting)
                        break;
                    diagnostics.Report(
                        DiagnosticCode.PastLimit, tokens[i].SpanOf(source),
                        $"Brackets nest more than {Limits.Nesting} deep here, which is the limit.");
                    return false;
                case CLOSE or CLOSE_BRACE or CLOSE_SQUARE when open.TryPop(out int opening):
                    // What cannot be a group is a call, however it is spaced.
                    if (i == opening + 1 || (i == opening + 2 && tokens[i - 1].Type == NUMBER) || tokens[i + 1].Type is COLON or OPEN_BRACE)
                        MarkCall(opening);
                    break;
                case COMMA or COLON when open.Count > 0:
                    MarkCall(open.Peek());
                    break;
                case ARROW:
                    modifierDepth = open.Count;
                    break;
                case SEMICOLON or RULE or PERCENT when tokens[i].Type != PERCENT || open.Count <= modifierDepth:
                    modifierDepth = -1;

                    // A bracket left open is this statement's mistake, and must not deepen the next.
                    while (open.Count > 0 && tokens[open.Peek()].Type != OPEN_BRACE)
                        open.Pop();
                    break;
            }
        }

        return true;

        void MarkCall(int at)
        {
            if (tokens[at].Type == OPEN && at > 0 && tokens[at - 1].IsName())
                tokens[at].Type = CALL_OPEN;
        }
    }
}
