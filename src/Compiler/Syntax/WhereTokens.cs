using Antlr4.Runtime;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Syntax;

/// <summary>Tells <c>where condition { … }</c> from a name that is spelt <c>where</c>, and that block from a move.</summary>
internal static class WhereTokens
{
    public static List<CommonToken> Mark(List<CommonToken> tokens)
    {
        var marked = new List<CommonToken>(tokens.Count);
        (int block, bool inRule) = (-1, false);
        for (int i = 0; i < tokens.Count; i++)
        {
            CommonToken token = tokens[i];
            inRule = StartsRule(tokens, i) || (inRule && !Ends(tokens, i));
            if (i == block)
            {
                marked.Add(new CommonToken(token) { Type = CONDITION_END, StopIndex = token.StartIndex - 1, Text = "{" });
            }
            else if (i > block && !inRule && token is { Type: NAME, Text: "where" } && MayStartStatement(tokens, i)
                && BlockAfter(tokens, i) is { } found)
            {
                (token.Type, block) = (WHERE, found);
            }

            marked.Add(token);
        }

        return marked;
    }

    // So does a macro, whose colon is not that of a state's type or of an argument's name.
    private static bool StartsRule(List<CommonToken> tokens, int i) =>
        tokens[i].Type == COLON && i > 0 && (i == 1 || tokens[i - 2].Type is not (STATE or COMMA or OPEN) || tokens[i - 1].Type == CLOSE);

    private static bool Ends(List<CommonToken> tokens, int i) =>
        tokens[i].Type == SEMICOLON || (tokens[i].Type == PERCENT && tokens[i + 1].Type != COMMA);

    // A declaration has no end, so any value may come just before a statement. A keyword may be a name too: `state skin`.
    private static bool MayStartStatement(List<CommonToken> tokens, int i) => i == 0 || tokens[i - 1].Type switch
    {
        SEMICOLON or PERCENT or OPEN_BRACE or CLOSE_BRACE or NUMBER or STRING or CLOSE or CLOSE_SQUARE => true,
        STATE or STAGE or SKIN or GRID or OUTSIDE => i > 1 && tokens[i - 2].Type is STATE or COMMA,
        _ => tokens[i - 1].IsName(),
    };

    /// <summary>The first braces that cannot be a move or a set.</summary>
    private static int? BlockAfter(List<CommonToken> tokens, int where)
    {
        for (int i = where + 1, depth = 0, opening = where; depth >= 0; i++)
        {
            int type = tokens[i].Type;
            if (Ends(tokens, i) || type is REPEAT or FOR or PARAM or USE or TokenConstants.EOF || (type == COLON && depth == 0))
                return depth > 0 && tokens[opening].Type == OPEN_BRACE ? opening : null;
            if (type is OPEN or OPEN_BRACE && depth++ == 0)
                opening = i;
            if (type is CLOSE or CLOSE_BRACE && --depth == 0 && type == CLOSE_BRACE && IsPlainlyBlock(tokens, opening, i))
                return opening;
        }

        return null;
    }

    // Braces after a space that end their line, or are empty. A block whose last statement lacks its ';' looks so too.
    private static bool IsPlainlyBlock(List<CommonToken> tokens, int open, int close) =>
        tokens[open - 1].StopIndex + 1 < tokens[open].StartIndex && tokens[open - 1].Type != IN && tokens[close + 1].Type != OPEN_BRACE
        && (close == open + 1 || tokens[close + 1].Line > tokens[close].Line || tokens[close + 1].Type == TokenConstants.EOF);
}
