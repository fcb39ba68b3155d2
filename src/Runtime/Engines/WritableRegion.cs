using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines;

/// <summary>The cells that a run may write: those within its skin and its selection. It is fixed as the run starts.</summary>
internal sealed unsafe class WritableRegion
{
    public WritableRegion(Volume volume, int? skin, bool onlySelected, WorkContext context)
    {
        if (skin is { } depth)
        {
            BitChannel locked = Locked = new BitChannel(volume.Grid);
            List<int> tiles = volume.Distances.UsedTiles();
            short deepest = (short)(-depth * PackedDistance.PerCell);
            context.ForEach(tiles, tile => LockDeepCells(volume.Distances, locked, tile, deepest));
        }

        if (onlySelected)
            Allowed = SelectionOf(volume, context.Cancellation);
    }

    /// <summary>The cells below the skin; null if there is no skin.</summary>
    public BitChannel? Locked { get; }

    /// <summary>The selection; null if the run is not confined to one.</summary>
    public BitChannel? Allowed { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int tile, int index) => !(Locked?.Get(tile, index) ?? false) && (Allowed?.Get(tile, index) ?? true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LockDeepCells(CellChannel<short> distances, BitChannel locked, int tile, short deepest)
    {
        if (distances.IsUniform(tile))
        {
            locked.Fill(tile, *distances.Page(tile) < deepest);
            return;
        }

        Span<ulong> deep = stackalloc ulong[BitChannel.Words];
        PackedDistance.MarkAtMost(distances.Read(tile), (short)(deepest - 1), deep);
        locked.Store(tile, deep);
    }

    // A file of cells may bring the state `selected` with no region around it.
    private static BitChannel SelectionOf(Volume volume, CancellationToken cancellation)
    {
        if (volume.SelectedRegion.WasWritten || volume.FindState(Volume.SelectedState) is not { } selected)
            return volume.SelectedRegion;
        var region = new BitChannel(volume.Grid);
        foreach (int tile in selected.UsedTiles().Until(cancellation))
        {
            for (int index = 0; index < TileGrid.Cells; index++)
                region.Set(tile, index, selected.Get(tile, index) != 0);
        }

        return region;
    }
}
