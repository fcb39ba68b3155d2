using CaLang.Geometry.Formats.Reading;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Formats.Starts;

/// <summary>On cells side by side in one row, counted from the pattern's top left. State is their value of <c>state</c>.</summary>
internal readonly record struct PatternRun(int Column, int Row, int Length, int State);

/// <summary>A two-dimensional start.</summary>
internal sealed record Pattern(string Path, int Width, int Height, IReadOnlyList<PatternRun> Runs) : IModelContent
{
    /// <summary>The pattern in the middle of a grid; or, with none, in a flat space that has a margin round it.</summary>
    public Volume ToVolume(LoadOptions options, VolumeLayout? like, WorkContext context)
    {
        var start = new CellBox(default, new Int3(Math.Max(1, Width), Math.Max(1, Height), 1));
        var border = new Int3(options.MarginCells, options.MarginCells, 0);
        var volume = new Volume(like ?? (options.Grid is { } size
            ? VolumeLayout.OfGrid(size)
            : new VolumeLayout(new CellBox(-border, start.Size + border * 2), start, Placement.Cells)));

        var view = new FlatView(volume.Grid.Size);
        if (Width > view.Columns || Height > view.Rows)
            throw InputException.InFile(
                Path, null, $"the pattern is {Width} × {Height} cells, and the grid has room for {view.Columns} × {view.Rows}.");
        CheckMemory(volume.Grid);

        (int left, int top) = ((view.Columns - Width) / 2, (view.Rows - Height) / 2);
        foreach (PatternRun run in Runs)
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
        long tiles = Math.Min(grid.Count, Runs.Sum(run => (long)run.Length / TileGrid.Side + 1));
        int bitsInCell = 1 + Runs.Select(run => StateChannel.BitsFor(run.State)).DefaultIfEmpty().Max();
        long bytes = tiles * bitsInCell * (TileGrid.Cells / 8);
        if (bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2)
            throw InputException.InFile(
                Path, null, $"the pattern needs about {bytes >> 20} MB, which is more memory than there is to spare.");
    }
}
