using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Scheduling;
using CaLang.Runtime.Engines.Simd.Writing;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd;

/// <summary>One thread's memory, and what it has found out during the present pass.</summary>
internal sealed unsafe class Worker
{
    public PassEvents Events;
    public Share Share;

    /// <summary>For temporaries: whoever takes from it gives back before returning.</summary>
    public Arena Scratch { get; } = new();

    /// <summary>Lasts while one tile is worked on.</summary>
    public Arena ForTile { get; } = new();

    /// <summary>Lasts until the pass ends.</summary>
    public Arena ForPass { get; } = new();

    /// <summary>Tiles to visit next time even if nothing near them changes.</summary>
    public List<int> LiveTiles { get; } = [];

    public List<Change> Changes { get; } = [];

    /// <summary>All the channels of <see cref="Changes"/>.</summary>
    public Channels Changed { get; private set; }

    /// <summary>By <see cref="PlaneStore.Slot"/>.</summary>
    public List<PageStock> Stocks { get; } = [];

    /// <summary>Writes that must wait until every tile has been read.</summary>
    public List<DelayedStore> Delayed { get; } = [];

    /// <summary>Tiles to which this thread was the first to send a write.</summary>
    public List<int> Targets { get; } = [];

    /// <summary>Pages worked out during this pass, to forget when it ends.</summary>
    public List<(DerivedPlane Plane, int Tile)> DerivedPages { get; } = [];

    /// <summary>Allocated last, so that the next worker's objects do not share a cache line with this one's.</summary>
    public byte[] Spacer { get; } = new byte[256];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(Change change)
    {
        Changes.Add(change);
        Changed |= change.Channels;
    }

    [MethodImpl(Bits.Hot)]
    public void EndPass()
    {
        foreach ((DerivedPlane plane, int tile) in DerivedPages)
            plane.Forget(tile);
        DerivedPages.Clear();
        LiveTiles.Clear();
        Changes.Clear();
        Delayed.Clear();
        Targets.Clear();
        ForPass.Clear();
        (Events, Changed) = (PassEvents.None, Channels.None);
    }
}

/// <summary>The tile whose cells are being evaluated.</summary>
internal readonly unsafe ref struct Tile
{
    public readonly Worker Worker;
    public readonly int Index;
    public readonly Int3 Corner;

    /// <summary>By <see cref="ShapeCount.Slot"/>: the planes of each count that has been worked out here, or null.</summary>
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
