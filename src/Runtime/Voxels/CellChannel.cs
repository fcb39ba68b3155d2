using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Voxels;

/// <summary>One value for each cell. Beyond space it reads as the background, and writes are dropped.</summary>
internal sealed unsafe class CellChannel<T>(TileGrid grid, T background) : PagedChannel<T>(grid, TileGrid.Cells, background)
    where T : unmanaged, IEquatable<T>
{
    public T this[Int3 cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Page(Grid.TileOf(cell))[TileGrid.IndexOf(cell)];
        set
        {
            if (Grid.Contains(cell))
                Set(Grid.TileOf(cell), TileGrid.IndexOf(cell), value);
        }
    }

    /// <summary>Returns whether the value changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Set(int tile, int index, T value)
    {
        if (Page(tile)[index].Equals(value))
            return false;
        WritablePage(tile)[index] = value;
        return true;
    }

    /// <summary>Each distinct value keeps a page for the channel's life, so fill with few values.</summary>
    public void Fill(int tile, T value) => FillPage(tile, value);
}
