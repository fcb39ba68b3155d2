using System.Numerics;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Ir;
using CaLang.Runtime.Voxels;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>Reads one on cell a row: x, y, z, then optionally a colour, and a column for each state or finish.</summary>
internal sealed class CsvReader(ModelFile file)
{
    private readonly CellList cells = new(file.Path);
    private readonly CsvTable row = new(file.ReadText(), file.Path, file.Warn);
    private readonly List<Vector3> colours = [];
    private readonly List<StateColumn> states = [];
    private int[] positionColumns = [], colourColumns = [];

    private string[] Names => row.Names;

    private bool HasPositionNames => !ColumnsOf("x", "y", "z").Contains(-1);

    // A table may well have a state called glow, but hardly all five.
    private bool HasFinishes => Channel.Finishes.All(finish => Names.Contains(finish.Word));

    public static CellList Read(ModelFile file) => new CsvReader(file).Read();

    private CellList Read()
    {
        FindHeader();
        FindColumns();
        while (row.Next())
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            ReadCell();
        }

        row.Finish();
        states.ForEach(KeepOrSkip);
        foreach (Channel finish in HasFinishes ? Channel.Finishes : [])
            ListAsFinish(finish);
        float scale = colours.Exists(colour => Vectors.Largest(colour) > 1) ? 1f / 255 : 1;
        if (scale < 1 && colours.FindIndex(HasFraction) is >= 0 and int mixed)
        {
            int large = colours.FindIndex(colour => Vectors.Largest(colour) > 1);
            throw InputException.InFile(
                file.Path, cells.Lines[large], $"this colour is past 1, but line {cells.Lines[mixed]} has one from 0 to 1. Use one scale.");
        }

        for (int index = 0; index < colours.Count; index++)
            cells.Cells[index] =
                (cells.Cells[index].Position, colours[index].X < 0 ? PackedColour.White : PackedColour.Pack(colours[index] * scale));
        return cells;

