using System.Runtime.CompilerServices;

namespace CaLang.Geometry;

/// <summary>
/// Gives each unused texel the mean of the used ones in the smallest square of the mip pyramid that has any, so that no mip level
/// mixes in a background (Gortler, Grzeszczuk, Szeliski and Cohen, "The Lumigraph", 1996).
/// </summary>
internal static class PushPull
{
    private const ulong LowBytes = 0x00FF_00FF_00FF_00FF;

    public static void Fill(RgbaImage image, bool[] used) => Fill(image.Words, used, image.Width, image.Height);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Span<uint> texels, bool[] used, int width, int height)
    {
        if (!used.AsSpan().Contains(false) || !used.AsSpan().Contains(true))
            return;
        int halfWidth = (width + 1) / 2, halfHeight = (height + 1) / 2;
        uint[] half = LargeArray.Of<uint>(halfWidth * halfHeight);
        bool[] halfUsed = new bool[half.Length];
        for (int y = 0; y < height; y += 2)
        {
            int upper = y * width, lower = Math.Min(y + 1, height - 1) * width, to = y / 2 * halfWidth;
            for (int x = 0; x < width; x += 2, to++)
            {
                int right = Math.Min(x + 1, width - 1);
                (ulong sum, int count) = (0, 0);
                Add(texels[upper + x], used[upper + x], ref sum, ref count);
                Add(texels[upper + right], used[upper + right], ref sum, ref count);
                Add(texels[lower + x], used[lower + x], ref sum, ref count);
                Add(texels[lower + right], used[lower + right], ref sum, ref count);
                (half[to], halfUsed[to]) = (Mean(sum, count), count > 0);
            }
        }

        Fill(half, halfUsed, halfWidth, halfHeight);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0, row = y * width, above = y / 2 * halfWidth; x < width; x++)
            {
                if (!used[row + x])
                    texels[row + x] = half[above + (x >> 1)];
            }
        }
    }

    // A sum has 16 bits for each channel.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(uint texel, bool used, ref ulong sum, ref int count)
    {
        if (used)
            (sum, count) = (sum + ((texel | ((ulong)texel << 24)) & LowBytes), count + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Mean(ulong sum, int count)
    {
        // In 256ths. Three thirds fall one short, so they round up.
        ulong share = count switch { 4 => 64, 3 => 85, 2 => 128, _ => 256 };
        ulong mean = ((sum * share + (count == 3 ? LowBytes : 0x0080_0080_0080_0080)) >> 8) & LowBytes;
        return (uint)(mean | (mean >> 24));
    }
}
