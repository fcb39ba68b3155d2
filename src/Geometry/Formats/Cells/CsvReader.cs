using System.Numerics;
using System.Text;
using CaLang.Geometry.Formats.Files;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>Reads one on cell a row: x, y, z, then optionally r, g, b and a column for each state or finish.</summary>
internal sealed class CsvReader(ModelFile file)
{
    private const int MostTitleLines = 20;

    private readonly CellList cells = new(file.Path);
    private readonly CsvRow row = new();
    private readonly List<Vector3> colours = [];
    private readonly List<StateColumn> states = [];
    private string[] names = [];
    private int[] positionColumns = [0, 1, 2], colourColumns = [];
    private byte separator;
    private int line;

    // A table may well have a state called glow, but hardly all five.
    private bool HasFinishes => Channel.Finishes.All(finish => names.Contains(finish.Word));

    public static CellList Read(ModelFile file) => new CsvReader(file).Read(file.ReadText());

    private CellList Read(ArraySegment<byte> text)
    {
        bool hasHeader = FindHeader(text);
        int headerLine = line;
        line = 0;
        foreach (Range range in text.AsSpan().Split((byte)'\n'))
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            if (++line < headerLine || (hasHeader && line == headerLine))
                continue;
            row.Split(text[range], separator);

            // Files that were joined end to end repeat their header.
            if (!IsBlankOrComment()
                && !(hasHeader && Ascii.EqualsIgnoreCase(row[positionColumns[0]], "x"u8) && HeaderNames().SequenceEqual(names)))
                ReadCell();
        }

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

    /// <summary>Finds the separator, and the line of the header or else of the first cell. A title may come before either.</summary>
    private bool FindHeader(ArraySegment<byte> text)
    {
        (int Line, string Text)? title = null;
        int titleLines = 0;
        foreach (Range range in text.AsSpan().Split((byte)'\n'))
        {
            line++;
            foreach (byte candidate in CsvRow.Separators)
            {
                row.Split(text[range], separator = candidate);
                names = HeaderNames();
                if (ColumnOf("x") >= 0 && ColumnOf("y") >= 0 && ColumnOf("z") >= 0)
                {
                    UseHeader();
                    return true;
                }

                if (row.Count < 3 || !Enumerable.Range(0, 3).All(column => TextScanner.TryParse(row[column], out _)))
                    continue;
                if (title is { } unknown)
                    throw InputException.InFile(
                        file.Path, unknown.Line, $"the header must name the columns x, y and z, but it is {unknown.Text}.");
                if (row.Count is not (3 or 6))
                    throw Fault($"with no header a row is x,y,z or x,y,z,r,g,b, but this one has {row.Count} values. Add a header.");
                (names, colourColumns) = (["x", "y", "z", "r", "g", "b"], [3, 4, 5]);
                return false;
            }

            if (IsBlankOrComment() || text[range].AsSpan().Trim("\t;|, \""u8).IsEmpty || text[range].AsSpan().StartsWith("sep="u8))
                continue;
            title = (line, TextScanner.Quote(text[range]));
            if (++titleLines > MostTitleLines)
                break;
        }

        throw file.Fault(
            title is null ? "the file holds no cells." : "no header names the columns x, y and z, and no row starts with three numbers.");
    }

    // NumPy puts # before a header, and CloudCompare //.
    private string[] HeaderNames() =>
        [.. Enumerable.Range(0, row.Count).Select(column => row.Text(column).TrimStart('#', '/', ' '))
            .SkipWhile(name => name == "" && separator == ' ')];

    private bool IsBlankOrComment() => row.Count == 0 || row[0] is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..];

    private int ColumnOf(string name) => Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void UseHeader()
    {
        positionColumns = [ColumnOf("x"), ColumnOf("y"), ColumnOf("z")];
        colourColumns = [ColumnOf("r"), ColumnOf("g"), ColumnOf("b")];
        if (colourColumns.Contains(-1))
            colourColumns = [ColumnOf("red"), ColumnOf("green"), ColumnOf("blue")];
        if (colourColumns.Contains(-1))
            colourColumns = [];

        // A column with no name is a table's own row numbers.
        foreach (int column in Enumerable.Range(0, names.Length).Except([.. positionColumns, .. colourColumns])
            .Where(column => names[column] != ""))
        {
            if (!CellList.IsStateName(names[column]))
                throw Fault(
                    $"the column {TextScanner.Quote(names[column], 40)} would be a state, but a state's name starts with a letter.");
            if (states.Exists(state => names[state.Index] == names[column]))
                throw Fault($"two columns are called {TextScanner.Quote(names[column], 40)}.");
            if (!IsFinish(column) && states.Count(state => !IsFinish(state.Index)) == Limits.States)
                throw Fault($"there are more columns than the limit of {Limits.States} states.");
            states.Add(new StateColumn(column));
        }

        bool IsFinish(int column) => HasFinishes && Channel.Finishes.Any(finish => finish.Word == names[column]);
    }

    private void ReadCell()
    {
        string hint = separator == ',' ? " Does it use decimal commas?" : "";
        if (row.Count > names.Length)
            throw Fault($"this row has {row.Count} values, but there are {names.Length} columns.{hint}");
        cells.Cells.Add(
            (new Int3(Coordinate(positionColumns[0]), Coordinate(positionColumns[1]), Coordinate(positionColumns[2])), PackedColour.White));
        cells.Lines.Add(line);
        if (colourColumns is [int r, int g, int b])
            colours.Add(
                row[r].IsEmpty && row[g].IsEmpty && row[b].IsEmpty ? -Vector3.One : new Vector3(Level(r), Level(g), Level(b)));
        foreach (StateColumn state in states)
            state.Values.Add(StateValue(state));
    }

    /// <summary>A column of nothing but words holds remarks. Words among numbers are a mistake.</summary>
    private void KeepOrSkip(StateColumn state)
    {
        if (state.FirstWord is null)
            cells.States.Add((names[state.Index], state.Values));
        else if (state.HasNumbers)
            throw state.FirstWord;
        else
            file.Warn($"the column {TextScanner.Quote(names[state.Index], 40)} holds no numbers, so it is left out.");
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
            throw Fault($"{names[column]} is missing.");
        if (!TextScanner.TryParse(field, out double value) || !double.IsFinite(value))
            throw Fault(column, "a number");

        // Files with semicolons mostly have decimal commas, and the rest decimal points. The other mark may group thousands.
        if (field.TrimStart((byte)'-') is [not (byte)'0', .., var mark, _, _, _] and { Length: <= 7 } && mark is (byte)'.' or (byte)','
            && (separator == ';' ? isWhole : mark == ',' && (isWhole || separator == ',')))
        {
            throw Fault($"{names[column]} is {TextScanner.Quote(field)}, which could be thousands or a fraction. Do not group digits.");
        }

        return value;
    }

    private InputException Fault(int column, string wanted) =>
        Fault($"{names[column]} must be {wanted}, not {TextScanner.Quote(row[column])}.");

    private InputException Fault(string message) => InputException.InFile(file.Path, line, message);

    private sealed record StateColumn(int Index)
    {
        public List<float> Values { get; } = [];

        public bool HasNumbers { get; set; }

        public InputException? FirstWord { get; set; }
    }
}
