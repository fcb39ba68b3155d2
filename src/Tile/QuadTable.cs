using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Tiling;

/// <summary>A row of a <see cref="QuadTable"/>. What it leaves out is empty, 0 or null.</summary>
internal readonly record struct QuadRow(int Line, int Column, int Row, string Tile, int? State, int Turn)
{
    public override string ToString() => $"column {Column}, row {Row}";
}

/// <summary>A CSV file of quads: <c>column</c>, <c>row</c> and perhaps <c>tile</c>, <c>state</c> and <c>turn</c>.</summary>
internal sealed class QuadTable
{
    private const int LastPlace = Limits.TerrainTiles - 1;

    private readonly ModelFile file;
    private readonly CsvTable fields;
    private readonly string[] names;
    private bool hasWarnedOfExcess;

    private QuadTable(ModelFile file, CsvTable fields)
    {
        (this.file, this.fields, HeaderLine) = (file, fields, fields.Line);
        names = Array.ConvertAll(fields.Names, name => name.ToLowerInvariant());
        if (Array.Find(["column", "row", "tile", "state", "turn"], name => names.Count(name.Equals) > 1) is { } twice)
            throw fields.Fault($"two columns are called '{twice}'.");
    }

    public int HeaderLine { get; }

    public bool HasTiles => names.Contains("tile");

    public bool HasStates => names.Contains("state");

    public IReadOnlyList<string> ColumnNames => names;

    /// <summary>Null if no line near the top names <c>column</c> and <c>row</c>.</summary>
    public static QuadTable? TryOpen(ModelFile file)
    {
        var table = new CsvTable(file.ReadText(), file.Path, file.Warn);
        return table.FindStart(CsvDialect.All, IsHeader) ? new QuadTable(file, table) : null;

        // A title may well have both words in it.
        static bool IsHeader(CsvTable row) => !row.IsRemark
            && Math.Min(row.ColumnOf("column"), row.ColumnOf("row")) is var first && (row.Dialect.IsLoose ? first == 0 : first >= 0);
    }

    /// <summary>No two are for the same quad.</summary>
    public IEnumerable<QuadRow> Rows(bool readsTurns = false)
    {
        var lines = new Dictionary<(int, int), int>();
        while (TakeFields())
        {
            QuadRow quad = RowAt(Whole("column", Field("column"), LastPlace), Whole("row", Field("row"), LastPlace), readsTurns);
            if (!lines.TryAdd((quad.Column, quad.Row), fields.Line))
                throw fields.Fault($"{quad} is already on line {lines[(quad.Column, quad.Row)]}.");
            yield return quad;
        }
    }

    /// <summary>The north-west and south-east quads of each line, whose column and row may be ranges such as <c>3..9</c>.</summary>
    public IEnumerable<(QuadRow First, QuadRow Last)> Rectangles()
    {
        while (TakeFields())
        {
            ((int west, int east), (int north, int south)) = (Range("column"), Range("row"));
            yield return (RowAt(west, north, readsTurns: true), RowAt(east, south, readsTurns: true));
        }
    }

    private bool TakeFields()
    {
        file.Context.Cancellation.ThrowIfCancellationRequested();
        if (!fields.Next())
            return false;
        if (!hasWarnedOfExcess && fields.Excess() is { } excess)
        {
            fields.Warn(fields.Line, $"{excess} What lies past the last column is ignored.");
            hasWarnedOfExcess = true;
        }

        return true;
    }

    private QuadRow RowAt(int column, int row, bool readsTurns) => new(
        fields.Line, column, row, fields.Text(Array.IndexOf(names, "tile")),
        Field("state").IsEmpty ? null : Whole("state", Field("state"), TileSetReader.HighestState),
        readsTurns && !Field("turn").IsEmpty ? Turn(Field("turn")) : 0);

    private int Turn(ReadOnlySpan<byte> field) =>
        TextScanner.TryParse(field, out double degrees) && Array.Exists(Tile.Turns, turn => turn == degrees) ? (int)degrees
            : throw fields.Fault($"turn must be 0, 90, 180 or 270 degrees clockwise, not {TextScanner.Quote(field)}.");

    private (int Low, int High) Range(string name)
    {
        ReadOnlySpan<byte> field = Field(name);
        int dots = field.IndexOf(".."u8);
        if (dots == 0 || field.EndsWith(".."u8) || field.IndexOf("..."u8) >= 0)
            throw fields.Fault($"{name} must be a number, or a range such as 3..9, not {TextScanner.Quote(field)}.");
        int from = Whole(name, dots < 0 ? field : field[..dots].Trim((byte)' '), LastPlace);
        int to = dots < 0 ? from : Whole(name, field[(dots + 2)..].Trim((byte)' '), LastPlace);
        return (Math.Min(from, to), Math.Max(from, to));
    }

    private ReadOnlySpan<byte> Field(string name) => fields[Array.IndexOf(names, name)];

    private int Whole(string name, ReadOnlySpan<byte> field, int most)
    {
        if (field is [not (byte)'0', (byte)'.' or (byte)',', _, _, _])
            throw fields.Fault($"{DecimalMarks.Doubt(name, TextScanner.Quote(field))} Write it with digits alone.");
        return TextScanner.TryParse(field, out double value) && double.IsInteger(value) && value >= 0 && value <= most ? (int)value
            : throw fields.Fault(field.IsEmpty ? $"{name} is missing."
                : $"{name} must be a whole number from 0 to {most}, not {TextScanner.Quote(field)}.");
    }
}
