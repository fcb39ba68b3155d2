using System.Runtime.InteropServices;

namespace CaLang.Runtime.Voxels;

/// <summary>Hands out equal, cache-aligned pages from pinned blocks, which the collector frees with the pool.</summary>
internal sealed unsafe class PagePool(int pageBytes)
{
    // Shifted vector loads read up to a page of bits before and after their page, and mask the excess.
    private const int Guard = 512;
    private const int LargestSmallBlock = 256 << 10;
    private const int LargestBlock = 32 << 20;

    private readonly Lock gate = new();
    private readonly List<byte[]> blocks = [];
    private readonly Shelf?[] shelves = new Shelf[Environment.ProcessorCount];
    private int nextBlockBytes = 4 * pageBytes;
    private int returnedCount;
    private Stretch block;

    private Shelf OwnShelf => shelves[Thread.GetCurrentProcessorId() % shelves.Length] ??= new Shelf();

    /// <summary>A page with unspecified contents.</summary>
    public byte* Rent()
    {
        nint page = 0;
        Rent(new Span<nint>(ref page));
        return (byte*)page;
    }

    /// <summary>Pages that were returned together come back in the same order, which keeps neighbours together.</summary>
    public void Rent(Span<nint> pages)
    {
        lock (gate)
        {
            Shelf own = OwnShelf;
            pages = Reuse(own, pages);
            for (int core = 0; returnedCount > 0 && !pages.IsEmpty; core++)
                pages = shelves[core] is { } other ? Reuse(other, pages) : pages;
            foreach (ref nint page in pages)
                page = (nint)NewPage(own);
        }
    }

    public void Return(params ReadOnlySpan<nint> pages)
    {
        lock (gate)
        {
            OwnShelf.Returned.AddRange(pages);
            returnedCount += pages.Length;
        }
    }

    /// <summary>Returns the part of <paramref name="pages"/> that is still to be filled.</summary>
    private Span<nint> Reuse(Shelf shelf, Span<nint> pages)
    {
        int count = Math.Min(shelf.Returned.Count, pages.Length);
        CollectionsMarshal.AsSpan(shelf.Returned)[^count..].CopyTo(pages);
        CollectionsMarshal.SetCount(shelf.Returned, shelf.Returned.Count - count);
        returnedCount -= count;
        return pages[count..];
    }

    private byte* NewPage(Shelf shelf)
    {
        if (shelf.Unused.Length == 0)
        {
            if (block.Length == 0)
                AddBlock();
            shelf.Unused = block.Take(Math.Min(block.Length, HugePages.Size));
        }

        return shelf.Unused.Take(pageBytes).Start;
    }

    private void AddBlock()
    {
        block = new Stretch(HugePages.Allocate(nextBlockBytes, Guard, out byte[] owner), nextBlockBytes);
        blocks.Add(owner);
        nextBlockBytes = nextBlockBytes == LargestSmallBlock ? 2 * HugePages.Size : Math.Min(2 * nextBlockBytes, LargestBlock);
    }

    /// <summary>
    /// What one core uses first: pages that may still be in its cache, and then a huge page of its own, so that it does not
    /// wait while the system clears one for another core.
    /// </summary>
    private sealed class Shelf
    {
        public Stretch Unused;

        public List<nint> Returned { get; } = [];
    }

    private struct Stretch(byte* start, int length)
    {
        public byte* Start = start;
        public int Length = length;

        public Stretch Take(int bytes)
        {
            var taken = new Stretch(Start, bytes);
            Start += bytes;
            Length -= bytes;
            return taken;
        }
    }
}
