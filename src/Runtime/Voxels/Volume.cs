namespace CaLang.Runtime.Voxels;

/// <summary>A sparse box of cells: what rules run on. Memory grows with the detail in it, not with its size.</summary>
public sealed class Volume
{
    internal const string SelectedState = "selected";

    private readonly List<StateChannel> states = [];

    /// <summary>An empty volume whose positions run from 0.</summary>
    /// <exception cref="InputException">The size is past a limit.</exception>
    public Volume(Int3 size) : this(VolumeLayout.OfGrid(size)) { }

    internal Volume(VolumeLayout layout)
    {
        CheckSize(layout.Space.Size);
        Layout = layout;
        Grid = new TileGrid(layout.Space.Size);
        On = new BitChannel(Grid);
        SelectedRegion = new BitChannel(Grid);
        Colours = new CellChannel<uint>(Grid, PackedColour.White);
        Distances = new CellChannel<short>(Grid, PackedDistance.Far);
        Frames = new CellChannel<uint>(Grid, PackedFrame.World);
        Materials = new CellChannel<ushort>(Grid, 0);
    }

    /// <summary>The positions at which a cell can be on.</summary>
    public CellBox Space => Layout.Space;

    /// <summary>The states that cells carry, in the order they were added.</summary>
    public IEnumerable<string> StateNames => states.Select(state => state.Name);

    internal VolumeLayout Layout { get; }

    internal TileGrid Grid { get; }

    internal BitChannel On { get; }

    /// <summary><see cref="PackedColour"/>s. An off cell's value means nothing, which lets tiles stay uniform.</summary>
    internal CellChannel<uint> Colours { get; }

    /// <summary><see cref="PackedDistance"/>s. A model starts with exactly the cells at 0 or less on.</summary>
    internal CellChannel<short> Distances { get; }

    /// <summary><see cref="PackedFrame"/>s.</summary>
    internal CellChannel<uint> Frames { get; }

    /// <summary>The material of the nearest starting surface: 1 + an index into <see cref="MaterialNames"/>, or 0.</summary>
    internal CellChannel<ushort> Materials { get; }

    internal List<string> MaterialNames { get; } = [];

    /// <summary>The positions that the user selected, off cells among them, so that a confined run can still grow.</summary>
    internal BitChannel SelectedRegion { get; }

    /// <summary>How deep inside the starting surface distances are known, in cells; 0 if there was no surface.</summary>
    internal int KnownDepth { get; set; }

    /// <summary>Passes run so far. Draws depend on it, so a second run does not repeat the first one's luck.</summary>
    internal uint PassesRun { get; set; }

    internal IReadOnlyList<StateChannel> States => states;

    /// <summary>How many cells are on.</summary>
    public long CountCells() => On.CountSet();

    /// <summary>How many cells have this state other than 0.</summary>
    public long CountCells(string state) => FindState(state)?.CountNonZero() ?? 0;

    /// <summary>An independent copy.</summary>
    public Volume Clone()
    {
        var copy = new Volume(Layout) { KnownDepth = KnownDepth, PassesRun = PassesRun };
        copy.On.CopyFrom(On);
        copy.SelectedRegion.CopyFrom(SelectedRegion);
        copy.Colours.CopyFrom(Colours);
        copy.Distances.CopyFrom(Distances);
        copy.Frames.CopyFrom(Frames);
        copy.Materials.CopyFrom(Materials);
        copy.MaterialNames.AddRange(MaterialNames);
        foreach (StateChannel state in states)
            copy.State(state.Name).CopyFrom(state);
        return copy;
    }

    internal StateChannel? FindState(string name) => states.Find(state => state.Name == name);

    /// <summary>The state of this name, added if it is new.</summary>
    internal StateChannel State(string name)
    {
        if (FindState(name) is { } known)
            return known;
        states.Add(new StateChannel(name, Grid));
        return states[^1];
    }

    private static void CheckSize(Int3 size)
    {
        string described = FormattableString.Invariant($"A space of {size.X} × {size.Y} × {size.Z} cells");
        if (size.X < 1 || size.Y < 1 || size.Z < 1)
            throw new InputException($"{described} is empty: every side must be at least 1.");
        if (size.Largest > Limits.SpaceSide)
            throw new InputException($"{described} is past the limit of {Limits.SpaceSide} cells a side.");

        // Thin spaces are stored in whole tiles, so those count.
        if (Int3.Max(size, new Int3(TileGrid.Side)).Product > Limits.SpaceCells)
            throw new InputException($"{described} is past the limit of 2^36 cells.");
    }
}
