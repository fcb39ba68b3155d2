using System.Text;

namespace CaLang.Text;

/// <summary>What splits the fields of a row.</summary>
/// <param name="Separator">The character between them.</param>
/// <param name="IsLoose">Whether spaces and tabs split them too, and none is ever empty.</param>
internal readonly record struct CsvDialect(char Separator, bool IsLoose = false)
{
    /// <summary>In the order they are tried.</summary>
    public static CsvDialect[] Strict { get; } = [new('\t'), new(';'), new('|'), new(',')];

    public static CsvDialect[] All { get; } = [.. Strict, new(' ', IsLoose: true)];

    public bool SplitsAt(byte letter) => letter == Separator || (IsLoose && letter is (byte)' ' or (byte)'\t');
}

/// <summary>Splits a row of CSV into trimmed fields. Quotes are as in RFC 4180, and any other quote is part of its field.</summary>
internal sealed class CsvRow
{
    private readonly List<ArraySegment<byte>> fields = [];

    /// <summary>The fields up to the last that is not empty.</summary>
    public int Count { get; private set; }

    /// <summary>Empty past the last field.</summary>
    public ReadOnlySpan<byte> this[int index] => (uint)index < (uint)Count ? fields[index] : default;

    public string Text(int index) => Encoding.UTF8.GetString(this[index]).Replace("\"\"", "\"");

    /// <summary>Splits the first row of some UTF-8 text, and gives its length without its line end.</summary>
    public int Split(ArraySegment<byte> text, CsvDialect dialect)
    {
        fields.Clear();
        Count = 0;
        ReadOnlySpan<byte> bytes = text;

        // A quote in a comment must not reach into the rows below.
        if (bytes is [(byte)'#' or (byte)'/', ..] && bytes.IndexOf((byte)'\n') is >= 0 and int lineEnd)
            bytes = bytes[..lineEnd];
        for (int start = 0; ;)
        {
            int quoted = start < bytes.Length && IsPlain(bytes[start]) ? 0 : QuotedLength(bytes[start..], dialect), end = start + quoted;
            while (end < bytes.Length && bytes[end] != '\n' && !dialect.SplitsAt(bytes[end]))
                end++;
            ArraySegment<byte> field = text.Slice(start, end - start);
            if (end > start && !(IsPlain(bytes[start]) && IsPlain(bytes[end - 1])))
                field = quoted > 0 ? Trim(Trim(field)[1..^1]) : Trim(field);
            if (field.Count > 0 || quoted > 0 || !dialect.IsLoose)
                fields.Add(field);
            Count = field.Count > 0 ? fields.Count : Count;
            if (end == bytes.Length || bytes[end] == '\n')
                return end;
            start = end + 1;
        }
    }

    // Neither a blank nor a quote, as most are.
    private static bool IsPlain(byte letter) => letter is > (byte)'"' and <= (byte)'~';

    /// <summary>The length up to the closing quote, if the text starts with a field that is wholly in quotes; otherwise 0.</summary>
    private static int QuotedLength(ReadOnlySpan<byte> text, CsvDialect dialect)
    {
        int at = PastBlanks(text, 0, dialect);
        if (text[at..] is not [(byte)'"', ..])
            return 0;
        do
        {
            if (text[(at + 1)..].IndexOf((byte)'"') is not (>= 0 and int inside))
                return 0;
            at += inside + 2;
        }
        while (text[at..] is [(byte)'"', ..]);

        int after = PastBlanks(text, at, dialect);
        return after == text.Length || text[after] == '\n' || dialect.SplitsAt(text[after]) ? at : 0;
    }

    private static int PastBlanks(ReadOnlySpan<byte> text, int at, CsvDialect dialect)
    {
        while (at < text.Length && text[at] != '\n' && !dialect.SplitsAt(text[at]) && BlankLength(text[at..]) is > 0 and int length)
            at += length;
        return at;
    }

    private static ArraySegment<byte> Trim(ArraySegment<byte> field)
    {
        while (BlankLength(field) is > 0 and int length)
            field = field[length..];
        while (field.Count > 0)
        {
            Rune.DecodeLastFromUtf8(field, out Rune last, out int length);
            if (!Characters.IsBlank(last))
                break;
            field = field[..^length];
        }

        return field;
    }

    private static int BlankLength(ReadOnlySpan<byte> text)
    {
        Rune.DecodeFromUtf8(text, out Rune first, out int length);
        return Characters.IsBlank(first) ? length : 0;
    }
}
