using System.Runtime.InteropServices;
using CaLang.Runtime.Engines.Simd.Workers;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>The recent changes to the volume, so that a pass can catch up on what happened since it last ran.</summary>
internal sealed class ChangeLog(int tileCount, int passCount)
{
    // A pass that has missed some changes may have to visit every tile. Reading more than the most would cost more than that.
    private readonly int leastKept = Math.Max(16_384, tileCount / 16), mostKept = Math.Min(2 * tileCount + 16_384, 1 << 20);

    // Where each of the latest passes began. A loop has no more passes than the program, so this covers its last round.
    private readonly Queue<long> starts = [];
    private readonly List<Change> changes = [];
    private long forgotten;

    /// <summary>The number of the next change.</summary>
    public long End => forgotten + changes.Count;

    /// <summary>Call it before adding the changes of each pass that has any.</summary>
    public void BeginPass(int changeCount)
    {
        starts.Enqueue(End);
        if (starts.Count > passCount + 1)
            starts.Dequeue();
        if (changes.Count + changeCount <= changes.Capacity)
            return;

        // Forgetting what only an outer loop could want is cheaper than growing, if it frees enough.
        int dropped = (int)Math.Min(starts.Peek() - forgotten, changes.Count - leastKept);
        if (changes.Count + changeCount > mostKept)
            dropped = Math.Clamp(changes.Count + changeCount - mostKept / 2, 0, changes.Count);
        else if (dropped < changes.Count / 4)
            return;
        changes.RemoveRange(0, dropped);
        forgotten += dropped;
    }

    public void Add(params ReadOnlySpan<Change> more) => changes.AddRange(more);

    /// <summary>False if some have been forgotten.</summary>
    public bool TryReadFrom(long start, out ReadOnlySpan<Change> since)
    {
        since = start >= forgotten ? CollectionsMarshal.AsSpan(changes)[(int)(start - forgotten)..] : default;
        return start >= forgotten;
    }
}
