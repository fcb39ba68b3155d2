using Antlr4.Runtime;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Formatting;

/// <summary>Where a piece goes if it starts a line, relative to the line of its <see cref="Piece.Owner"/>.</summary>
internal enum Placement
{
    /// <summary>A statement: one level in.</summary>
    Nested,

    /// <summary>What closes its owner: level with it.</summary>
    Level,

    /// <summary>More of a statement: one level in, unless the author lined it up or went deeper.</summary>
    Continued,
}

/// <summary>A token or a comment, with where it stood and where it will stand. Columns count from 0.</summary>
internal sealed class Piece(IToken token, RuleContext? context)
{
    public IToken Token { get; } = token;

    public int Type => Token.Type;

    public string Text { get; } = token.Type == COMMENT ? token.Text.TrimEnd() : token.Text;

    /// <summary>The rule of the grammar that took it; null for a comment.</summary>
    public RuleContext? Context { get; } = context;

    /// <summary>The bracket or the start of the statement that it is inside; null at the top of the file.</summary>
    public Piece? Owner { get; set; }

    public Placement Placement { get; set; }

    /// <summary>The line ends before it, with at most one blank line. Empty in the middle of a line.</summary>
    public string Breaks { get; set; } = "";

    /// <summary>The first piece of its line.</summary>
    public Piece? LineStart { get; set; }

    public int OldColumn { get; set; }

    /// <summary>The width of the space that stood before it on its line.</summary>
    public int OldGap { get; set; }

    /// <summary>The fewest spaces that will.</summary>
    public int Gap { get; set; }

    public int Column { get; set; }

    public bool StartsLine => LineStart == this;

    public bool Opens => Type is OPEN or CALL_OPEN or OPEN_BRACE or OPEN_SQUARE;

    public bool Closes => Type is CLOSE or CLOSE_BRACE or CLOSE_SQUARE;

    /// <summary>The column just past it, if it starts at this one.</summary>
    public int EndFrom(int column) => Advance(column, Text);

    public static int Advance(int column, ReadOnlySpan<char> text)
    {
        foreach (char letter in text)
            column = LineEnds.Any.Contains(letter) ? 0 : letter == '\t' ? (column / Layout.Indent + 1) * Layout.Indent : column + 1;
        return column;
    }
}
