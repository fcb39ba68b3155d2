using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.History;

/// <summary>What one pass did, as the bits that it flipped in each tile it changed. Flipping them again undoes it.</summary>
internal sealed class Difference
{
    private const int ObjectBytes = 64;
    private const int TilesWorthAThread = 32;

    private readonly List<Flip[]> tiles = [];

    // The channels that this pass was the first to set.
    private readonly int[] newlyWritten;

    private Difference(ChannelPair[] pairs) => newlyWritten = [.. Enumerable.Range(0, pairs.Length).Where(i => pairs[i].IsNewlyWritten)];

    /// <summary>How many cells were born, died, or changed while on.</summary>
    public long Cells { get; private set; }

    /// <summary>The memory that it takes.</summary>
    public long Bytes { get; private set; } = ObjectBytes;

    /// <summary>Compares the pairs in these tiles, and brings the copy up to date. The first pair is that of <c>on</c>.</summary>
    public static Difference Take(ChannelPair[] pairs, int[] suspects, WorkContext context)
    {
        var difference = new Difference(pairs);
        difference.ToggleWritten(pairs);
        WorkContext sized = context with { Threads = Math.Min(context.Threads, 1 + suspects.Length / TilesWorthAThread) };
        sized.For(suspects.Length, () => new List<Flip>(), (job, flips) =>
        {
            int cells = Compare(pairs, suspects[job], flips);
            if (flips.Count == 0)
                return;
            Flip[] kept = [.. flips];
            Apply(pairs, kept);
            lock (difference.tiles)
            {
                difference.tiles.Add(kept);
                difference.Cells += cells;
                difference.Bytes += ObjectBytes + kept.Length * Unsafe.SizeOf<Flip>();
            }
        });
        return difference;
    }

    /// <summary>Takes the copy from before the pass to after it, or back.</summary>
    public void Toggle(ChannelPair[] pairs)
    {
        tiles.ForEach(flips => Apply(pairs, flips));
        ToggleWritten(pairs);
    }

    private void ToggleWritten(ChannelPair[] pairs) => Array.ForEach(newlyWritten, channel => pairs[channel].ToggleWritten());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(ChannelPair[] pairs, Flip[] flips)
    {
        Span<ulong> page = default;
        for (int i = 0; i < flips.Length; i++)
        {
            if (i == 0 || flips[i].Channel != flips[i - 1].Channel)
                page = pairs[flips[i].Channel].WriteCopy(flips[i].Tile);
            page[flips[i].Word] ^= flips[i].Bits;
        }
    }

    /// <summary>Lists a tile's flips, and counts the cells that they change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Compare(ChannelPair[] pairs, int tile, List<Flip> flips)
    {
        flips.Clear();
        Span<ulong> changed = stackalloc ulong[BitChannel.Words];
        changed.Clear();
        for (int channel = 0; channel < pairs.Length; channel++)
        {
            ChannelPair pair = pairs[channel];
            if (pair.IsSurelyEqual(tile))
                continue;
            ReadOnlySpan<ulong> now = pair.ReadLive(tile), before = pair.ReadCopy(tile);
            for (int word = 0; (word += now[word..].CommonPrefixLength(before[word..])) < now.Length; word++)
            {
                flips.Add(new Flip(now[word] ^ before[word], tile, (ushort)channel, (ushort)word));
                MarkCells(changed, flips[^1], pair.BitsPerCell);
            }
        }

        // What an off cell holds means nothing.
        ReadOnlySpan<ulong> isOn = pairs[0].ReadLive(tile), wasOn = pairs[0].ReadCopy(tile);
        int cells = 0;
        for (int word = 0; word < changed.Length; word++)
            cells += BitOperations.PopCount(changed[word] & (isOn[word] | wasOn[word]));
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MarkCells(Span<ulong> cells, Flip flip, int bitsPerCell)
    {
        if (bitsPerCell == 1)
        {
            cells[flip.Word] |= flip.Bits;
            return;
        }

        int cell = flip.Word * 64 / bitsPerCell;
        for (ulong rest = flip.Bits; rest != 0; rest >>= bitsPerCell, cell++)
            cells[cell >> 6] |= rest << (64 - bitsPerCell) == 0 ? 0 : 1UL << cell;
    }

    private readonly record struct Flip(ulong Bits, int Tile, ushort Channel, ushort Word);
}
