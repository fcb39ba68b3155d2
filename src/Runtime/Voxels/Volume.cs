using System.Diagnostics;
using System.Numerics;
using CaLang.Ir;

namespace CaLang.Runtime.Voxels;

/// <summary>A sparse box of cells: what rules run on. Memory grows with the detail in it, not with its size.</summary>
public sealed class Volume
{
    internal const string SelectedState = "selected";

    private readonly List<StateChannel> states = [];

    // By row; null until the channel is first asked for.
    private readonly StoredChannel?[] channels = new StoredChannel?[Channel.All.Count];

    /// <summary>An empty volume whose positions run from 0.</summary>
    /// <exception cref="InputException">The size is past a limit.</exception>
    public Volume(Int3 size) : this(VolumeLayout.OfGrid(size)) { }

    internal Volume(VolumeLayout layout)
    {
        CheckSize(layout.Space.Size);
        (Layout, Scale) = (layout, layout.ScaleFor(cellSize: null));
        Grid = new TileGrid(layout.Space.Size);
        On = (BitChannel)Storage(Channel.On);
        SelectedRegion = new BitChannel(Grid);
        Colours = (CellChannel<uint>)Storage(Channel.Colour);
        Distances = Numbers(Channel.Distance);
        Frames = (CellChannel<uint>)Storage(Channel.Frame);
        Materials = (CellChannel<ushort>)Storage(Channel.Material);
    }

    /// <summary>The positions at which a cell can be on.</summary>
    public CellBox Space => Layout.Space;

    /// <summary>The states that cells carry, in the order they were added.</summary>
    public IEnumerable<string> StateNames => states.Select(state => state.Name);

    internal VolumeLayout Layout { get; }

    internal ModelScale Scale { get; set; }

    internal TileGrid Grid { get; }

    internal BitChannel On { get; }

    /// <summary><see cref="PackedColour"/>s. An off cell's value means nothing, which lets tiles stay uniform.</summary>
    internal CellChannel<uint> Colours { get; }

    /// <summary><see cref="PackedDistance"/>s. At the start, and after a <c>resurface</c>, exactly those at 0 or less are on.</summary>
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

    /// <summary>Rises when cells change, so that a paused run can tell that someone else has changed them.</summary>
    internal int Edits { get; set; }

    internal IReadOnlyList<StateChannel> States => states;

    /// <summary>All that it holds so far that rules can write, starting with <see cref="On"/>.</summary>
    internal IEnumerable<StoredChannel> WrittenStorage => Channel.All.Where(channel => channel.IsWritten)
        .Select(channel => channels[channel.Row]).OfType<StoredChannel>().Concat(states.SelectMany(state => state.Storage));

    /// <summary>The finishes that it has storage for. All others are blank in every cell.</summary>
    internal IEnumerable<Channel> StoredFinishes => Channel.Finishes.Where(finish => channels[finish.Row] is not null);

    /// <summary>Those of them that are <see cref="StoredChannel.IsWritten"/>.</summary>
    internal IEnumerable<Channel> WrittenFinishes => Channel.Finishes.Where(finish => channels[finish.Row] is { IsWritten: true });

    /// <summary>How many cells are on.</summary>
    public long CountCells() => On.CountSet();

    /// <summary>How many cells have this state other than 0.</summary>
    public long CountCells(string state) => FindState(state)?.CountNonZero() ?? 0;

    /// <summary>The positions of the cells that are on, in no particular order.</summary>
    public IEnumerable<Int3> Cells() => On.SetCells().Select(Layout.PositionOf);

    /// <summary>Whether the cell at this position is on.</summary>
    public bool IsOn(Int3 position) => On[Layout.CellAt(position)];

    /// <summary>A cell's sRGB colour, from 0 to 1; black if it is off.</summary>
    public Vector3 GetColour(Int3 position) => IsOn(position) ? PackedColour.Unpack(Colours[Layout.CellAt(position)]) : default;

    /// <summary>A cell's value of a state; 0 if it is off or the state is unknown.</summary>
    public float GetState(Int3 position, string state) => FindState(state)?[Layout.CellAt(position)] ?? 0;

    /// <summary>A cell's value of a material channel; 0 if it is off.</summary>
    public float GetChannel(Int3 position, MaterialChannel channel)
    {
        Channel finish = PackedFinish.RowOf(channel);
        return IsOn(position) ? PackedFinish.Unpack(finish, FinishAt(finish, Layout.CellAt(position))) : 0;
    }

    /// <summary>Switches a cell on, white if it was off; or off, which clears its states and material channels.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The position is outside <see cref="Space"/>.</exception>
    public void SetOn(Int3 position, bool on = true)
    {
        if (!Space.Contains(position))
            throw new ArgumentOutOfRangeException(nameof(position), position, "The position is outside the volume.");
        Int3 cell = Layout.CellAt(position);
        Edits++;
        if (on && !On[cell])
            Colours[cell] = PackedColour.White;
        if (!on)
            states.ForEach(state => state[cell] = 0);
        if (on != On[cell])
            BlankFinishes(cell);
        On[cell] = on;
    }

    /// <summary>Sets a cell's sRGB colour, and so switches it on.</summary>
    /// <inheritdoc cref="SetOn" path="/exception"/>
    public void SetColour(Int3 position, Vector3 colour)
    {
        SetOn(position);
        Colours[Layout.CellAt(position)] = PackedColour.Pack(colour);
    }

