namespace CaLang.Runtime.Engines.Simd.Workers;

/// <summary>
/// The tiles of one thread that no thread has taken. It takes them from the start, and helpers from the end, so a faster
/// core gets much the same extra tiles in every pass, and finds them in its cache.
/// </summary>
internal struct Share(int first, int end)
{
    private long range = Pack(first, end);

    /// <summary>False if none are left. Any thread may call it.</summary>
    public bool TryTake(int most, bool fromEnd, out int first, out int end)
    {
        while (true)
        {
            long seen = Volatile.Read(ref range);
            (int low, int high) = ((int)seen, (int)(seen >> 32));
            int count = Math.Min(most, high - low);
            (first, end) = fromEnd ? (high - count, high) : (low, low + count);
            if (count == 0 || Interlocked.CompareExchange(ref range, fromEnd ? Pack(low, first) : Pack(end, high), seen) == seen)
                return count > 0;
        }
    }

    private static long Pack(int first, int end) => ((long)end << 32) | (uint)first;
}
