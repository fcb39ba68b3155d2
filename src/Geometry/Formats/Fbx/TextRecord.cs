using System.Buffers;
using System.Globalization;
using System.Text;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>An entry of a text FBX file: a keyword and a colon, values, and perhaps more entries in braces.</summary>
internal sealed class TextRecord(string name) : FbxRecord(name)
{
    private static readonly SearchValues<byte> Marks = SearchValues.Create("\"{}:;"u8), Gaps = SearchValues.Create(" \t\n,"u8);

    private ArraySegment<byte> values = [];

    public static FbxRecord Parse(ArraySegment<byte> text, CancellationToken cancellation)
    {
        var open = new Stack<TextRecord>([new TextRecord("")]);
        (TextRecord? last, int valuesAt) = (null, 0);
        for (int at = 0; text.AsSpan(at).IndexOfAny(Marks) is >= 0 and int ahead; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            at += ahead;
            char mark = (char)text[at];
            if (mark is ';' or '"')
            {
                at += LengthOfAside(text.AsSpan(at)) - 1;
                continue;
            }

            int end = at;
            while (mark == ':' && end > valuesAt && !Gaps.Contains(text[end - 1]))
                end--;
            last?.values = text[valuesAt..end];
            if (mark == '{')
                open.Push(open.Count > Deepest ? throw TooDeep() : last ?? throw new FormatException("a { follows no keyword"));
            else if (mark == '}' && open.Pop() is not null && open.Count == 0)
                throw new FormatException($"the }} on line {text.AsSpan(0, at).Count((byte)'\n') + 1} closes nothing");
            (last, valuesAt) = (mark == ':' ? new TextRecord(Encoding.UTF8.GetString(text[end..at])) : null, at + 1);
            if (last is not null)
                open.Peek().Children.Add(last);
        }

        last?.values = text[valuesAt..];
        return open.Count == 1 ? open.Pop() : throw new FormatException($"{TextScanner.Quote(open.Peek().Name, 40)} is never closed");
    }

    // From version 7 an array is written *3 { a: 1,2,3 }.
    public override double[] Numbers()
    {
        ReadOnlySpan<byte> rest = values;
        if (TakeWord(ref rest) is not [(byte)'*', .. var count])
            return NumbersIn(values);
        double[] numbers = NumbersIn((this["a"] as TextRecord)?.values ?? []);
        return numbers.Length == NumberOf(count)
            ? numbers
            : throw new FormatException($"{Name} has {numbers.Length} numbers, and says that it has {TextScanner.Quote(count)}");
    }

    protected override List<object> ReadValues()
    {
        var read = new List<object>();
        for (ReadOnlySpan<byte> rest = values; TakeWord(ref rest) is { IsEmpty: false } word;)
        {
            read.Add(word[0] == '"' ? Encoding.UTF8.GetString(word[1..^1]).Replace("&quot;", "\"", StringComparison.Ordinal)
                : long.TryParse(word, CultureInfo.InvariantCulture, out long whole) ? whole
                : NumberOf(word) is { } number ? number
                : Encoding.UTF8.GetString(word));
        }

        return read;
    }

    // Windows writes what is no number as 1.#INF, -1.#IND or -nan(ind).
    private static double? NumberOf(ReadOnlySpan<byte> word) =>
        TextScanner.TryParse(word, out double number) ? number
        : word.Contains((byte)'#') || word.IndexOf("nan"u8) is 0 or 1 || word.EndsWith("inf"u8) ? double.NaN
        : null;

    /// <summary>Of the comment or the string that starts here.</summary>
    private static int LengthOfAside(ReadOnlySpan<byte> text) =>
        text[1..].IndexOf(text[0] == '"' ? (byte)'"' : (byte)'\n') is >= 0 and int length ? length + 2
        : text[0] == '"' ? throw new FormatException("a string is never closed")
        : text.Length;

    private static ReadOnlySpan<byte> TakeWord(scoped ref ReadOnlySpan<byte> rest)
    {
        while (rest is [var first, ..] && (first == ';' || Gaps.Contains(first)))
            rest = rest[(first == ';' ? LengthOfAside(rest) : 1)..];
        int length = rest is [(byte)'"', ..] ? LengthOfAside(rest) : rest.IndexOfAny(Gaps) is >= 0 and int gap ? gap : rest.Length;
        ReadOnlySpan<byte> word = rest[..length];
        rest = rest[length..];
        return word;
    }

    private double[] NumbersIn(ReadOnlySpan<byte> text)
    {
        var numbers = new List<double>();
        while (TakeWord(ref text) is { IsEmpty: false } word)
            numbers.Add(NumberOf(word) ?? throw new FormatException($"{Name} must hold numbers, not {TextScanner.Quote(word)}"));
        return [.. numbers];
    }
}
