using System.Globalization;
using System.Text;
using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>Reads the numbers of a <c>table</c> from a CSV file.</summary>
internal sealed class TableFile(string name)
{
    private readonly List<float> entries = [];

    /// <summary>Every number of the file or, if its header has a column called <paramref name="name"/>, those of that column.</summary>
    public static float[] Parse(string text, string path, string name, Action<string>? warn = null)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"));
        CsvDialect[] loose = [new(LooseSeparator(text), IsLoose: true)];
        var file = new TableFile(name);
        (CsvTable? fields, CsvTable? words) = (Open(CsvDialect.Strict, file.IsHeader), Open(loose, file.IsHeader));

        // Columns that are lined up with runs of tabs, or split in more ways than one, make sense only as words.
        CsvTable? table = fields is null || (file.MayBeWords(fields) && words?.All(file.HasEntry) == true) ? words : fields;
        if (table is not null)
            file.ReadColumn(table);
        else if ((table = Open(loose, row => !row.IsRemark && !IsTitle(row))) is not null)
            file.ReadAll(table);
        table?.Finish();
        return [.. file.entries];

        CsvTable? Open(CsvDialect[] dialects, Func<CsvTable, bool> isStart)
        {
            var opened = new CsvTable(bytes, path, doubt => warn?.Invoke($"{path}: {doubt}"));
            return opened.FindStart(dialects, isStart) ? opened : null;
        }
    }

    // Where semicolons or tabs separate, a comma is a decimal point.
    private static char LooseSeparator(string text)
    {
        char separator = ',';
        foreach (ReadOnlySpan<char> whole in text.AsSpan().EnumerateLines())
        {
            ReadOnlySpan<char> line = whole.Trim();
            if (line is ['#' or '/', ..] || line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) || line.IndexOf(",\t") >= 0)
                continue;
            if (line.Contains(';'))
                return ';';
            separator = line.Contains('\t') ? '\t' : separator;
        }

        return separator;
    }

    // A row of several names is a header, and to read all that is below it would take in columns that were not meant.
    private static bool IsTitle(CsvTable row) => row.Text(0) is [var first, ..] && char.IsLetter(first) && !TryParse(row[0], out _)
        && !row.Whole.TrimEnd(",;\t "u8).ContainsAny(",;\t"u8);

    // As words, "Pine tree" would make up for an empty field, and shift the row.
    private static bool HasNoPhrase(CsvTable row) => !row.Whole.Contains((byte)row.Dialect.Separator)
        || Enumerable.Range(0, row.Count).All(column => !row[column].Contains((byte)' '));

    private static bool TryParse(ReadOnlySpan<byte> field, out float entry) => float.TryParse(
        Encoding.UTF8.GetString(field).Replace(',', '.').Replace('\u2212', '-'),
        NumberStyles.Float, CultureInfo.InvariantCulture, out entry);

    private int ColumnIn(CsvTable table) => Array.IndexOf(table.Names, name) is >= 0 and int exact ? exact : table.ColumnOf(name);

    // A tab after a comma only lines the columns up.
    private bool IsHeader(CsvTable row) =>
        !row.IsRemark && ColumnIn(row) >= 0 && (row.Dialect != new CsvDialect('\t') || row.Whole.IndexOf(",\t"u8) < 0);

    private bool MayBeWords(CsvTable fields) =>
        ((fields.Dialect.Separator == '\t' && fields.Names.Skip(1).Contains("")) || !fields.All(HasEntry)) && fields.All(HasNoPhrase);

    private bool HasEntry(CsvTable row) => Misfit(row) is null && TryParse(row[ColumnIn(row)], out _);

    // Among words, nothing shows which one is missing.
    private static string? Misfit(CsvTable row) => row.Dialect.IsLoose && row.Count < row.Names.Length
        ? $"this row has {Words.Count(row.Count, "value")}, but there are {row.Names.Length} columns."
        : row.Excess();

    private void ReadColumn(CsvTable table)
    {
        int column = ColumnIn(table);
        if (table.Names.Count(table.Names[column].Equals) > 1)
            table.Warn(table.Line, $"two columns are called '{table.Names[column]}'. The first is read.");

        // A column may end above its neighbours, but a gap would shift all that follows it.
        InputException? gap = null;
        while (table.Next())
        {
            if (Misfit(table) is { } misfit)
                throw table.Fault(misfit);
            if (table[column].IsEmpty)
                gap ??= table.Fault($"{name} is missing.");
            else
                Add(gap is null ? table : throw gap, column);
        }
    }

    private void ReadAll(CsvTable table)
    {
        table.StartWithoutHeader();
        while (table.Next())
        {
            for (int column = 0; column < table.Count; column++)
            {
                if (!table[column].IsEmpty)
                    Add(table, column);
            }
        }
    }

    private void Add(CsvTable table, int column)
    {
        if (!TryParse(table[column], out float entry) || !float.IsFinite(entry))
        {
            throw table.Fault($"{table.Quote(column)} is not a number." + (table.Names.Length > 0 ? ""
                : $" A table holds only numbers, unless a header calls one column '{name}'."));
        }

        if (entries.Count == Limits.TableEntries)
            throw table.Fault($"This is past the limit of {Limits.TableEntries} numbers in a table.");
        table.NoteNumber(column);
        entries.Add(Numerics.Tame(entry));
    }
}
