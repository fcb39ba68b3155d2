using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Counting;

/// <summary>How many cells of a shape are set in a plane, or whether any is. A tile works it out once.</summary>
internal abstract unsafe class ShapeCount(int largest, int slot, int cost) : SlicedNumber(int.Log2(largest) + 1, largest, cost)
{
    /// <summary>Its place in <see cref="Tile.Counts"/>.</summary>
    public int Slot { get; } = slot;

    [MethodImpl(Bits.Hot)]
    public sealed override void Fetch(in Tile tile, Rows** pages)
    {
        Rows** known = tile.Counts[Slot];
        if (known == null)
            Count(tile, known = tile.Counts[Slot] = (Rows**)tile.Worker.ForTile.Take<nint>(Width));
        for (int bit = 0; bit < Width; bit++)
            pages[bit] = known[bit];
    }

    /// <summary>Gives pages that last while the tile does.</summary>
    protected abstract void Count(in Tile tile, Rows** pages);

    /// <summary>The count where every cell in reach is as in <paramref name="uniform"/>.</summary>
    protected void CountUniform(Rows* uniform, Rows** pages)
    {
        for (int bit = 0; bit < Width; bit++)
            pages[bit] = ((Largest >> bit) & 1) != 0 ? uniform : Bits.Zeros;
    }
}

/// <summary>A count over any shape.</summary>
internal sealed unsafe class NetworkCount(Plane plane, Window window, AdderNetwork network, int largest, int slot, int planeCost)
    : ShapeCount(largest, slot, 10 + network.Size + planeCost)
{
    [MethodImpl(Bits.Hot)]
    protected override void Count(in Tile tile, Rows** pages)
    {
        Rows* uniform = window.UniformPage(plane, tile);
        if (uniform != null)
        {
            CountUniform(uniform, pages);
            return;
        }

        Worker worker = tile.Worker;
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
    }
}
