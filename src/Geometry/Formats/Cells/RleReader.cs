using System.Globalization;
using System.Text.RegularExpressions;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>Reads Golly's extended run-length encoding of a two-dimensional pattern.</summary>
internal sealed partial class RleReader
{
    private const int LettersInAlphabet = 24, MostStates = 256, LargestFile = 128 << 20;

    private readonly string path;
    private readonly List<PatternRun> runs = [];
    private int line, column, row, width, height;

    // How many states a Generations rule has; 0 for any other rule.
    private int generations;

    // In Golly's History and Super rules, a cell of an even state is a dead one that bears a mark.
    private bool hasMarks;

    // A count or a state's first letter may end a line, and carry on in the next.
    private int? count;
    private int alphabet;

    private RleReader(string path) => this.path = path;

    public static Pattern Read(ModelFile file) => Parse(TextFile.Read(file.Path, LargestFile), file.Path);

    public static Pattern Parse(string text, string path) => new RleReader(path).ReadLines(text);

    [GeneratedRegex(@"^x\s*=\s*(?<x>[0-9]+)\s*,\s*y\s*=\s*(?<y>[0-9]+)\s*(,\s*(rule\s*=\s*(?<rule>.*))?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Header { get; }

    // 345/2/4 and B2/S345/C4, or Larger than Life's R5,C4,…
    [GeneratedRegex(
        @"^([^/:]*/[^/:]*/[CG]?|R[0-9]+,C)(?<states>[0-9]{1,3})(?![0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex GenerationsRule { get; }

    // A bounded grid's size may follow a colon.
    [GeneratedRegex(@"^HistoricalLife|(History|Super)\s*(:.*)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MarkingRule { get; }

    private Pattern ReadLines(string text)
    {
        bool started = false;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            line++;
            ReadOnlySpan<char> content = text.AsSpan(range).Trim();
            if (!started && content.StartsWith("#r "))
                ReadRule(content[2..].Trim().ToString());
            if (content.IsEmpty || content[0] == '#')
                continue;

            bool isHeader = !started && content[0] is 'x' or 'X' && content.Contains('=');
            started = true;
            if (isHeader)
                ReadHeader(content.ToString());
            else if (ReadCells(content))
                return new Pattern(path, width, height, runs);
        }

        throw started
            ? Fault("the pattern does not end with '!', so the file may be cut short.")
            : InputException.InFile(path, null, "the file holds no pattern.");
    }

    private void ReadHeader(string content)
    {
        Match header = Header.Match(content);
        if (!header.Success)
            throw Fault("the header should look like 'x = 3, y = 3, rule = B3/S23'.");
        (width, height) = (Side("x"), Side("y"));
        if (header.Groups["rule"].Success)
            ReadRule(header.Groups["rule"].Value);

        int Side(string name) =>
            Limited(int.TryParse(header.Groups[name].ValueSpan, CultureInfo.InvariantCulture, out int side) ? side : int.MaxValue);
    }

    private void ReadRule(string rule)
    {
        hasMarks = MarkingRule.IsMatch(rule);
        generations = GenerationsRule.Match(rule) is { Success: true } found
            ? Math.Max(2, int.Parse(found.Groups["states"].ValueSpan, CultureInfo.InvariantCulture))
            : 0;
    }

    /// <summary>Returns whether the pattern has ended.</summary>
    private bool ReadCells(ReadOnlySpan<char> content)
    {
        foreach (char symbol in content)
        {
            if (char.IsWhiteSpace(symbol))
                continue;

            // Old files use p to y for plain live cells.
            if (alphabet > 0 && symbol is not (>= 'A' and <= 'X'))
                AddRun(1, plain: true);
            switch (symbol)
            {
                case '!':
                    return true;
                case >= '0' and <= '9':
                    count = Limited(10 * (count ?? 0) + symbol - '0');
                    break;
                case '$':
                    (column, row) = (0, Limited(row + TakeCount()));
                    break;
                case 'b' or '.':
                    column = Limited(column + TakeCount());
                    break;
                case 'o':
                    AddRun(1, plain: true);
                    break;
                case >= 'p' and <= 'y':
                    alphabet = symbol - 'p' + 1;
                    break;
                case >= 'A' and <= 'X':
                    AddRun(alphabet * LettersInAlphabet + symbol - 'A' + 1, plain: false);
                    break;
                default:
                    string shown = symbol is > ' ' and <= '~' ? $"'{symbol}'" : $"the character U+{(int)symbol:X4}";
                    throw Fault($"{shown} is not part of a pattern, which has counts, b (dead), o (alive), $ (new row) and ! (end).");
            }
        }

        return false;
    }

    private void AddRun(int state, bool plain)
    {
        int states = generations > 0 ? generations : MostStates;
        if (state >= states)
            throw Fault($"a cell has state {state}, but the states of this pattern's rule run from 0 to {states - 1}.");

        // Golly counts a dying cell's age upwards from 1; here it counts down to off.
        int value = generations > 2 ? generations - state : plain || generations == 2 ? 0 : state;
        int length = TakeCount();
        if (!hasMarks || state % 2 == 1)
            runs.Add(new PatternRun(column, row, length, value));
        (column, alphabet) = (Limited(column + length), 0);
        (width, height) = (Math.Max(width, column), Math.Max(height, Limited(row + 1)));
    }

    private int TakeCount()
    {
        int taken = Math.Max(1, count ?? 1);
        count = null;
        return taken;
    }

    private int Limited(int cells) =>
        cells <= Limits.SpaceSide ? cells : throw Fault($"the pattern is past the limit of {Limits.SpaceSide} cells a side.");

    private InputException Fault(string message) => InputException.InFile(path, line, message);
}
