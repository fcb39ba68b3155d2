using System.Runtime.InteropServices;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>Some channels changed somewhere in a box of cells.</summary>
internal readonly record struct Change(Box Cells, Channels Channels)
{
    public Change(Int3 corner, Box withinTile, Channels channels)
        : this(new Box(corner + withinTile.Low, corner + withinTile.High), channels) { }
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

    public void Add(List<Change> more)
    {
        if (changes.Count + more.Count > capacity)
        {
            int dropped = Math.Clamp(changes.Count + more.Count - capacity / 2, 0, changes.Count);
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