    /// <summary>Sets a cell's value of a state, and so switches it on.</summary>
    /// <inheritdoc cref="SetOn" path="/exception"/>
    public void SetState(Int3 position, string state, float value)
    {
        SetOn(position);
        State(state)[Layout.CellAt(position)] = value;
    }

    /// <summary>Sets a cell's value of a material channel, kept within its range, and so switches it on.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The position is outside <see cref="Space"/>, or the value is NaN.</exception>
    public void SetChannel(Int3 position, MaterialChannel channel, float value)
    {
        Channel finish = PackedFinish.RowOf(channel);
        if (float.IsNaN(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "The value is not a number.");
        SetOn(position);
        (CellChannel<short> numbers, Int3 cell) = (Numbers(finish), Layout.CellAt(position));
        (numbers[cell], numbers.IsWritten) = (PackedFinish.Pack(finish, value, numbers[cell]), true);
    }

    /// <summary>
    /// A digest of the position, colour and states of every on cell, and of the material channels that have been set. Equal cells
    /// give equal digests, however they were made.
    /// </summary>
    public string ComputeHash(WorkContext? context = null) => VolumeHash.Of(this, context ?? WorkContext.Default);

    /// <summary>An independent copy.</summary>
    public Volume Clone()
    {
        var copy = new Volume(Layout) { KnownDepth = KnownDepth, PassesRun = PassesRun, Scale = Scale };
        foreach (Channel channel in Channel.All.Where(channel => channels[channel.Row] is not null))
        {
            copy.Storage(channel).CopyFrom(Storage(channel));
            copy.Storage(channel).IsWritten = Storage(channel).IsWritten;
        }

        copy.SelectedRegion.CopyFrom(SelectedRegion);
        copy.MaterialNames.AddRange(MaterialNames);
        foreach (StateChannel state in states)
            copy.State(state.Name).CopyFrom(state);
        return copy;
    }

    /// <summary>A channel's pages, made blank if they are new. Any thread may ask. States have a <see cref="State"/> each.</summary>
    internal StoredChannel Storage(Channel channel) => channels[channel.Row] ?? AddStorage(channel);

    /// <summary>The <see cref="Storage"/> of a <see cref="Packing.Number"/>.</summary>
    internal CellChannel<short> Numbers(Channel channel) => (CellChannel<short>)Storage(channel);

    /// <summary>The same, or null while every cell is blank for want of any storage.</summary>
    internal CellChannel<short>? FindNumbers(Channel channel) => (CellChannel<short>?)channels[channel.Row];

    /// <summary>A cell's stored value of a finish, without making storage for it.</summary>
    internal short FinishAt(Channel finish, Int3 cell) => FindNumbers(finish)?[cell] ?? finish.StoredBlank;

    internal StateChannel? FindState(string name) => states.Find(state => state.Name == name);

    /// <summary>The state of this name, added if it is new.</summary>
    internal StateChannel State(string name)
    {
        if (FindState(name) is { } known)
            return known;
        states.Add(new StateChannel(name, Grid));
        return states[^1];
    }

    /// <summary>Makes a page of the cells of a tile that its distances put inside the surface.</summary>
    internal void MarkInside(int tile, Span<ulong> page)
    {
        Span<ulong> inSpace = stackalloc ulong[BitChannel.Words];
        PackedDistance.MarkAtMost(Distances.Read(tile), 0, page);
        BitChannel.FillExtent(inSpace, Grid.ExtentOf(tile));
        for (int word = 0; word < BitChannel.Words; word++)
            page[word] &= inSpace[word];
    }

    /// <summary>Blanks a finish in every off cell. Rules that do not keep it up leave it behind when they remove cells.</summary>
    internal void BlankWhereOff(Channel finish, CancellationToken cancellation)
    {
        if (FindNumbers(finish) is not { } numbers)
            return;
        short blank = finish.StoredBlank;
        foreach (int tile in numbers.UsedTiles().Where(tile => !On.IsFull(tile)).Until(cancellation))
        {
            for (int index = 0; index < TileGrid.Cells; index++)
            {
                if (!On.Get(tile, index))
                    numbers.Set(tile, index, blank);
            }

            numbers.Compact(tile);
        }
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

    private void BlankFinishes(Int3 cell)
    {
        for (int i = 0; i < Channel.Finishes.Count; i++)
        {
            Channel finish = Channel.Finishes[i];
            if (FindNumbers(finish) is { } numbers)
                numbers[cell] = finish.StoredBlank;
        }
    }

    private StoredChannel AddStorage(Channel channel)
    {
        StoredChannel blank = channel.Packing switch
        {
            Packing.Bit => new BitChannel(Grid),
            Packing.Colour => new CellChannel<uint>(Grid, PackedColour.Pack(new Vector3(channel.Blank))),
            Packing.Number => new CellChannel<short>(Grid, channel.StoredBlank),
            Packing.Frame => new CellChannel<uint>(Grid, PackedFrame.World),
            Packing.Material => new CellChannel<ushort>(Grid, 0),
            _ => throw new UnreachableException(),
        };
        return Interlocked.CompareExchange(ref channels[channel.Row], blank, null) ?? blank;
    }
}
