using Antlr4.Runtime;
using CaLang.Syntax;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Formatting;

/// <summary>Decides how many spaces separate neighbours on a line.</summary>
internal static class Spacing
{
    public static void Apply(List<Piece> pieces)
    {
        for (int i = 1; i < pieces.Count; i++)
            pieces[i].Gap = Between(pieces[i - 1], pieces[i], pieces.ElementAtOrDefault(i + 1));
        KeepTriples(pieces);
    }

    private static int Between(Piece left, Piece right, Piece? next)
    {
        if (right.Type == COMMENT)
            return Math.Max(1, right.OldGap);
        if (right.Type is COMMA or SEMICOLON or COLON or CLOSE or CLOSE_SQUARE)
            return 0;
        if (left.Type == OPEN_BRACE)
            return right.Type != CLOSE_BRACE && IsPadded(left) ? 1 : 0;
        if (right.Type == CLOSE_BRACE)
            return IsPadded(right) ? 1 : 0;
        if (left.Type == COMMENT)
            return 1;

        // A wide space after a comma groups arguments, or lines up a table.
        if (left.Type == COMMA)
            return Math.Max(1, right.OldGap);
        if (left.Type == OPEN_SQUARE && left.Context is TableDeclarationContext)
            return right.OldGap;

        // Touching, these would become a move.
        if (left is { Type: PLUS or MINUS, Context: FactorContext or ConstantFactorContext })
            return right.Type == AXIS || (right.Token.IsName() && next?.Type is OPEN_BRACE or COMMENT) ? 1 : 0;
        bool touches = left.Opens || left.Type is NOT or MOVE_SIGN or DOT or DOTS
            || right.Type is CALL_OPEN or DOT or DOTS || right.Context is MovedContext;
        return touches ? 0 : 1;
    }

    // Both +y{off} and +y{ off } are standard; the opening brace decides.
    private static bool IsPadded(Piece brace) => brace.Context switch
    {
        BlockContext => true,
        MovedContext move => (move.expression()?.Start ?? move.Stop).StartIndex > move.Start.StopIndex + 1,
        _ => false,
    };

    // In colour(0,0,0, 1,1,1) the one space means something, so it stays wider than the rest.
    private static void KeepTriples(List<Piece> pieces)
    {
        IEnumerable<int> commas = Enumerable.Range(0, pieces.Count).Where(i => pieces[i] is { Type: COMMA, Context: ArgumentsContext });
        foreach (IGrouping<RuleContext?, int> call in commas.GroupBy(i => pieces[i].Context))
        {
            int[] all = [.. call];
            int[] spaced = [.. Enumerable.Range(0, all.Length).Where(n => pieces[all[n]].OldGap + pieces[all[n] + 1].OldGap > 0)];
            if (all.Length < 5 || spaced.Any(n => (all.Length - n) % 3 != 0))
                continue;
            foreach (Piece first in spaced.Select(n => pieces[all[n] + 1]))
                first.Gap = Math.Max(2, first.Gap);
        }
    }
}
