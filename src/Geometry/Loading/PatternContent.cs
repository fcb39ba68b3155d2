using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Loading;

/// <summary>A flat pattern, which is laid in the middle slice of a space.</summary>
internal sealed class PatternContent(Pattern pattern) : IModelContent
{
    /// <summary>The pattern in the middle of a grid; or, with none, in a flat space that has a margin round it.</summary>
    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context)
    {
        var start = new CellBox(default, new Int3(Math.Max(1, pattern.Width), Math.Max(1, pattern.Height), 1));
        var border = new Int3(options.MarginCells, options.MarginCells, 0);
        var volume = new Volume(like ?? (options.Grid is { } size
            ? VolumeLayout.OfGrid(size)
            : new VolumeLayout(new CellBox(-border, start.Size + border * 2), start, Placement.Cells)));

        var view = new FlatView(volume.Grid.Size);
        if (pattern.Width > view.Columns || pattern.Height > view.Rows)
            throw InputException.InFile(
                pattern.Path, null,
                $"the pattern is {pattern.Width} × {pattern.Height} cells, and the grid has room for {view.Columns} × {view.Rows}.");
        CheckMemory(volume.Grid);

        (int left, int top) = ((view.Columns - pattern.Width) / 2, (view.Rows - pattern.Height) / 2);
        foreach (PatternRun run in pattern.Runs)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            StateChannel? state = run.State == 0 ? null : volume.State("state");
            for (int column = run.Column; column < run.Column + run.Length; column++)
            {
                Int3 cell = view.CellAt(left + column, top + run.Row);
                volume.On[cell] = true;
                state?[cell] = run.State;
            }
        }

        return volume;
    }

    // A few bytes of run lengths can ask for millions of tiles.
    private void CheckMemory(TileGrid grid)
    {
        long tiles = Math.Min(grid.Count, pattern.Runs.Sum(run => (long)run.Length / TileGrid.Side + 1));
        int bitsInCell = 1 + pattern.Runs.Select(run => StateChannel.BitsFor(run.State)).DefaultIfEmpty().Max();
        long bytes = tiles * bitsInCell * (TileGrid.Cells / 8);
        if (bytes > MemoryLimit.Available / 2)
            throw InputException.InFile(
                pattern.Path, null, $"the pattern needs about {bytes >> 20} MB, which is more memory than there is to spare.");
    }
}
