namespace CaLang.Text;

/// <summary>Tells from a file's other numbers whether its <c>1,250</c> or <c>1.250</c> is a fraction, or could be thousands.</summary>
internal sealed class DecimalMarks
{
    private readonly Mark point = new('.'), comma = new(',');

    /// <summary>Whether a number is written as one with a group of thousands would be.</summary>
    public static bool MayBeGrouped(ReadOnlySpan<byte> number)
    {
        number = number.StartsWith("−"u8) ? number["−"u8.Length..] : number.TrimStart("+-"u8);
        return number is [>= (byte)'1', .., (byte)'.' or (byte)',', _, _, _] and { Length: <= 7 }
            && !number[^3..].ContainsAnyExceptInRange((byte)'0', (byte)'9');
    }

    public static string Doubt(string name, string shown) => $"{name} is {shown}, which could be thousands or a fraction.";

    /// <summary>Takes note of the number in a column of the table's current row.</summary>
    public void Note(CsvTable table, int column)
    {
        ReadOnlySpan<byte> number = table[column];
        int at = number.IndexOfAny((byte)'.', (byte)',');
        if (at < 0 || at == number.Length - 1 || (number[at] == '.' ? point : comma) is not { IsDecimal: false } mark)
            return;
        if (!MayBeGrouped(number))
            mark.IsDecimal = true;
        else
            mark.FirstDoubt ??= (table.Line, Doubt(table.NameOf(column), table.Quote(column)));
    }

    /// <summary>Refuses a number that is likely to be thousands, and warns of one that may be.</summary>
    /// <param name="table">The file, once all its numbers are noted.</param>
    /// <param name="separator">Files with semicolons mostly have decimal commas, and the rest decimal points.</param>
    public void Settle(CsvTable table, char separator)
    {
        foreach ((Mark mark, Mark other) in new[] { (point, comma), (comma, point) })
        {
            if (mark is not { IsDecimal: false, FirstDoubt: var (line, doubt) })
                continue;
            if (other.IsDecimal || mark.Letter == separator)
                throw table.Fault(line, $"{doubt} Do not group digits, and add a 0 to such a fraction.");
            if (mark.Letter != (separator == ';' ? ',' : '.'))
                table.Warn(line, $"{doubt} It is read as a fraction.");
        }
    }

    private sealed record Mark(char Letter)
    {
        /// <summary>Whether some number has it where it cannot be grouping.</summary>
        public bool IsDecimal { get; set; }

        public (int Line, string Message)? FirstDoubt { get; set; }
    }
}
