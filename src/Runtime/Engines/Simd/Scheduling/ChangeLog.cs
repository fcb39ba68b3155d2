using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>Some channels changed somewhere in a box within a tile, or all over space.</summary>
internal readonly struct Change(int tile, Box withinTile, Channels channels)
{
    public const int Everywhere = -1;

    // The tile, and below it the indices of the box's first and last cells.
    private readonly long packed = ((long)tile << 32) | (uint)((TileGrid.IndexOf(withinTile.Low) << 16) | TileGrid.IndexOf(withinTile.High));

    public int Tile => (int)(packed >> 32);

    public Channels Channels { get; } = channels;

    /// <summary>From the tile's corner.</summary>
    public Box Cells
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(TileGrid.OffsetOf((int)packed >> 16), TileGrid.OffsetOf((ushort)packed));
    }
}

/// <summary>The recent changes to the volume, so that a pass can catch up on what happened since it last ran.</summary>
internal sealed class ChangeLog(int tileCount)
{
    // Reading more than this would cost more than starting afresh.
    private readonly int capacity = Math.Min(2 * tileCount + 16_384, 1 << 20);
    private readonly List<Change> changes = [];
    private long forgotten;

    /// <summary>The number of the next change.</summary>
    public long End => forgotten + changes.Count;

    /// <summary>Whether a pass that changed this many tiles is better logged as one change, <see cref="Change.Everywhere"/>.</summary>
    public bool IsEverywhere(int changedTiles) => changedTiles > tileCount / 2 + 64;

    public void Add(params ReadOnlySpan<Change> more)
    {
        if (changes.Count + more.Length > capacity)
        {
            int dropped = Math.Clamp(changes.Count + more.Length - capacity / 2, 0, changes.Count);
            changes.RemoveRange(0, dropped);
            forgotten += dropped;
        }

        changes.AddRange(more);
    }

    /// <summary>False if some have been forgotten.</summary>
    public bool TryReadFrom(long start, out ReadOnlySpan<Change> since)
    {
        since = start >= forgotten ? CollectionsMarshal.AsSpan(changes)[(int)(start - forgotten)..] : default;
        return start >= forgotten;
    }
}
