using System.Runtime.CompilerServices;
using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Runtime.Surveying;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines;

/// <summary>A program tied to a volume: what each of the IR's indices stands for in this run. Every engine starts from it.</summary>
internal sealed class RunState
{
    private readonly StateChannel[][] states;
    private readonly bool[][][] materials;
    private readonly bool namesFinishes;

    public RunState(IrProgram program, Volume volume, RunInputs inputs, long seed, bool onlySelected, WorkContext context)
    {
        if (program.Grid is { } grid && grid.Size != volume.Grid.Size)
            throw new InputException($"The rules declare a grid of {grid.Size}, but the volume is {volume.Grid.Size}.");
        if (program.Inputs.Count != inputs.Volumes.Count || program.Images.Count != inputs.Images.Count)
            throw new InputException("The rules read inputs or images, which only CaLang.Geometry can load. Use its program.Start(…).");

        (Program, Volume, Grid, Seed) = (program, volume, volume.Grid, seed);
        (namesFinishes, Cancellation) = (program.Finishes.Count > 0, context.Cancellation);
        (Wrap, OutsideOn) = (program.Grid?.Wrap ?? default, program.Grid?.OutsideOn ?? false);
        Volumes = [volume, .. inputs.Volumes];
        Tables = [.. program.Tables.Select(table =>
            table.Entries is { } entries ? new NumberTable(entries, entries.Length, 1) : inputs.Images[table.Image][table.Channel])];
        states = [.. Volumes.Select(each => program.States
            .Select((name, index) => (program.Hidden.ContainsKey(index) ? null : each == volume ? each.State(name) : each.FindState(name))
                ?? new StateChannel(name, Grid))
            .ToArray())];
        materials = [.. Volumes.Select(each =>
            program.Materials.Select(name => each.MaterialNames.Select(name.Equals).Prepend(false).ToArray()).ToArray())];
        Writable = new WritableRegion(volume, program.Skin, onlySelected, context);
        foreach (Channel finish in program.Finishes)
            volume.BlankWhereOff(finish, Cancellation);
        TakeSurveys(context, inputs.Surveys);
        MakeRoom();
        WarnOfUnknownMaterials(context);
    }

    /// <summary><see cref="MakeRoom"/> may add writes to its passes.</summary>
    public IrProgram Program { get; private set; }

    public Volume Volume { get; }

    /// <summary>By <see cref="Field.Volume"/>.</summary>
    public Volume[] Volumes { get; }

    public TileGrid Grid { get; }

    /// <inheritdoc cref="GridSpec.Wrap"/>
    public Int3 Wrap { get; }

    public bool OutsideOn { get; }

    public long Seed { get; }

    /// <summary>One tile, or the plan of one pass, can take minutes, so engines look at this inside them.</summary>
    public CancellationToken Cancellation { get; }

    public NumberTable[] Tables { get; }

    public WritableRegion Writable { get; }

    /// <summary>The round of each enclosing repeat, by depth.</summary>
    public int[] Steps { get; } = new int[4 * Limits.Nesting + 1];

    /// <summary>The program's states and, after them, any others of the volume.</summary>
    public int StateCount => states[0].Length;

    /// <inheritdoc cref="IrProgram.CellStates"/>
    public int[] CellStates { get; private set; } = [];

    public StateChannel State(int index, int volume = 0) => states[volume][index];

    /// <summary>The pages that hold a field. Only a state can have more than one table of them, or none.</summary>
    public IReadOnlyList<StoredChannel> StorageOf(Field field) =>
        field.IsState ? State(field.Index, field.Volume).Storage
        : field.Channel == Channel.Locked ? [Writable.Locked!]
        : field.Channel == Channel.Allowed ? [Writable.Allowed!]
        : [Volumes[field.Volume].Storage(field.Channel)];

    /// <summary>By the value stored in <see cref="Volume.Materials"/>: whether it is the field's material.</summary>
    public bool[] MaterialMatches(Field field) => materials[field.Volume][field.Index];

    public ValueRange RangeOf(Field state) => StateWidths.RangeOf(State(state.Index, state.Volume).Width);

