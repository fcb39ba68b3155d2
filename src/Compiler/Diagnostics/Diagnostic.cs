using System.Globalization;
using System.Text;
using CaLang.Text;

namespace CaLang.Diagnostics;

/// <summary>Whether a diagnostic stops a program from running.</summary>
public enum Severity
{
    /// <summary>The program runs, but probably not as its author meant.</summary>
    Warning,

    /// <summary>The program cannot run.</summary>
    Error,
}

/// <summary>A mistake in a rule file. Lines and columns count from 1, columns in UTF-16 units.</summary>
public sealed class Diagnostic
{
    private const int LongestExcerpt = 160;

    internal Diagnostic(DiagnosticCode code, SourceSpan span, string message)
    {
        (Kind, Span, Message) = (code, span, message);
        (Line, Column) = span.Source.Locate(span.Start);
        (EndLine, EndColumn) = span.Source.Locate(span.End);
    }

    /// <summary>Such as <c>CA0201</c>.</summary>
    public string Code => Kind.Id();

    /// <summary>Whether this stops the program from running.</summary>
    public Severity Severity => Kind.Severity();

    /// <summary>What is wrong and, where we can tell, how to mend it.</summary>
    public string Message { get; }

    /// <summary>The rule file.</summary>
    public string Path => Span.Source.Path;

    /// <summary>The line on which the mistake starts.</summary>
    public int Line { get; }

    /// <summary>The column at which it starts.</summary>
    public int Column { get; }

    /// <summary>The line on which it ends.</summary>
    public int EndLine { get; }

    /// <summary>The column just past its end.</summary>
    public int EndColumn { get; }

    internal DiagnosticCode Kind { get; }

    internal SourceSpan Span { get; }

    /// <summary>For a rule file that cannot be opened at all.</summary>
    internal static Diagnostic Unreadable(string path, InputException fault) =>
        new(DiagnosticCode.UnreadableFile, new SourceSpan(new SourceText(path, ""), 0, 0), fault.Message);

    /// <summary><c>file.ca(3,14): error CA0201: message</c>, then the line, then a caret under the mistake.</summary>
    public override string ToString()
    {
        ReadOnlySpan<char> line = Span.Source.Line(Line).Span;
        int start = Math.Min(Column - 1, line.Length);
        if (line.Length > LongestExcerpt)
        {
            int skipped = Math.Max(0, start - LongestExcerpt / 2);
            line = line[skipped..Math.Min(line.Length, skipped + LongestExcerpt)];
            start -= skipped;
        }

        var text = new StringBuilder();
        text.Append(
            CultureInfo.InvariantCulture,
            $"{Path}({Line},{Column}): {(Severity == Severity.Error ? "error" : "warning")} {Code}: {Message}");

        // What cannot be seen would leave the caret under its neighbour.
        text.Append("\n    ").AppendJoin("", line.ToString().EnumerateRunes().Select(Visible)).Append("\n    ");
        foreach (char before in line[..start])
            text.Append(before == '\t' ? '\t' : ' ');
        text.Append('^').Append('~', Math.Max(0, Math.Min(Span.End - Span.Start, line.Length - start) - 1));
        return Words.Printable(text.ToString());
    }

    private Rune Visible(Rune letter) =>
        Kind == DiagnosticCode.StrayCharacter && letter.Value != '\t' && Characters.IsInvisible(letter) ? Rune.ReplacementChar : letter;
}
