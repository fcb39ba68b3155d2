using System.Globalization;

namespace CaLang.Binding.Builtins;

internal enum LifeNeighbours { Moore, Faces, Edges, Corners }

/// <summary>A Life-like rule, read from any of the notations that docs/language.md lists.</summary>
internal sealed record LifeNotation(int[] Survive, int[] Birth, int States, LifeNeighbours Neighbours)
{
    private const int MostStates = 256;

    /// <exception cref="FormatException">The message says what is wrong.</exception>
    public static LifeNotation Parse(string written, bool isFlat)
    {
        string text = string.Concat(written.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();
        bool isGolly3D = text.StartsWith("3D", StringComparison.Ordinal);
        (text, LifeNeighbours neighbours) = SplitSuffix(isGolly3D ? text[2..] : text, isGolly3D);

        bool isLabelled = text is ['B' or 'S', ..];
        string[] parts = isLabelled ? InClassicOrder(text) : text.Split('/');
        if (parts.Length is not (2 or 3))
            throw new FormatException("Write it as B3/S23, as survive/birth, or as survive/birth/states/neighbourhood.");
        int states = parts.Length == 2 ? 2 : Number(parts[2]);
        if (states is < 2 or > MostStates)
            throw new FormatException($"It can have from 2 to {MostStates} states, not {states}.");

        bool singleDigits = isLabelled || (isFlat && !isGolly3D);
        return new LifeNotation(Counts(parts[0], singleDigits), Counts(parts[1], singleDigits), states, neighbours);
    }

    private static (string Counts, LifeNeighbours Neighbours) SplitSuffix(string text, bool isGolly3D)
    {
        (string Suffix, LifeNeighbours Neighbours)[] suffixes = isGolly3D
            ? [("F", LifeNeighbours.Faces), ("E", LifeNeighbours.Edges), ("C", LifeNeighbours.Corners), ("M", LifeNeighbours.Moore)]
            : [("VN", LifeNeighbours.Faces), ("N", LifeNeighbours.Faces), ("V", LifeNeighbours.Faces), ("M", LifeNeighbours.Moore)];
        foreach ((string suffix, LifeNeighbours neighbours)
            in suffixes.Where(entry => text.EndsWith(entry.Suffix, StringComparison.Ordinal)))
        {
            string rest = text[..^suffix.Length];
            return (rest.EndsWith('/') && rest.Count('/'.Equals) > 1 ? rest[..^1] : rest, neighbours);
        }

        return (text, LifeNeighbours.Moore);
    }

    // B3/S23, b3s23 and S23/B3, with an optional /4 or /C4 for the states.
    private static string[] InClassicOrder(string text)
    {
        string[] parts = text.Replace("B", "/B").Replace("S", "/S").Replace("C", "/").Split('/', StringSplitOptions.RemoveEmptyEntries);
        string Labelled(char label) => parts.Where(part => part[0] == label).ToList() is [var only]
            ? only[1..]
            : throw new FormatException("It needs one B part and one S part, as in B3/S23.");
        return [Labelled('S'), Labelled('B'), .. parts.Where(part => part[0] is not ('B' or 'S'))];
    }

    private static int[] Counts(string list, bool singleDigits)
    {
        if (singleDigits && list.All(char.IsAsciiDigit))
            return [.. list.Select(digit => digit - '0')];
        return list == "" ? [] : [.. list.Split(',').SelectMany(item => item.Replace("..", "-").Split('-') switch
        {
            [var only] => [Number(only)],
            [var low, var high] when Number(low) <= Number(high) => Enumerable.Range(Number(low), Number(high) - Number(low) + 1),
            _ => throw new FormatException($"'{item}' is not a range from a smaller count to a larger one."),
        })];
    }

    private static int Number(string text) => ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort number)
        ? number
        : throw new FormatException(text == "" ? "A number is missing." : $"'{text}' is not a count.");
}
