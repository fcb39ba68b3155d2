using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CaLang.Geometry.Formats.Files;

/// <summary>Takes UTF-8 text apart into lines and words. A backslash at the end of a line joins the next one to it.</summary>
internal ref struct TextScanner(ReadOnlySpan<byte> text, string path, int linesBefore = 0)
{
    private readonly ReadOnlySpan<byte> text = text;

    public int Position { get; set; }

    public readonly bool AtEnd => Position >= text.Length;

    /// <summary>The next word of this line; empty at its end or at a comment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> Word()
    {
        int at = Position;
        while (at < text.Length && text[at] != '\n' && BlankLength(at) is > 0 and int blank)
            at += blank;
        int start = at;
        while (at < text.Length && text[at] != '#' && BlankLength(at) == 0)
            at++;
        Position = at;
        return text[start..at];
    }

    /// <summary>The next word on any line; empty at the end of the text.</summary>
    public ReadOnlySpan<byte> WordOnAnyLine()
    {
        ReadOnlySpan<byte> word;
        while ((word = Word()).IsEmpty && !AtEnd)
            SkipLine();
        return word;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SkipLine() => Position = Math.Min(LineEnd() + 1, text.Length);

    /// <summary>Passes some bytes if they come next.</summary>
    public bool Take(ReadOnlySpan<byte> expected)
    {
        bool found = text[Position..].StartsWith(expected);
        Position += found ? expected.Length : 0;
        return found;
    }

    /// <summary>What is left of this line, trimmed. A name may hold a #, so only one between spaces starts a comment.</summary>
    public string Rest()
    {
        string rest = Encoding.UTF8.GetString(text[Position..LineEnd()]);
        Position = LineEnd();
        return rest.Split(" # ")[0].Trim();
    }

    /// <summary>The next word of this line as a finite number; <paramref name="what"/> is what messages call it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Number(string what) => NumberIn(Word(), what);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double NumberIn(ReadOnlySpan<byte> word, string what) =>
        TryParse(word, out double value) && double.IsFinite(value) ? value
        : throw Fault(word.IsEmpty ? $"{what} is missing." : $"{what} must be a number, not {Quote(word)}.");

    /// <summary>The next word as a number if it is one; otherwise nothing is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNumber(out double value)
    {
        int before = Position;
        if (TryParse(Word(), out value) && double.IsFinite(value))
            return true;
        (Position, value) = (before, 0);
        return false;
    }

    public readonly InputException Fault(string message) =>
        InputException.InFile(path, linesBefore + 1 + text[..Position].Count((byte)'\n'), message);

    /// <summary>A piece of a file, made fit to show in a message.</summary>
    public static string Quote(ReadOnlySpan<byte> word) => Quote(Encoding.UTF8.GetString(word[..Math.Min(word.Length, 200)]), 40);

    public static string Quote(string text, int longest = 200) =>
        "'" + string.Concat(text.Take(longest).Select(letter => char.IsControl(letter) ? '?' : letter))
        + (text.Length > longest ? "…'" : "'");

    /// <summary>Reads a number with a decimal point, or with the comma that some locales' exporters write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> word, out double value)
    {
        // Up to 15 digits over a power of ten are both exact, so one division rounds correctly (Clinger, 1990).
        int first = word is [(byte)'-' or (byte)'+', ..] ? 1 : 0, digits = 0, at = first;
        long whole = 0, scale = 0;
        for (; at < word.Length && digits < 15; at++)
        {
            if (char.IsAsciiDigit((char)word[at]))
                (whole, scale, digits) = (10 * whole + (word[at] - '0'), 10 * scale, digits + 1);
            else if (word[at] is (byte)'.' or (byte)',' && scale == 0)
                scale = 1;
            else
                break;
        }

        value = (first == 1 && word[0] == '-' ? -whole : whole) / (double)Math.Max(scale, 1);
        return (at == word.Length && digits > 0) || (!word.IsEmpty && TryParseSlowly(word, out value));
    }

    private static bool TryParseSlowly(ReadOnlySpan<byte> word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        || double.TryParse(
            Encoding.UTF8.GetString(word).TrimEnd(',').Replace(',', '.').Replace('−', '-'),
            NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int LineEnd() => text[Position..].IndexOf((byte)'\n') is >= 0 and int length ? Position + length : text.Length;

    /// <summary>
    /// How many bytes of white space start here. A no-break space counts, as do a joined line end and the byte-order mark that joining
    /// two files leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int BlankLength(int at) => text[at] switch
    {
        <= (byte)' ' => 1,
        (byte)'\\' => JoinLength(text[at..]),
        0xC2 when text[at..] is [_, 0xA0, ..] => 2,
        0xEF when text[at..] is [_, 0xBB, 0xBF, ..] => 3,
        _ => 0,
    };

    private static int JoinLength(ReadOnlySpan<byte> rest) =>
        rest[1..].IndexOfAnyExcept((byte)' ', (byte)'\t') is >= 0 and int gap && rest[1 + gap] == '\n' ? gap + 2 : 0;
}
