using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>Names an edge or a triangle by its vertices, whatever their order.</summary>
internal interface IVertexKey
{
    (int Lowest, long Others) Of(int item);
}

/// <summary>Brings together items with equal keys: a counting sort by lowest vertex, which beats hashing on large meshes.</summary>
internal sealed class EqualKeys(int[] items, bool[] startsRun)
{
    private int position;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static EqualKeys Group<TKey>(int count, int vertexCount, TKey key, CancellationToken cancellation)
        where TKey : struct, IVertexKey
    {
        int[] ends = new int[vertexCount + 1], items = new int[count];
        for (int item = 0; item < count; item++)
            ends[key.Of(item).Lowest + 1]++;
        int largest = 0;
        for (int vertex = 1; vertex < ends.Length; vertex++)
            (largest, ends[vertex]) = (Math.Max(largest, ends[vertex]), ends[vertex] + ends[vertex - 1]);
        for (int item = 0; item < count; item++)
            items[ends[key.Of(item).Lowest]++] = item;

        bool[] startsRun = new bool[count];
        long[] others = new long[largest];
        for (int vertex = 0, start = 0; vertex < vertexCount; start = ends[vertex++])
        {
            cancellation.ThrowIfCancellationRequested();
            Span<int> bucket = items.AsSpan(start, ends[vertex] - start);
            for (int index = 0; index < bucket.Length; index++)
                others[index] = key.Of(bucket[index]).Others;
            Sort(others.AsSpan(0, bucket.Length), bucket);
            for (int index = 0; index < bucket.Length; index++)
                startsRun[start + index] = index == 0 || others[index] != others[index - 1];
        }

        return new EqualKeys(items, startsRun);
    }

    /// <summary>The next run of equal items; empty at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Next()
    {
        int start = position;
        while (position < items.Length && (position == start || !startsRun[position]))
            position++;
        return items.AsSpan(start, position - start);
    }

    // Nearly every bucket holds a handful, for which the library's sort is mostly overhead.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sort(Span<long> keys, Span<int> values)
    {
        if (keys.Length > 32)
        {
            keys.Sort(values);
            return;
        }

        for (int next = 1; next < keys.Length; next++)
        {
            for (int at = next; at > 0 && keys[at] < keys[at - 1]; at--)
                (keys[at], keys[at - 1], values[at], values[at - 1]) = (keys[at - 1], keys[at], values[at - 1], values[at]);
        }
    }
}
