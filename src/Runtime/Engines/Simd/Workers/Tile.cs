using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Workers;

/// <summary>The tile whose cells are being evaluated.</summary>
internal readonly unsafe ref struct Tile
{
    public readonly Worker Worker;
    public readonly int Index;
    public readonly Int3 Corner;

    /// <summary>For each count of the pass: its planes if they have been worked out here, or null.</summary>
    public readonly Rows*** Counts;

    private readonly Int3 extent;

    [MethodImpl(Bits.Hot)]
    public Tile(Worker worker, TileGrid grid, int index, int countSlots)
    {
        (Worker, Index, Corner) = (worker, index, grid.CornerOf(index));
        extent = Int3.Min(grid.Size - Corner, new Int3(TileGrid.Side));
        Counts = (Rows***)worker.ForTile.Take<nint>(countSlots);
        for (int slot = 0; slot < countSlots; slot++)
            Counts[slot] = null;
    }

    public bool IsWhole => extent.X + extent.Y + extent.Z == 3 * TileGrid.Side;

    /// <summary>Sets the bits of the cells that lie inside space.</summary>
    [MethodImpl(Bits.Hot)]
    public Rows* AllCells(Rows* page)
    {
        if (IsWhole)
            Bits.Copy(page, Bits.Ones);
        else
            BitChannel.FillExtent(new Span<ulong>(page, BitChannel.Words), extent);
        return page;
    }
}
