using CaLang.Geometry.Formats.Cells;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Loading;
using CaLang.Geometry.Rendering;
using CaLang.Ir;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tiling;

/// <summary>The two-dimensional automaton that has a cell for each quad: x runs east and z south, and both wrap.</summary>
internal sealed class QuadAutomaton
{
    public static readonly Int3 FlatAxes = new(0, 1, 0);

    private const string StateName = "state";
    private const int Highest = TileSetReader.HighestState;

    private readonly TilingOptions options;
    private readonly WorkContext context;
    private readonly FlatView view;
    private readonly Job? job;

    public QuadAutomaton(int columns, int rows, TilingOptions options, WorkContext context)
    {
        (this.options, this.context) = (options, context);
        GridSpec grid = options.Rules?.Ir.Grid ?? new GridSpec(new Int3(columns, 1, rows), Wrap: new Int3(1, 0, 1), OutsideOn: false);
        view = new FlatView(grid.Size);
        if (options.Rules?.For(ModelScale.OfGrid(grid.Size)) is { } rules)
            job = new Job(new RuleProgram(rules.Ir with { Grid = grid }, rules.SourceFiles), model: null, context);
    }

    public IEnumerable<string> SourceFiles => (job?.SourceFiles ?? []).Append(options.Population).OfType<string>();

    /// <summary>The options, with the size of the grid that their rules declare, if they do.</summary>
    public static TilingOptions WithGridSize(TilingOptions options)
    {
        if (options.Rules?.Grid is not { } size)
            return options;
        var view = new FlatView(size);
        if (!view.IsFlat)
            throw new InputException(
                $"The rules declare a grid of {size}, but a terrain needs a flat one. Leave the grid out, or make a side 1.");
        if ((options.Columns ?? view.Columns, options.Rows ?? view.Rows) != (view.Columns, view.Rows))
            throw new InputException(
                $"The rules declare a grid of {view.Columns} × {view.Rows} cells, so the terrain cannot have another size.");
        return options with { Columns = view.Columns, Rows = view.Rows };
    }

    /// <summary>The final states, row by row: 0 for an off cell, and for an on cell its <c>state</c>, or 1 if that is 0.</summary>
    /// <param name="pins">Their cells keep their states, whatever the rules write.</param>
    public int[] Run(PinFile? pins)
    {
        Volume volume = options.Population is { } path ? Read(new ModelFile(context.Confined(path), context)) : Scatter();
        Hold(pins, volume);
        using (Simulation? simulation = job?.Start(new RunOptions { Seed = options.Seed }, volume))
        {
            while (pins is not null && simulation?.StepRule() == true)
                Hold(pins, simulation.Volume);
            simulation?.Run();
        }

        StateChannel? values = volume.FindState(StateName);
        int[] states = new int[view.Columns * view.Rows];
        for (int index = 0; index < states.Length; index++)
        {
            (int row, int column) = Math.DivRem(index, view.Columns);
            float state = StateAt(view.CellAt(column, row), volume, values);
            states[index] = float.IsInteger(state) && state is >= 0 and <= Highest ? (int)state
                : throw new InputException(FormattableString.Invariant(
                    $"The cell in column {column}, row {row} has state {state}, but tiles are for whole states from 0 to {Highest}."));
        }

        return states;
    }

    private static float StateAt(Int3 cell, Volume volume, StateChannel? values) =>
        !volume.On[cell] ? 0 : values?[cell] is { } value and not 0 ? value : 1;

    private void Hold(PinFile? pins, Volume volume)
    {
        foreach ((int quad, Pin pin) in pins?.Pins ?? [])
        {
            Int3 cell = view.CellAt(quad % view.Columns, quad / view.Columns);
            if (StateAt(cell, volume, volume.FindState(StateName)) == pin.State)
                continue;
            if (pin.State == 0)
                volume.SetOn(cell, on: false);
            else
                volume.SetState(cell, StateName, pin.State);
        }
    }

    private Volume Scatter()
    {
        double density = options.Density ?? (options.Rules?.Grid is null ? 0.5 : 0);
        var draws = new QuadDraws(options.Seed, QuadDraws.Purpose.Population);
        var volume = new Volume(view.Size);
        for (int row = 0; row < view.Rows; row++)
        {
            for (int column = 0; column < view.Columns; column++)
                volume.On[view.CellAt(column, row)] = draws.At(column, row) < density;
        }

        return volume;
    }

    private Volume Read(ModelFile file)
    {
        IModelContent cells = Path.GetExtension(file.Path).ToUpperInvariant() switch
        {
            ".RLE" => new PatternContent(RleReader.Read(file)),
            ".CSV" when QuadTable.TryOpen(file) is { } table => new PatternContent(CellsOf(table, file.Path)),
            ".CSV" => new CellListContent(LaidFlat(CsvReader.Read(file))),
            _ => throw file.Fault("a population must be an .rle or a .csv file."),
        };
        return cells.ToVolume(new LoadOptions { Grid = view.Size, Frames = false }, like: null, context);
    }

    private Pattern CellsOf(QuadTable table, string path)
    {
        var runs = new List<PatternRun>();
        foreach (QuadRow quad in table.Rows())
        {
            if (quad.Column >= view.Columns || quad.Row >= view.Rows)
                throw InputException.InFile(path, quad.Line, $"{quad} lies outside the terrain of {view.Columns} × {view.Rows} tiles.");
            if (!table.HasStates || quad.State > 0)
                runs.Add(new PatternRun(quad.Column, quad.Row, Length: 1, quad.State ?? 0));
        }

        return new Pattern(path, view.Columns, view.Rows, runs);
    }

    // Cells that stand upright in x and y, as a flat run writes them, are laid down with +y to the north.
    private CellList LaidFlat(CellList list)
    {
        bool isUpright = list.Cells.Exists(cell => cell.Position.Y != 0)
            && list.Cells.TrueForAll(cell => new CellBox(default, new Int3(view.Columns, view.Rows, 1)).Contains(cell.Position));
        for (int index = 0; isUpright && index < list.Cells.Count; index++)
        {
            (Int3 position, uint colour) = list.Cells[index];
            list.Cells[index] = (view.CellAt(position.X, view.Rows - 1 - position.Y), colour);
        }

        return list;
    }
}
