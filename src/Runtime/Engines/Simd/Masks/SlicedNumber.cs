using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>A small whole number for every cell of a tile, as one page for each of its bits.</summary>
internal abstract unsafe class SlicedNumber(int width, int largest, int cost)
{
    public int Width { get; } = width;

    public int Largest { get; } = largest;

    /// <inheritdoc cref="Mask.Cost"/>
    public int Cost { get; } = cost;

    /// <summary>Gives the pages, lowest bit first. They may lie in the worker's scratch, and the bits of cells beyond space mean nothing.</summary>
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

/// <summary>How many cells of a shape are set in a plane, or whether any is. A tile works it out once.</summary>
internal sealed unsafe class ShapeCount(Plane plane, Window window, AdderNetwork network, int largest, int slot, int planeCost)
    : SlicedNumber(network.Result.Length, largest, 10 + network.Size + planeCost)
{
    /// <summary>Its place in <see cref="Tile.Counts"/>.</summary>
    public int Slot { get; } = slot;

    [MethodImpl(Bits.Hot)]
    public override void Fetch(in Tile tile, Rows** pages)
    {
        if (tile.Counts[Slot] == null)
            tile.Counts[Slot] = Count(tile);
        for (int bit = 0; bit < Width; bit++)
            pages[bit] = tile.Counts[Slot][bit];
    }

    [MethodImpl(Bits.Hot)]
    private Rows** Count(in Tile tile)
    {
        Worker worker = tile.Worker;
        Rows** pages = (Rows**)worker.ForTile.Take<nint>(Width);
        Rows* uniform = window.UniformPage(plane, tile);
        if (uniform != null)
        {
            for (int bit = 0; bit < Width; bit++)
                pages[bit] = ((Largest >> bit) & 1) != 0 ? uniform : Bits.Zeros;
            return pages;
        }

        Arena.Position top = worker.Scratch.Top;
        Rows* room = worker.Scratch.Take<Rows>(network.Vectors);
        window.Gather(plane, tile, room);
        network.Run(room);
        (int height, int depth) = (window.Height, window.Extent.Z);
        for (int bit = 0; bit < Width; bit++)
        {
            ushort* from = (ushort*)room + network.Result[bit];
            ushort* to = (ushort*)(pages[bit] = worker.ForTile.Page());
            for (int z = 0; z < depth; z++, from += height, to += TileGrid.Side)
                Vector256.Load(from).Store(to);
        }

        worker.Scratch.Top = top;
        return pages;
    }
}
