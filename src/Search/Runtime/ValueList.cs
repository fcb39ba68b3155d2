using System.Globalization;

namespace CaLang.Runtime.Discovery;

/// <summary>The values that a search tries for one param, or for the seed.</summary>
public sealed class ValueList
{
    internal const int MostValues = 10_000_000;

    private readonly List<Part> parts;

    private ValueList(List<Part> parts) => (this.parts, Count) = (parts, parts.Sum(part => part.Count));

    /// <summary>How many values there are.</summary>
    public int Count { get; }

    /// <summary>A value, written as for <see cref="CompileOptions.Settings"/>.</summary>
    public string this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            foreach (Part part in parts)
            {
                if (index < part.Count)
                    return part.Step == 0 ? part.Text : Show(part.First + index * part.Step);
                index -= part.Count;
            }

            throw new ArgumentOutOfRangeException(nameof(index));
        }
    }

    /// <summary>Whether every value is a whole number that a seed can be.</summary>
    internal bool AreSeeds => parts.TrueForAll(part => part.Step == 0
        ? long.TryParse(part.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _)
        : IsSeed(part.First) && IsSeed(part.Step) && IsSeed(part.First + (part.Count - 1) * part.Step));

    /// <summary>
    /// Reads values and ranges with commas between them: <c>1..100</c>, <c>0.1..0.5:0.05</c> with a step, or <c>red,rgb(0,1,0)</c>.
    /// </summary>
    /// <exception cref="InputException">A value is missing, a range is wrong, or there are more than ten million.</exception>
    public static ValueList Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        List<Part> parts = [.. Split(text).Select(item => item == "" || item.Any(char.IsControl)
            ? throw new InputException($"In '{text}', a value is empty or holds a control character.")
            : ReadPart(item))];
        return parts.Sum(part => (long)part.Count) <= MostValues ? new ValueList(parts) : throw TooMany(text);
    }

    /// <summary>The list as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => string.Join(',', parts.Select(part => part.Text));

    private static bool IsSeed(decimal number) => decimal.IsInteger(number) && number is >= long.MinValue and <= long.MaxValue;

    private static string Show(decimal number) => number.ToString("0.############################", CultureInfo.InvariantCulture);

    private static InputException TooMany(string text) => new($"'{text}' is past the limit of ten million values.");

    private static IEnumerable<string> Split(string text)
    {
        (int start, int depth, bool isQuoted) = (0, 0, false);
        for (int at = 0; at < text.Length; at++)
        {
            isQuoted ^= text[at] == '"';
            depth += isQuoted ? 0 : text[at] switch { '(' => 1, ')' => -1, _ => 0 };
            if (text[at] != ',' || isQuoted || depth > 0)
                continue;
            yield return text[start..at].Trim();
            start = at + 1;
        }

        yield return text[start..].Trim();
    }

    // Decimals, so that 0.1..0.3:0.1 ends on 0.3.
    private static Part ReadPart(string item)
    {
        if (item.Split("..", 2) is not [var low, var rest] || Number(low) is not { } first)
            return new Part(item, 0, 0, 1);
        string[] tail = rest.Split(':', 2);
        if (Number(tail[0]) is not { } last || (tail.Length == 2 ? Number(tail[1]) : 1) is not { } step || step <= 0 || last < first)
            throw new InputException($"'{item}' is not a range. Write it from low to high, as 1..100, or with a step, as 0.1..0.5:0.05.");
        if (tail.Length == 1 && !decimal.IsInteger(last - first))
            throw new InputException($"The range '{item}' needs a step, as in {item}:0.1.");
        return (last - first) / MostValues < step ? new Part(item, first, step, (int)((last - first) / step) + 1) : throw TooMany(item);
    }

    private static decimal? Number(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) && Math.Abs(number) < 1e20m
            ? number
            : null;

    /// <summary>A range or, with a step of 0, one value.</summary>
    private sealed record Part(string Text, decimal First, decimal Step, int Count);
}
