using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;

namespace CaLang.Runtime.Engines.Simd.Counting;

/// <summary>A small whole number for every cell of a tile, as one page for each of its bits.</summary>
internal abstract unsafe class SlicedNumber(int width, int largest, int cost)
{
    public int Width { get; } = width;

    public int Largest { get; } = largest;

    /// <summary>Roughly the work for one tile, where reading a page is 1.</summary>
    public int Cost { get; } = cost;

    /// <summary>
    /// Gives the pages, lowest bit first. They may lie in the worker's scratch, and the bits of cells beyond space mean nothing.
    /// </summary>
    public abstract void Fetch(in Tile tile, Rows** pages);
}

/// <summary><c>on</c> or a small state, at the cell itself or, through a window, at a world offset.</summary>
internal sealed unsafe class StoredNumber(Plane[] planes, Window? window, int dx)
    : SlicedNumber(planes.Length, (1 << planes.Length) - 1, planes.Length * (window is null ? 1 : 3))
{
    [MethodImpl(Bits.Hot)]
    public override void Fetch(in Tile tile, Rows** pages)
    {
        for (int bit = 0; bit < planes.Length; bit++)
        {
            pages[bit] = window is null ? planes[bit].Page(tile.Worker, tile.Index) : window.UniformPage(planes[bit], tile);
            if (pages[bit] != null)
                continue;
            Rows* columns = tile.Worker.Scratch.Take<Rows>(window!.Columns * window.ColumnVectors);
            window.Gather(planes[bit], tile, columns);
            pages[bit] = window.Shifted(columns, dx, columns);
        }
    }
}
