using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Pages;

/// <summary>One thread's pages of one plane during a pass. They come and go in batches, so that threads seldom meet at the pool.</summary>
internal sealed unsafe class PageStock
{
    private const int LargestBatch = 128;

    private readonly nint[] fresh = new nint[LargestBatch], spent = new nint[LargestBatch];
    private int nextFresh, freshCount, spentCount;

    /// <summary>The page that <see cref="Take"/> will give a few calls from now, or null.</summary>
    public Rows* Upcoming => nextFresh + 2 < freshCount ? (Rows*)fresh[nextFresh + 2] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows* Take(PagePool pool)
    {
        if (nextFresh == freshCount)
        {
            // Batches start small, so that a small volume stays small.
            (nextFresh, freshCount) = (0, Math.Clamp(2 * freshCount, 1, LargestBatch));
            pool.Rent(fresh.AsSpan(0, freshCount));
        }

        return (Rows*)fresh[nextFresh++];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Give(PagePool pool, void* page)
    {
        spent[spentCount++] = (nint)page;
        if (spentCount < LargestBatch)
            return;
        pool.Return(spent);
        spentCount = 0;
    }

    /// <summary>Returns all that it holds.</summary>
    public void Empty(PagePool pool)
    {
        if (nextFresh < freshCount)
            pool.Return(fresh.AsSpan(nextFresh..freshCount));
        if (spentCount > 0)
            pool.Return(spent.AsSpan(0, spentCount));
        (nextFresh, freshCount, spentCount) = (0, 0, 0);
    }
}
