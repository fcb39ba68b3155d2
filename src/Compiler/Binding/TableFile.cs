using System.Globalization;
using CaLang.Diagnostics;
using CaLang.Ir;

namespace CaLang.Binding;

/// <summary>Reads the numbers of a <c>table</c> from a CSV file, as people and spreadsheets save it.</summary>
internal static class TableFile
{
    /// <summary>Every number of the file or, if its first row has a column called <paramref name="name"/>, those of that column.</summary>
    public static float[] Parse(string text, string path, string name)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        bool IsData(string line) => !line.TrimStart().StartsWith('#') && !line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

        // Where semicolons or tabs separate, a comma is a decimal point.
        bool commaIsDecimal = lines.Any(line =>
            IsData(line) && line.Trim().AsSpan().ContainsAny(';', '\t') && !line.Contains(",\t", StringComparison.Ordinal));
        char[] separators = commaIsDecimal ? [';', '\t', ' '] : [',', '\t', ' '];
        var entries = new List<float>();
        int[] rows = [.. Enumerable.Range(0, lines.Length).Where(line => IsData(lines[line]) && Cells(lines[line], separators).Any())];
        List<string> header = rows.Length == 0 ? [] : [.. Cells(lines[rows[0]], separators)];
        int column = header.IndexOf(name);
        foreach (int line in column < 0 ? rows : rows[1..])
        {
            List<string> cells = [.. Cells(lines[line], separators)];
            if (column >= 0 && cells.Count != header.Count)
                throw InputException.InFile(
                    path, line + 1, $"This row has {Words.Count(cells.Count, "value")}, but the header has {header.Count}.");
            foreach (string cell in column < 0 ? cells : [cells[column]])
            {
                if (!float.TryParse(
                    cell.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out float entry)
                    || !float.IsFinite(entry))
                    throw InputException.InFile(
                        path, line + 1,
                        $"'{(cell.Length > 40 ? cell[..40] + "…" : cell)}' is not a number. "
                            + $"A table holds only numbers, unless a header calls one column '{name}'.");
                if (entries.Count == Limits.TableEntries)
                    throw InputException.InFile(path, line + 1, $"This is past the limit of {Limits.TableEntries} numbers in a table.");
                entries.Add(Numerics.Tame(entry));
            }
        }

        return [.. entries];
    }

    // Odd pieces lie between quotes, where a separator is part of the number.
    private static IEnumerable<string> Cells(string line, char[] separators) => line.Split('"')
        .SelectMany((piece, index) => piece.Split(
            index % 2 == 1 ? ['"'] : separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
}
