using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Engines.Simd;

/// <summary>Cache-aligned memory for one thread, handed out like a stack and kept for reuse, so that a pass allocates nothing.</summary>
internal sealed unsafe class Arena(int firstBlock = 128 << 10)
{
    // Vector loops may read a little before and after what they were given.
    private const int Slack = 384;
    private const int LargestBlock = 16 << 20;

    private readonly List<byte[]> blocks = [];
    private Position top = new(-1, null, null);

    /// <summary>Set it to an earlier value to free all that was taken since.</summary>
    public Position Top
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => top;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => top = value.Block < 0 && blocks.Count > 0 ? StartOf(0) : value;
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
        if (next == blocks.Count || blocks[next].Length < bytes + Slack)
        {
            int usual = (int)Math.Min((long)firstBlock << Math.Min(3 * blocks.Count, 20), LargestBlock);
            blocks.Insert(next, GC.AllocateUninitializedArray<byte>(Math.Max(bytes, usual) + Slack, pinned: true));
            HugePages.Prefer(StartOf(next).Next, StartOf(next).End);
        }

        top = StartOf(next);
    }

    private Position StartOf(int block)
    {
        byte* start = (byte*)(((nint)Unsafe.AsPointer(ref blocks[block][0]) + Slack / 2) & ~63);
        return new Position(block, start, start + blocks[block].Length - Slack);
    }

    internal struct Position(int block, byte* next, byte* end)
    {
        public readonly int Block = block;
        public readonly byte* End = end;
        public byte* Next = next;
    }
}
