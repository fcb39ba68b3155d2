using System.Text.RegularExpressions;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using CaLang.Syntax;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Formatting;

/// <summary>Lists the tokens and comments of a file that parses, and notes how the author placed each.</summary>
internal static partial class PieceReader
{
    /// <summary>The usual ones are counted as <see cref="TextFile"/> counts them.</summary>
    [GeneratedRegex(@"\r{0,2}\n|[\r" + LineEnds.Rare + "]")]
    public static partial Regex LineEnd { get; }

    public static List<Piece> Read(SourceText source, FileContext file)
    {
        var code = new List<Piece>();
        Collect(file, owner: null, code);
        List<Piece> pieces =
        [
            .. code.Concat(TokenRefiner.Lex(source).Where(token => token.Type == COMMENT).Select(token => new Piece(token, null)))
                .OrderBy(piece => piece.Token.StartIndex),
        ];
        PlaceComments(pieces);
        Measure(pieces, source.Text);
        return pieces;
    }

    private static void Collect(ParserRuleContext context, Piece? owner, List<Piece> pieces)
    {
        int first = pieces.Count;
        Piece? bracket = null;
        foreach (IParseTree child in context.children ?? [])
        {
            Piece? inside = bracket ?? (context is StatementContext && pieces.Count > first ? pieces[first] : owner);
            if (child is ParserRuleContext rule)
            {
                Collect(rule, inside, pieces);
            }
            else if (child is ITerminalNode { Symbol: { Type: not (TokenConstants.EOF or CONDITION_END) } token })
            {
                var piece = new Piece(token, context) { Owner = inside };
                piece.Placement = piece.Closes || context is BlockContext or EndContext ? Placement.Level : Placement.Continued;
                pieces.Add(piece);

                // The statements of a block hang from the statement that has it, wherever its brace is.
                bracket = piece.Closes ? null : piece.Opens && context is not BlockContext ? piece : bracket;
            }
        }

        if (context is StatementContext)
            pieces[first].Placement = Placement.Nested;
    }

    // A comment goes with what follows it, and stays inside what that closes.
    private static void PlaceComments(List<Piece> pieces)
    {
        Piece? next = null;
        for (int i = pieces.Count - 1; i >= 0; i--)
        {
            if (pieces[i].Type != COMMENT)
            {
                next = pieces[i];
                continue;
            }

            bool amongStatements = next is null or { Placement: Placement.Nested } or { Context: BlockContext };
            (pieces[i].Owner, pieces[i].Placement) = (next?.Owner, amongStatements ? Placement.Nested : Placement.Continued);
        }
    }

    private static void Measure(List<Piece> pieces, string text)
    {
        (Piece? previous, int end, int column) = (null, 0, 0);
        foreach (Piece piece in pieces)
        {
            string space = text[end..piece.Token.StartIndex];
            if (previous is not null && space.AsSpan().ContainsAny(LineEnds.Any))
                piece.Breaks = string.Concat(LineEnd.Matches(space).Take(2).Select(lineEnd => lineEnd.Value));
            piece.LineStart = previous is null || piece.Breaks != "" ? piece : previous.LineStart;
            piece.OldColumn = Piece.Advance(column, space);
            piece.OldGap = piece.StartsLine ? 0 : piece.OldColumn - column;
            (previous, end, column) = (piece, piece.Token.StopIndex + 1, piece.EndFrom(piece.OldColumn));
        }
    }
}
