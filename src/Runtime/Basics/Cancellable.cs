namespace CaLang.Runtime;

/// <summary>For long queries and loops that run on one thread.</summary>
internal static class Cancellable
{
    /// <summary>The items, until the token is cancelled; then an <see cref="OperationCanceledException"/>.</summary>
    public static IEnumerable<T> Until<T>(this IEnumerable<T> items, CancellationToken cancellation)
    {
        foreach (T item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return item;
        }
    }

    /// <summary>Sorts distinct numbers. A long list is first split as in quicksort, into parts that take no time to speak of.</summary>
    public static void Sort(Span<long> numbers, CancellationToken cancellation, int longestPart = 1 << 20)
    {
        cancellation.ThrowIfCancellationRequested();
        if (numbers.Length <= longestPart)
        {
            numbers.Sort();
            return;
        }

        long pivot = numbers[(int)(Ir.Numerics.Mix((uint)numbers.Length) % (numbers.Length - 1))];
        int low = -1, high = numbers.Length;
        while (true)
        {
            do
                low++;
            while (numbers[low] < pivot);
            do
                high--;
            while (numbers[high] > pivot);
            if (low >= high)
                break;
            (numbers[low], numbers[high]) = (numbers[high], numbers[low]);
        }

        Sort(numbers[..(high + 1)], cancellation, longestPart);
        Sort(numbers[(high + 1)..], cancellation, longestPart);
    }
}