    /// <summary>Gives the volume each channel that the program writes, and makes every state wide enough for what it is given.</summary>
    public void MakeRoom()
    {
        KeepUpFinishes();
        foreach ((Field field, _) in Program.Passes.SelectMany(pass => pass.Writes).SelectMany(write => write.Assignments))
        {
            if (!field.IsState)
                _ = Volume.Storage(field.Channel);
        }

        states[0] = [.. states[0].Union(Volume.States)];
        CellStates = Program.CellStates(StateCount);
        int[] widths = StateWidths.Infer(Program, Array.ConvertAll(states[0], state => state.Width));
        for (int state = 0; state < widths.Length; state++)
            states[0][state].Widen(widths[state], Cancellation);
    }

    /// <summary>Measures the volume as it is now. An engine that has run must then be replaced.</summary>
    public void TakeSurveys(WorkContext context, SurveyCache? cache = null)
    {
        foreach ((int state, StateChannel values) in (cache ?? new SurveyCache()).Take(Program.Surveys, Volume, Seed, context))
            states[0][state] = values;
    }

    public float ValueOf(Uniform uniform) => uniform.Kind switch
    {
        UniformKind.Step => Steps[uniform.Index],
        UniformKind.Start => Volume.Layout.Start.Min[uniform.Index],
        UniformKind.Size => Volume.Layout.Start.Size[uniform.Index],
        UniformKind.Seed => Numerics.Fraction(Draws.SeedKey(Seed)),
        UniformKind.Confined => Numerics.Truth(Writable.Allowed is not null),
        UniformKind.Columns => Tables[uniform.Index].Columns,
        _ => Tables[uniform.Index].Rows,
    };

    /// <summary>The key of a draw in the pass about to run.</summary>
    public uint DrawKey(int site) => Draws.Key(Seed, Volume.PassesRun, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int3 Wrapped(Int3 cell) => Grid.Wrapped(cell, Wrap);

    public int Wrapped(int coordinate, int axis) => Grid.Wrapped(coordinate, axis, Wrap);

    /// <summary>The cell at a place, seen from another. It may lie beyond space.</summary>
    public Int3 Reach(Int3 from, Place place) =>
        Wrapped(place.IsTangent ? TangentMoves.Resolve(this, from, place.Offset) : from + place.Offset);

    public bool IsOnEdge(Int3 cell) => IsEnd(cell.X, Grid.Size.X) || IsEnd(cell.Y, Grid.Size.Y) || IsEnd(cell.Z, Grid.Size.Z);

    public float Read(Field field, Int3 cell)
    {
        Volume volume = Volumes[field.Volume];
        return field.Channel.Packing switch
        {
            Packing.Bit => Numerics.Truth(Grid.Contains(cell) ? volume.On[cell] : OutsideOn && field.Volume == 0),
            Packing.Colour => PackedColour.Channel(volume.Colours[cell], field.Index),
            Packing.State => State(field.Index, field.Volume)[cell],
            Packing.Number => field.Channel.Format.Unpack(volume.Numbers(field.Channel)[cell]),
            Packing.Frame => new PackedFrame(volume.Frames[cell]).NormalPart(field.Index),
            _ => Numerics.Truth(MaterialMatches(field)[volume.Materials[cell]]),
        };
    }

    private static bool IsEnd(int coordinate, int size) => size > 1 && (coordinate == 0 || coordinate == size - 1);

    // Rules that name no finish leave the source's alone, and so run as they would without them.
    private void KeepUpFinishes()
    {
        Channel[] added = [.. (namesFinishes ? Volume.StoredFinishes : Volume.WrittenFinishes).Except(Program.Finishes)];
        Array.ForEach(added, finish => Volume.BlankWhereOff(finish, Cancellation));
        Program = Program.Keeping(added);
    }

    private void WarnOfUnknownMaterials(WorkContext context)
    {
        List<string> known = [.. Volumes.SelectMany(volume => volume.MaterialNames).Distinct()];
        foreach (string name in Program.Materials.Except(known))
        {
            string advice = Spelling.Suggest(name, known) is { Length: > 0 } meant
                ? meant
                : known.Count > 0 ? $" It has: {string.Join(", ", known.Take(20))}." : "";
            context.Warn($"The model has no material called '{name}'.{advice}");
        }
    }
}
