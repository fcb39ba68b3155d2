namespace CaLang.Geometry.Formats.Cells;

/// <summary>Splits a line of CSV into trimmed fields.</summary>
internal sealed class CsvRow
{
    /// <summary>In the order they are tried. A space stands for any run of blanks.</summary>
    public static ReadOnlySpan<byte> Separators => "\t;|, "u8;

    private readonly List<ArraySegment<byte>> fields = [];

    /// <summary>The fields up to the last that is not empty.</summary>
    public int Count { get; private set; }

    /// <summary>Empty past the last field.</summary>
    public ReadOnlySpan<byte> this[int index] => (uint)index < (uint)Count ? fields[index] : default;

    public string Text(int index) => System.Text.Encoding.UTF8.GetString(this[index]).Replace("\"\"", "\"");

    public void Split(ArraySegment<byte> line, byte separator)
    {
        fields.Clear();
        Count = 0;
        bool quoted = false;
        for (int start = 0, at = 0; at <= line.Count; at++)
        {
            quoted ^= at < line.Count && line[at] == '"';
            if (at < line.Count && (quoted || (line[at] != separator && !(separator == ' ' && line[at] == '\t'))))
                continue;
            ArraySegment<byte> field = Trim(line[start..at]);
            if (field.Count > 0 || separator != ' ')
                fields.Add(field is [(byte)'"', .. var inner, (byte)'"'] ? Trim(inner) : field);
            Count = field.Count > 0 && fields[^1].Count > 0 ? fields.Count : Count;
            start = at + 1;
        }
    }

    // C2 A0 is a no-break space.
    private static ArraySegment<byte> Trim(ArraySegment<byte> field)
    {
        while (field is [<= (byte)' ', ..] or [0xC2, 0xA0, ..])
            field = field[(field[0] == 0xC2 ? 2 : 1)..];
        while (field is [.., <= (byte)' '] or [.., 0xC2, 0xA0])
            field = field[..^(field[^1] == 0xA0 ? 2 : 1)];
        return field;
    }
}
