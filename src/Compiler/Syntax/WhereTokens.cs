using Antlr4.Runtime;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Syntax;

/// <summary>Tells <c>where condition { … }</c> from a name that is spelt <c>where</c>, and that block from a move.</summary>
internal static class WhereTokens
{
    // Each try may read to the statement's end, and a statement that says `where` this often has a name that is spelt so.
    private const int MostTries = 100;

    public static List<CommonToken> Mark(List<CommonToken> tokens)
    {
        var marked = new List<CommonToken>(tokens.Count);
        (int block, int brackets, bool inRule, bool mayStart, int tries) = (-1, 0, false, true, 0);
        for (int i = 0; i < tokens.Count; i++)
        {
            CommonToken token = tokens[i];
            if (i == block)
                marked.Add(new CommonToken(token) { Type = CONDITION_END, StopIndex = token.StartIndex - 1, Text = "{" });
            else if (i > block && (mayStart || inRule) && token is { Type: NAME, Text: "where" }
                && tries++ < MostTries && BlockAfter(tokens, i, inRule) is { } found)
                (token.Type, block, inRule) = (WHERE, found, false);
            marked.Add(token);
            tries = Ends(tokens, i) || i == block ? 0 : tries;

            // A macro counts as a rule. The colon of a state's type or of an argument's name starts neither.
            brackets = Ends(tokens, i) || i == block ? 0 : Math.Max(0, brackets + token.Type switch { OPEN => 1, CLOSE => -1, _ => 0 });
            inRule = inRule ? !Ends(tokens, i) : brackets == 0 && (mayStart || token.Type == CLOSE) && TypeAt(tokens, i + 1) == COLON;
            mayStart = !inRule && brackets == 0 && MayEndStatement(token, mayStart);
        }

        return marked;
    }

    private static int TypeAt(List<CommonToken> tokens, int i) => tokens[Math.Min(i, tokens.Count - 1)].Type;

    private static bool Ends(List<CommonToken> tokens, int i) =>
        tokens[i].Type == SEMICOLON || (tokens[i].Type == PERCENT && tokens[i + 1].Type is not (COMMA or CLOSE));

    // A declaration has no end, so any value may be its last token. A keyword is a value where no statement can start: `state skin`.
    private static bool MayEndStatement(CommonToken token, bool mayStart) => token.Type switch
    {
        SEMICOLON or PERCENT or OPEN_BRACE or CLOSE_BRACE or NUMBER or STRING or CLOSE or CLOSE_SQUARE => true,
        STATE or STAGE or SKIN or GRID or OUTSIDE or TABLE or IMAGE or INPUT => !mayStart,
        _ => token.IsName(),
    };

    /// <summary>The first braces that cannot be a move or a set. After a rule that lacks its end, they must hold a statement.</summary>
    private static int? BlockAfter(List<CommonToken> tokens, int where, bool inRule)
    {
        for (int i = where + 1, depth = 0, opening = where; depth >= 0 && tokens[where + 1].Type is not (OPEN_BRACE or COMMA); i++)
        {
            int type = tokens[i].Type;
            if (Ends(tokens, i) || type is REPEAT or FOR or PARAM or USE or TokenConstants.EOF || (type == COLON && depth == 0))
                return depth > 0 && tokens[opening].Type == OPEN_BRACE ? opening : null;
            if (type is OPEN or OPEN_BRACE && depth++ == 0)
                opening = i;
            if (type is CLOSE or CLOSE_BRACE && --depth == 0 && type == CLOSE_BRACE && !inRule && IsPlainlyBlock(tokens, opening, i))
                return opening;
        }

        return null;
    }

    // Braces that are empty, or that follow a space and end their line or block. A block whose last statement lacks its ';' looks so too.
    private static bool IsPlainlyBlock(List<CommonToken> tokens, int open, int close) =>
        tokens[open - 1].Type != IN && tokens[close + 1].Type != OPEN_BRACE
        && (close == open + 1 || (tokens[open - 1].StopIndex + 1 < tokens[open].StartIndex
            && (tokens[close + 1].Line > tokens[close].Line || tokens[close + 1].Type is CLOSE_BRACE or TokenConstants.EOF)));
}
