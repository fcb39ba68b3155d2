using System.Text;
using System.Text.RegularExpressions;

namespace CaLang.Text;

/// <summary>
/// Walks the rows of a CSV file as people and spreadsheets save it. It finds the header and the separator, and passes over titles,
/// comments, blank rows and the header when it comes again. Tables, cells and tiles are all read through it.
/// </summary>
/// <param name="text">UTF-8, with <c>\n</c> for line ends.</param>
/// <param name="path">What messages call the file.</param>
/// <param name="warn">Hears of doubts, each with its line and without the path.</param>
internal sealed partial class CsvTable(ArraySegment<byte> text, string path, Action<string> warn)
{
    // A spreadsheet has no more columns.
    private const int MostTitleLines = 20, MostNames = 16_384;

    private readonly CsvRow row = new();
    private readonly DecimalMarks marks = new();
    private (int Offset, int Line) next = (0, 1), first = (0, 1);
    private ArraySegment<byte> whole;
    private int totalLine;

    public CsvDialect Dialect { get; private set; }

    /// <summary>The header's fields; none if there is no header.</summary>
    public string[] Names { get; private set; } = [];

    /// <summary>The last line that <see cref="FindStart"/> passed over, other than comments and blank rows.</summary>
    public (int Line, string Text)? Title { get; private set; }

    /// <summary>The line on which the current row starts.</summary>
    public int Line { get; private set; }

    /// <inheritdoc cref="CsvRow.Count"/>
    public int Count => row.Count;

    /// <summary>The current row as it is written.</summary>
    public ReadOnlySpan<byte> Whole => whole;

    /// <summary>Whether the current row is blank or a comment, or tells Excel the separator.</summary>
    public bool IsRemark => Count == 0 || (row[0] is [(byte)'#', ..] && !StartsWithValue) || row[0].StartsWith("//"u8)
        || (row[0].Length >= 4 && Ascii.EqualsIgnoreCase(row[0][..4], "sep="u8));

    private bool StartsWithValue => FailedFormula.IsMatch(Text(0)) || (Count > 1 && !Dialect.IsLoose && HexColour.IsMatch(Text(0)));

    [GeneratedRegex(@"^#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!)$")]
    private static partial Regex FailedFormula { get; }

    [GeneratedRegex("^#[0-9a-fA-F]{6}$")]
    private static partial Regex HexColour { get; }

    /// <summary>A field of the current row; empty if it has none there.</summary>
    public ReadOnlySpan<byte> this[int column] => row[column];

    public string Text(int column) => row.Text(column);

    public string Quote(int column) => Characters.Quote(Text(column));

    public string NameOf(int column) => Names.ElementAtOrDefault(column) ?? "a number";

    /// <summary>The first column of that name, in any letter case; or -1.</summary>
    public int ColumnOf(string name) => Array.FindIndex(Names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Tries each row near the top as the header, in each dialect, and stops at the first that the caller accepts.</summary>
    public bool FindStart(CsvDialect[] dialects, Func<CsvTable, bool> accepts)
    {
        for (int titles = 0; titles <= MostTitleLines && next.Offset < text.Count;)
        {
            first = next;
            foreach (CsvDialect dialect in dialects)
            {
                (Dialect, next) = (dialect, first);
                TakeRow();
                Names = NamesInRow();
                if (accepts(this))
                    return true;
            }

            if (!IsRemark && !Whole.Trim("\t;|, \""u8).IsEmpty)
                (Title, titles) = ((Line, Encoding.UTF8.GetString(Whole[..Math.Min(Whole.Length, 200)])), titles + 1);
        }

        return false;
    }

    /// <summary>Takes the row that <see cref="FindStart"/> stopped at as the first of the data, in columns of these names.</summary>
    public void StartWithoutHeader(params string[] names) => (Names, next) = (names, first);

    /// <summary>Whether every row that is left passes a test. The place in the file does not change.</summary>
    public bool All(Func<CsvTable, bool> holds)
    {
        ((int, int) place, int line, bool all) = (next, Line, true);
        while (all && Next())
            all = holds(this);
        (next, Line) = (place, line);
        return all;
    }

    /// <summary>Moves on to the next row of data.</summary>
    public bool Next()
    {
        while (next.Offset < text.Count)
        {
            TakeRow();

            // Files that were joined end to end repeat their header.
            if (IsRemark || (row[Count - 1] is [> (byte)'9', ..] && NamesInRow().SequenceEqual(Names, StringComparer.OrdinalIgnoreCase)))
                continue;
            totalLine = Ascii.EqualsIgnoreCase(row[0], "total"u8) || Ascii.EqualsIgnoreCase(row[0], "grand total"u8) ? Line : 0;
            return true;
        }

        return false;
    }

    /// <summary>What is wrong with the current row if it is longer than the header, so that its values may have shifted.</summary>
    public string? Excess() => Count <= Names.Length ? null
        : $"this row has {Count} values, but there are {Names.Length} columns."
            + (Dialect.Separator == ',' ? " Does it use decimal commas?" : "");

    /// <summary>Call it for each field that is taken as a number, so that <see cref="Finish"/> can tell what its mark means.</summary>
    public void NoteNumber(int column) => marks.Note(this, column);

    /// <summary>After the last row, reports what only the whole file shows.</summary>
    public void Finish()
    {
        // A single column shows no separator, and a tab is only the first that was tried.
        marks.Settle(this, Names.Length == 1 && Dialect.Separator == '\t' ? ',' : Dialect.Separator);
        if (totalLine > 0)
            Warn(totalLine, "the last row looks like a total, but is read like the others.");
    }

    public void Warn(int line, string message) => warn(FormattableString.Invariant($"on line {line}, {message}"));

    public InputException Fault(string message) => Fault(Line, message);

    public InputException Fault(int line, string message) => InputException.InFile(path, line, message);

    private void TakeRow()
    {
        (whole, Line) = (text.Slice(next.Offset, row.Split(text[next.Offset..], Dialect)), next.Line);
        next = (next.Offset + whole.Count + 1, Line + 1 + Whole.Count((byte)'\n'));
    }

    // NumPy puts # before a header, and CloudCompare //.
    private string[] NamesInRow() => Count > MostNames ? [] :
        [.. Enumerable.Range(0, Count).Select(column => Text(column).TrimStart('#', '/', ' '))
            .SkipWhile(name => name == "" && Dialect.IsLoose)];
}
