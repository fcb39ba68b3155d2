using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Engines;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Loading;

/// <summary>Listed cells, which are copied in and given a surface.</summary>
internal sealed class CellListContent(CellList list) : IModelContent
{
    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context)
    {
        context.Report("Voxelising", 0);
        Volume volume = NewVolume(like ?? LayoutFor(options, context));
        CheckCells(volume, dropOutside: like is not null);
        List<ListedFinish> finishes =
            list.Finishes.FindAll(each => !each.IsAlsoState || !options.HiddenFinishes.Overlaps(ChannelSet.Of(each.Finish)));
        (StateChannel Channel, List<float> Values)[] states = [.. list.States
            .Where(state => !finishes.Exists(each => each.IsAlsoState && each.Finish.Word == state.Name))
            .Select(state => (volume.State(state.Name), state.Values))];
        for (int index = 0; index < list.Cells.Count; index++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Int3 cell = volume.Layout.CellAt(list.Cells[index].Position);
            (volume.On[cell], volume.Colours[cell]) = (true, list.Cells[index].Colour);
            foreach ((StateChannel state, List<float> values) in states)
                state[cell] = values[index];
        }

        finishes.ForEach(finish => CopyIn(finish, volume));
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

        CellSurface.Add(volume, options, list.Path, context);
        context.Report("Voxelising", 1);
        return volume;
    }

    private void CopyIn(ListedFinish listed, Volume volume)
    {
        CellChannel<short> numbers = volume.Numbers(listed.Finish);
        numbers.IsWritten = listed.IsWritten;
        for (int index = 0; index < list.Cells.Count; index++)
            numbers[volume.Layout.CellAt(list.Cells[index].Position)] = listed.Values[index];
        numbers.UsedTiles().ForEach(numbers.Compact);
    }

    public VolumeLayout LayoutFor(LoadOptions options, WorkContext context)
    {
        if (options.Grid is { } grid)
            return VolumeLayout.OfGrid(grid) with { Placement = list.Placement, Unit = list.Unit };
        if (list.Cells.Count == 0 && list.Box is null)
            throw InputException.InFile(list.Path, null, "the file holds no cells.");
        CellBox start = list.Box ?? BoxRoundCells();
        return new VolumeLayout(start.Grown(options.MarginCells), start, list.Placement) { Unit = list.Unit };
    }

    private CellBox BoxRoundCells()
    {
        (Int3 min, Int3 max) = (list.Cells[0].Position, list.Cells[0].Position);
        foreach ((Int3 position, _) in list.Cells)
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
            throw InputException.InFile(list.Path, null, $"the cells and their margin need too much room. {tooLarge.Message}", tooLarge);
        }
    }

    /// <summary>A cell far from the others takes a page of every channel, so a small file can ask for much memory.</summary>
    private void CheckCells(Volume volume, bool dropOutside)
    {
        var tiles = new HashSet<int>();
        for (int index = 0; index < list.Cells.Count; index++)
        {
            (Int3 position, Int3 size) = (list.Cells[index].Position, volume.Space.Size);
            if (!dropOutside && !volume.Space.Contains(position))
            {
                throw InputException.InFile(list.Path, index < list.Lines.Count ? list.Lines[index] : null,
                    $"the cell at {position} lies outside the grid, which runs from (0, 0, 0) to {size - new Int3(1)}.");
            }

            tiles.Add(volume.Grid.TileOf(volume.Layout.CellAt(position)));
        }

        int bits = 1 + 32 + 16 * list.Finishes.Count
            + list.States.Sum(state => state.Values.Select(StateChannel.BitsFor).DefaultIfEmpty().Max());
        MemoryLimit.Require((double)tiles.Count * bits * TileGrid.Cells / 8, list.Path);
    }
}
