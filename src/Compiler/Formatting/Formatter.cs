using System.Diagnostics;
using System.Text;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Formatting;

/// <summary>Lays out a rule file. Only white space changes, and lines break where the author broke them.</summary>
internal static class Formatter
{
    // Lining one thing up can line up another by chance, which the next round then takes as meant.
    private const int MostRounds = 8;

    /// <summary>The formatted text, or null after reporting syntax errors.</summary>
    public static string? Format(SourceText source, DiagnosticBag diagnostics)
    {
        if (SyntaxTree.ParseTokens(source, diagnostics) is not { } file || diagnostics.HasErrors)
            return null;
        List<Piece> pieces = PieceReader.Read(source, file);
        string lineEnd = PieceReader.LineEnd.Matches(source.Text).FirstOrDefault(end => end.Value[0] is '\r' or '\n')?.Value ?? "\n";
        for (int round = 0; round < MostRounds; round++)
        {
            string text = Write(pieces, lineEnd);
            if (text == source.Text)
                break;
            source = new SourceText(source.Path, text);
            pieces = Reread(source, pieces);
        }

        return source.Text;
    }

    private static string Write(List<Piece> pieces, string lineEnd)
    {
        Spacing.Apply(pieces);
        Layout.Apply(pieces);
        var text = new StringBuilder();
        int column = 0;
        foreach (Piece piece in pieces)
        {
            text.Append(piece.Breaks).Append(' ', piece.StartsLine ? piece.Column : piece.Column - column).Append(piece.Text);
            column = piece.EndFrom(piece.Column);
        }

        return pieces.Count == 0 ? "" : text.Append(lineEnd).ToString();
    }

    // Spacing carries meaning, so a slip here must never reach the user's file.
    private static List<Piece> Reread(SourceText formatted, List<Piece> before)
    {
        var diagnostics = new DiagnosticBag();
        List<Piece> after = SyntaxTree.ParseTokens(formatted, diagnostics) is { } file && !diagnostics.HasErrors
            ? PieceReader.Read(formatted, file)
            : [];
        return after.Select(piece => (piece.Type, piece.Text)).SequenceEqual(before.Select(piece => (piece.Type, piece.Text)))
            ? after
            : throw new UnreachableException($"Formatting would change what {formatted.Path} means, so it is left alone.");
    }
}
