using CaLang.Geometry.Formats.Reading;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Cells;

/// <summary>On cells as a file lists them. Of two at one position, the later counts.</summary>
internal sealed class CellList(string path) : IModelContent
{
    /// <summary>Positions are kept within this of 0, so that no sum of two overflows.</summary>
    public const int Farthest = 1 << 29;

    /// <summary>Each position with its <see cref="PackedColour"/>.</summary>
    public List<(Int3 Position, uint Colour)> Cells { get; } = [];

    /// <summary>For each state, a value for each cell.</summary>
    public List<(string Name, List<float> Values)> States { get; } = [];

    /// <summary>The line of each cell, if the file has lines.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The starting box, if it is not the box round the cells.</summary>
    public CellBox? Box { get; set; }

    public Placement Placement { get; init; } = Placement.Cells;

    /// <summary>Whether a name can be a state's: one that no spreadsheet takes for a formula, and no terminal for a command.</summary>
    public static bool IsStateName(string name) =>
        name.Length is > 0 and <= 1000 && (char.IsLetter(name[0]) || name[0] == '_') && !name.Any(char.IsControl);

    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context)
    {
        context.Report("Voxelising", 0);
        Volume volume = NewVolume(like ?? LayoutFor(options));
        CheckCells(volume, dropOutside: like is not null);
        StateChannel[] states = [.. States.Select(state => volume.State(state.Name))];
        for (int index = 0; index < Cells.Count; index++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Int3 cell = volume.Layout.CellAt(Cells[index].Position);
            (volume.On[cell], volume.Colours[cell]) = (true, Cells[index].Colour);
            for (int state = 0; state < states.Length; state++)
                states[state][cell] = States[state].Values[index];
        }

        if (volume.FindState(Volume.SelectedState) is { } selected)
        {
            foreach (Int3 cell in volume.On.SetCells())
                volume.SelectedRegion[cell] = selected[cell] != 0;
        }

        foreach (int tile in volume.On.UsedTiles())
        {
            volume.On.Compact(tile);
            volume.Colours.Compact(tile);
        }

        CellSurface.Add(volume, options, path, context);
        context.Report("Voxelising", 1);
        return volume;
    }

    private VolumeLayout LayoutFor(LoadOptions options)
    {
        if (options.Grid is { } grid)
            return VolumeLayout.OfGrid(grid) with { Placement = Placement };
        if (Cells.Count == 0 && Box is null)
            throw InputException.InFile(path, null, "the file holds no cells.");
        CellBox start = Box ?? BoxRoundCells();
        return new VolumeLayout(start.Grown(options.MarginCells), start, Placement);
    }

    private CellBox BoxRoundCells()
    {
        (Int3 min, Int3 max) = (Cells[0].Position, Cells[0].Position);
        foreach ((Int3 position, _) in Cells)
            (min, max) = (Int3.Min(min, position), Int3.Max(max, position));
        return new CellBox(min, max - min + new Int3(1));
    }

    private Volume NewVolume(VolumeLayout layout)
    {
        try
        {
            return new Volume(layout);
        }
        catch (InputException tooLarge)
        {
            throw InputException.InFile(path, null, $"the cells and their margin need too much room. {tooLarge.Message}", tooLarge);
        }
    }

    /// <summary>A cell far from the others takes a page of every channel, so a small file can ask for much memory.</summary>
    private void CheckCells(Volume volume, bool dropOutside)
    {
        var tiles = new HashSet<int>();
        for (int index = 0; index < Cells.Count; index++)
        {
            (Int3 position, Int3 size) = (Cells[index].Position, volume.Space.Size);
            if (!dropOutside && !volume.Space.Contains(position))
            {
                throw InputException.InFile(path, index < Lines.Count ? Lines[index] : null,
                    $"the cell at {position} lies outside the grid, which runs from (0, 0, 0) to {size - new Int3(1)}.");
            }

            tiles.Add(volume.Grid.TileOf(volume.Layout.CellAt(position)));
        }

        int bits = 1 + 32 + States.Sum(state => state.Values.Select(StateChannel.BitsFor).DefaultIfEmpty().Max());
        MemoryEstimate.RequireBytes((double)tiles.Count * bits * TileGrid.Cells / 8, path);
    }
}
