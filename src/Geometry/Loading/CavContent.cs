using CaLang.Geometry.Formats.Cells;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Loading;

/// <summary>A saved volume whose checksum is right. It stays compressed until a volume is wanted.</summary>
internal sealed class CavContent(CavBlocks blocks, string path) : IModelContent
{
    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context)
    {
        using var reader = new CavReader(blocks, path, context);
        Volume volume = reader.ReadVolume();
        if (like is not null && like.Placement != volume.Layout.Placement && volume.Layout.Placement != Placement.Cells)
            throw InputException.InFile(path, null,
                "its cells are of another size or in other places than the main model's. Save both from one layout, or use the mesh.");
        CellBox wanted = like?.Space ?? (options.Grid is { } grid ? new CellBox(default, grid) : volume.Space);
        if (wanted != volume.Space)
        {
            Volume moved = new CellListContent(ListCells(volume)).ToVolume(options, like, context);
            moved.PassesRun = volume.PassesRun;
            return moved;
        }

        if (volume.KnownDepth > 0 && options.KnownDepth > volume.KnownDepth)
            context.Warn($"{path}: it knows its surface only {volume.KnownDepth} cells deep, so the skin reaches no deeper.");
        return volume;
    }

    private CellList ListCells(Volume volume)
    {
        MemoryLimit.Require(volume.CountCells() * (40.0 + 10 * volume.States.Count + 2 * volume.StoredFinishes.Count()), path);
        var list = new CellList(path) { Placement = volume.Layout.Placement, Unit = volume.Layout.Unit };
        list.Cells.AddRange(volume.On.SetCells().Select(cell => (volume.Layout.PositionOf(cell), volume.Colours[cell])));
        list.States.AddRange(volume.States.Select(state => (state.Name, volume.On.SetCells().Select(cell => state[cell]).ToList())));
        list.Finishes.AddRange(volume.StoredFinishes.Select(finish => new ListedFinish(
            finish, [.. volume.On.SetCells().Select(cell => volume.Numbers(finish)[cell])], volume.Numbers(finish).IsWritten)));
        return list;
    }
}