        static bool HasFraction(Vector3 colour) => colour.X is > 0 and < 1 || colour.Y is > 0 and < 1 || colour.Z is > 0 and < 1;
    }

    /// <summary>Finds the header, which may follow a title; or else the first cell.</summary>
    private void FindHeader()
    {
        bool StartsWithNumbers() => Enumerable.Range(0, 3).All(column => TextScanner.TryParse(row[column], out _));
        if (!row.FindStart(CsvDialect.All, _ => HasPositionNames || StartsWithNumbers()))
        {
            throw file.Fault(row.Title is null ? "the file holds no cells."
                : "no header names the columns x, y and z, and no row starts with three numbers.");
        }

        if (HasPositionNames)
            return;
        if (row.Title is var (line, title))
            throw row.Fault(line, $"the header must name the columns x, y and z, but it is {Characters.Quote(title)}.");
        if (row.Count is not (3 or 6))
            throw row.Fault($"with no header a row is x,y,z or x,y,z,r,g,b, but this one has {row.Count} values. Add a header.");
        row.StartWithoutHeader("x", "y", "z", "r", "g", "b");
    }

    private int[] ColumnsOf(params string[] names) => Array.ConvertAll(names, row.ColumnOf);

    private int[] FindColourColumns()
    {
        int[][] spellings = [ColumnsOf("r", "g", "b"), ColumnsOf("red", "green", "blue")];
        if (Array.Find(spellings, columns => !columns.Contains(-1)) is { } whole)
            return whole;
        if (CsvHexColours.FindColumn(row) is { } hex)
            return [hex];
        if (Array.Exists(spellings, columns => columns.Count(-1) == 1))
            file.Warn("only two of the columns r, g and b are there, so they are read as states and the cells have no colour.");
        return [];
    }

    private void FindColumns()
    {
        (positionColumns, colourColumns) = (ColumnsOf("x", "y", "z"), FindColourColumns());

        // A column with no name is a table's own row numbers.
        foreach (int column in Enumerable.Range(0, Names.Length).Except([.. positionColumns, .. colourColumns])
            .Where(column => Names[column] != ""))
        {
            if (!CellList.IsStateName(Names[column]))
                throw row.Fault(
                    $"the column {Characters.Quote(Names[column])} would be a state, but a state's name starts with a letter.");
            if (states.Exists(state => Names[state.Index] == Names[column]))
                throw row.Fault($"two columns are called {Characters.Quote(Names[column])}.");
            if (!IsFinish(column) && states.Count(state => !IsFinish(state.Index)) == Limits.States)
                throw row.Fault($"there are more columns than the limit of {Limits.States} states.");
            states.Add(new StateColumn(column));
        }

        bool IsFinish(int column) => HasFinishes && Channel.Finishes.Any(finish => finish.Word == Names[column]);
    }

    private void ReadCell()
    {
        if (row.Excess() is { } excess)
            throw row.Fault(excess);
        cells.Cells.Add(
            (new Int3(Coordinate(positionColumns[0]), Coordinate(positionColumns[1]), Coordinate(positionColumns[2])), PackedColour.White));
        cells.Lines.Add(row.Line);
        if (colourColumns is [int r, int g, int b])
            colours.Add(
                row[r].IsEmpty && row[g].IsEmpty && row[b].IsEmpty ? -Vector3.One : new Vector3(Level(r), Level(g), Level(b)));
        else if (colourColumns is [int hex])
            colours.Add(row[hex].IsEmpty ? -Vector3.One : CsvHexColours.Parse(row[hex]) ?? throw Fault(hex, "six hex digits"));
        foreach (StateColumn state in states)
            state.Values.Add(StateValue(state));
    }

    /// <summary>A column of nothing but words holds remarks. Words among numbers are a mistake.</summary>
    private void KeepOrSkip(StateColumn state)
    {
        if (state.FirstWord is null)
            cells.States.Add((Names[state.Index], state.Values));
        else if (state.HasNumbers)
            throw state.FirstWord;
        else
            file.Warn($"the column {Characters.Quote(Names[state.Index])} holds no numbers, so it is left out.");
    }

    /// <summary>A column with values that the finish cannot hold can only be a state.</summary>
    private void ListAsFinish(Channel finish)
    {
        if (cells.States.Find(state => state.Name == finish.Word).Values is not { } values
            || !values.TrueForAll(value => PackedFinish.Holds(finish, value)))
            return;
        short[] stored = [.. values.Select(value => PackedFinish.Pack(finish, value))];
        cells.Finishes.Add(
            new ListedFinish(finish, stored, IsWritten: stored.ContainsAnyExcept(finish.StoredBlank)) { IsAlsoState = true });
    }

    private int Coordinate(int column)
    {
        double value = Number(column, isWhole: true);
        return double.IsInteger(value) && Math.Abs(value) < CellList.Farthest ? (int)value
            : throw Fault(column, double.IsInteger(value) ? $"within {CellList.Farthest} of 0" : "a whole number of cells");
    }

    private float Level(int column) =>
        Number(column) is >= 0 and <= 255 and var value ? (float)value : throw Fault(column, "from 0 to 1, or from 0 to 255");

    private float StateValue(StateColumn state)
    {
        ReadOnlySpan<byte> field = row[state.Index];
        if (field.IsEmpty || Ascii.EqualsIgnoreCase(field, "false"u8) || Ascii.EqualsIgnoreCase(field, "true"u8))
            return field.Length == "true".Length ? 1 : 0;
        if (!TextScanner.TryParse(field, out _))
        {
            state.FirstWord ??= Fault(state.Index, "a number");
            return 0;
        }

        state.HasNumbers = true;
        return (float)Number(state.Index) is var value && float.IsFinite(value) ? value : throw Fault(state.Index, "less than 3e38");
    }

    private double Number(int column, bool isWhole = false)
    {
        ReadOnlySpan<byte> field = row[column];
        if (field.IsEmpty)
            throw row.Fault($"{Names[column]} is missing.");
        if (!TextScanner.TryParse(field, out double value) || !double.IsFinite(value))
            throw Fault(column, "a number");

        // Nobody writes a whole number with a decimal comma, and among semicolons a point mostly groups thousands.
        if (isWhole && DecimalMarks.MayBeGrouped(field) && (field[^4] == ',' || row.Dialect.Separator == ';'))
            throw row.Fault($"{DecimalMarks.Doubt(Names[column], row.Quote(column))} Do not group digits.");
        row.NoteNumber(column);
        return value;
    }

    private InputException Fault(int column, string wanted) => row.Fault($"{Names[column]} must be {wanted}, not {row.Quote(column)}.");

    private sealed record StateColumn(int Index)
    {
        public List<float> Values { get; } = [];

        public bool HasNumbers { get; set; }

        public InputException? FirstWord { get; set; }
    }
}
