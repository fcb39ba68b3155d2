using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Voxels;

/// <summary>Hands out equal, cache-aligned pages from pinned blocks, which the collector frees with the pool.</summary>
internal sealed unsafe class PagePool(int pageBytes)
{
    // Shifted vector loads read up to a page of bits before and after their page, and mask the excess.
    private const int Guard = 576;
    private const int LargestBlock = 32 << 20;

    private readonly Lock gate = new();
    private readonly List<byte[]> blocks = [];
    private readonly Stack<nint> returned = new();
    private int nextBlockPages = 4;
    private byte* next;
    private byte* end;

    /// <summary>A page with unspecified contents.</summary>
    public byte* Rent()
    {
        lock (gate)
        {
            if (returned.TryPop(out nint page))
                return (byte*)page;
            if (next == end)
                AddBlock();
            next += pageBytes;
            return next - pageBytes;
        }
    }

    public void Return(byte* page)
    {
        lock (gate)
            returned.Push((nint)page);
    }

    private void AddBlock()
    {
        int bytes = nextBlockPages * pageBytes;
        byte[] block = GC.AllocateUninitializedArray<byte>(bytes + 2 * Guard, pinned: true);
        blocks.Add(block);
        next = (byte*)(((nint)Unsafe.AsPointer(ref block[0]) + Guard) & ~63);
        end = next + bytes;
        HugePages.Prefer(next, end);
        if (bytes < LargestBlock)
            nextBlockPages *= 2;
    }
}
