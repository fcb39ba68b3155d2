using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Formatting;

/// <summary>Gives every piece its column: indents lines, and keeps lined up what the author lined up.</summary>
internal sealed class Layout
{
    public const int Indent = 4;

    // A round settles at least one more column of a table of rules; this bounds the time for absurd ones.
    private const int MostRounds = 32;

    private readonly List<Piece> pieces;

    /// <summary>For the first piece of a line: a piece above, and how far to the right of that one it stays.</summary>
    private readonly Dictionary<Piece, (Piece Above, int Offset)> anchors = [];

    /// <summary>Pieces in the middle of neighbouring lines that share a column.</summary>
    private readonly Dictionary<Piece, Stacked> stacks = [];

    private Layout(List<Piece> pieces) => this.pieces = pieces;

    public static void Apply(List<Piece> pieces)
    {
        var layout = new Layout(pieces);
        List<Piece[]> lines = [.. pieces.GroupBy(piece => piece.LineStart).Select(line => line.ToArray())];
        layout.FindAnchors(lines);
        layout.FindStacks(lines);
        int rounds = 1;
        while (layout.PlaceAll() && rounds < MostRounds)
            rounds++;
    }

    private static bool IsLeadingOperator(Piece piece) => piece.Type is ARROW or HASH or OR or AND or PLUS or MINUS or STAR or SLASH;

    private void FindAnchors(List<Piece[]> lines)
    {
        // The latest piece at each column of the statement so far.
        var above = new Dictionary<int, Piece>();
        Piece? comment = null;
        foreach (Piece[] line in lines)
        {
            Piece first = line[0];
            if (first.Type == COMMENT && first.OldColumn == comment?.OldColumn)
            {
                anchors[first] = (comment, 0);
                comment = line[^1].Type == COMMENT ? line[^1] : null;
                continue;
            }

            if (first.Placement == Placement.Continued && first.OldColumn > first.Owner!.LineStart!.OldColumn)
                FindAnchor(line, above);
            comment = line is [_, .., { Type: COMMENT } trailing] ? trailing : null;
            for (int i = 0; i < line.Length; i++)
            {
                if (line[i].Placement == Placement.Nested)
                    above.Clear();
                else if (i == 0 ? anchors.ContainsKey(first) : line[i].OldGap > 0 || line[i - 1].Opens)
                    above[line[i].OldColumn] = line[i];
            }
        }
    }

    // An arrow may hang to the left, so that what follows it lines up.
    private void FindAnchor(Piece[] line, Dictionary<int, Piece> above)
    {
        if (above.TryGetValue(line[0].OldColumn, out Piece? anchor))
            anchors[line[0]] = (anchor, 0);
        else if (line is [var hanging, var next, ..] && IsLeadingOperator(hanging) && above.TryGetValue(next.OldColumn, out anchor))
            anchors[hanging] = (anchor, -(hanging.Text.Length + next.Gap));
    }

    private void FindStacks(List<Piece[]> lines)
    {
        var above = new Dictionary<int, Stacked>();
        foreach (Piece[] line in lines)
        {
            if (PieceReader.LineEnd.Count(line[0].Breaks) > 1)
                above = [];
            if (line is [{ Type: COMMENT }])
                continue;
            var here = new Dictionary<int, Stacked>();
            foreach (Piece piece in line.Where(piece => piece is { OldGap: > 0, Gap: > 0 } && !piece.StartsLine))
            {
                Stacked stack = above.GetValueOrDefault(piece.OldColumn) ?? new Stacked();
                stack.IsDeliberate |= piece.OldGap > 1 || piece.Type == COMMENT;
                if (here.TryAdd(piece.OldColumn, stack))
                    stacks[piece] = stack;
            }

            above = here;
        }
    }

    /// <summary>True if a stack had to move right, so that the lines above must be placed again.</summary>
    private bool PlaceAll()
    {
        bool moved = false;
        int end = 0;
        foreach (Piece piece in pieces)
        {
            piece.Column = piece.StartsLine ? IndentOf(piece) : end + piece.Gap;
            if (stacks.TryGetValue(piece, out Stacked? stack) && stack.IsDeliberate)
            {
                moved |= piece.Column > stack.Column;
                piece.Column = stack.Column = Math.Max(piece.Column, stack.Column);
            }

            end = piece.EndFrom(piece.Column);
        }

        return moved;
    }

    private int IndentOf(Piece piece)
    {
        Piece? home = piece.Owner?.LineStart;
        int usual = home is null ? 0 : home.Column + piece.Placement switch
        {
            Placement.Nested => Indent,
            Placement.Level => 0,
            _ => Math.Max(Indent, piece.OldColumn - home.OldColumn),
        };
        if (!anchors.TryGetValue(piece, out (Piece Above, int Offset) anchor))
            return usual;
        int linedUp = anchor.Above.Column + anchor.Offset;
        return piece.Placement != Placement.Continued || linedUp > home!.Column ? linedUp : home.Column + Indent;
    }

    private sealed class Stacked
    {
        /// <summary>Whether one of its pieces was padded to get there, as against landing there by chance.</summary>
        public bool IsDeliberate { get; set; }

        public int Column { get; set; }
    }
}
