using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>A footprint at its place, in blocks.</summary>
internal readonly record struct ChartPlace(int X, int Y, Footprint Footprint)
{
    public int Bottom => Y + Footprint.Height;
}

/// <summary>
/// The taken blocks of a texture, a bit each. A footprint goes in the first gap from the top that its true shape fits, as in
/// Nöll and Stricker, "Efficient Packing of Arbitrary Shaped Charts for Automatic Texture Atlas Generation", 2011.
/// </summary>
internal sealed class BlockGrid
{
    private const int SizeClasses = 32;

    private readonly int width, height, words;
    private readonly ulong[] taken;

    // No gap in a row is longer than this.
    private readonly int[] longestGaps;

    // Where the last search for a footprint of about each size ended. Starting there keeps packing close to linear in time.
    private readonly (int X, int Y)[] resumes = new (int, int)[2 * SizeClasses * SizeClasses];

    // So many more footprints may search the whole grid. The largest come first.
    private int thorough;

    public BlockGrid(int width, int height)
    {
        (this.width, this.height, words) = (width, height, width / 64 + 1);
        (taken, thorough) = (new ulong[words * height], Math.Clamp((1 << 24) / (width * height), 64, 1024));
        longestGaps = new int[height];
        Array.Fill(longestGaps, width);

        // Every row ends in a taken bit, which stops scans.
        for (int y = 0; y < height; y++)
            taken[y * words + words - 1] = ulong.MaxValue << width;
    }

    /// <summary>Takes a place for whichever of the footprints would end highest. Null if none has room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChartPlace? Place(Footprint[] choices)
    {
        ChartPlace? best = null;
        foreach (Footprint footprint in choices)
            best = Find(footprint, (best?.Bottom - 1 ?? height) - footprint.Height) ?? best;
        if (best is not { } place)
            return null;
        thorough--;
        foreach (BlockRun run in place.Footprint.Runs)
        {
            for (int x = place.X + run.X, end = x + run.Length; x < end; x = (x | 63) + 1)
                taken[(place.Y + run.Y) * words + (x >> 6)] |= ulong.MaxValue >> (64 - Math.Min(64, end - x)) << x;
        }

        return place;
    }

    /// <summary>Two to each doubling.</summary>
    private static int ClassOf(int length) => BitOperations.Log2((uint)(length * length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ChartPlace? Find(Footprint footprint, int lastY)
    {
        if (footprint.Width > width)
            return null;
        ref (int X, int Y) at =
            ref resumes[(footprint.Turns / 2 * SizeClasses + ClassOf(footprint.Width)) * SizeClasses + ClassOf(footprint.Height)];
        (int x, int y) = at;

        // A large footprint loses little by skipping rows.
        for (int step = 1 + Math.Min(footprint.Width, footprint.Height) / 48; y <= lastY && (x = FirstFit(footprint, x, y)) < 0; y += step)
            x = 0;
        if (thorough <= 0)
            at = (x, y);
        return y <= lastY ? new ChartPlace(x, y, footprint) : null;
    }

    /// <summary>Each run in turn pushes the footprint to the right, until none needs to. -1 if it leaves the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FirstFit(Footprint footprint, int x, int y)
    {
        BlockRun[] runs = footprint.Runs;
        if (runs[0].Length > longestGaps[y + runs[0].Y])
            return -1;
        if (x == 0 && (x = NextGap(y + runs[0].Y, 0, runs[0].Length)) == width)
        {
            longestGaps[y + runs[0].Y] = runs[0].Length - 1;
            return -1;
        }

        // Runs side by side meet the same obstacles, so a prime stride finds one sooner.
        int stride = runs.Length % 37 == 0 ? 1 : 37 % runs.Length;
        x = Math.Max(0, x - runs[0].X);
        for (int index = 0, content = 0; x + footprint.Width <= width; index += stride - (index + stride >= runs.Length ? runs.Length : 0))
        {
            if (content == runs.Length)
                return x;
            BlockRun run = runs[index];
            int pushed = run.Length > longestGaps[y + run.Y] ? width : NextGap(y + run.Y, x + run.X, run.Length) - run.X;
            (x, content) = (pushed, pushed == x ? content + 1 : 1);
        }

        return -1;
    }

    /// <summary>Where the next so many free blocks start; the width if nowhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextGap(int y, int x, int length)
    {
        ReadOnlySpan<ulong> row = taken.AsSpan(y * words, words);
        while (x + length <= width)
        {
            ulong free = ~row[x >> 6] >> x;
            if (free == 0)
            {
                x = (x | 63) + 1;
                continue;
            }

            x += BitOperations.TrailingZeroCount(free);
            int end = x;
            while (end < x + length && row[end >> 6] >> end == 0)
                end = (end | 63) + 1;
            if (end >= x + length || (end += BitOperations.TrailingZeroCount(row[end >> 6] >> end)) >= x + length)
                return x;
            x = end;
        }

        return width;
    }
}
