using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Engines.Simd.Pages;

/// <summary>Cache-aligned memory for one thread, handed out like a stack and kept for reuse, so that a pass allocates nothing.</summary>
internal sealed unsafe class Arena(int firstBlock = 128 << 10)
{
    // Vector loops may read a little before and after what they were given.
    private const int Guard = 128;
    private const int LargestBlock = 16 << 20;

    private readonly List<(Position Start, byte[] Owner)> blocks = [];
    private Position top = new(-1, null, null);

    /// <summary>Set it to an earlier value to free all that was taken since.</summary>
    public Position Top
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => top;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => top = value.Block < 0 && blocks.Count > 0 ? blocks[0].Start : value;
    }

    public void Clear() => Top = new Position(-1, null, null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows* Page() => Take<Rows>(Bits.Vectors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows* CopyOf(Rows* page)
    {
        Rows* copy = Page();
        Bits.Copy(copy, page);
        return copy;
    }

    /// <summary>Room for this many values, with unspecified contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Take<T>(int count) where T : unmanaged
    {
        int bytes = (count * sizeof(T) + 63) & ~63;
        if (top.End - top.Next < bytes)
            MoveToNextBlock(bytes);
        top.Next += bytes;
        return (T*)(top.Next - bytes);
    }

    private void MoveToNextBlock(int bytes)
    {
        int next = top.Block + 1;
        if (next == blocks.Count || blocks[next].Start.End - blocks[next].Start.Next < bytes)
        {
            int size = Math.Max(bytes, (int)Math.Min((long)firstBlock << Math.Min(4 * blocks.Count, 20), LargestBlock));
            byte* start = HugePages.Allocate(size, Guard, out byte[] owner);
            blocks.Insert(next, (new Position(next, start, start + size), owner));
        }

        top = new Position(next, blocks[next].Start.Next, blocks[next].Start.End);
    }

    internal struct Position(int block, byte* next, byte* end)
    {
        public readonly int Block = block;
        public readonly byte* End = end;
        public byte* Next = next;
    }
}
