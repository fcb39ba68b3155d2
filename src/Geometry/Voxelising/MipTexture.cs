using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// A texture and its halvings, made when first wanted, so that a cell takes the average of the texels that it covers
/// (Williams, "Pyramidal Parametrics", 1983).
/// </summary>
internal sealed class MipTexture
{
    private const int LightLevels = 4096;
    private static readonly int[] LightOf = new int[256];
    private static readonly byte[] ByteOf = new byte[4 * LightLevels];

    // The same two for plain numbers. Halves round to even, so that no level drifts upwards.
    private static readonly int[] Unchanged = [.. Enumerable.Range(0, 256)];
    private static readonly byte[] QuarterOf = [.. Enumerable.Range(0, 4 * 255 + 1).Select(sum => (byte)Math.Round(sum / 4.0))];

    private readonly int width, height;
    private readonly Vector128<float> size;
    private readonly byte[] pixels;
    private readonly bool isLinear;
    private readonly Lazy<MipTexture> half;

    static MipTexture()
    {
        for (int value = 0; value < LightOf.Length; value++)
            LightOf[value] = (int)Math.Round((LightLevels - 1) * Srgb.ToLinear(value / 255.0));

        // Indexed by the sum of four texels' light.
        for (int sum = 0, value = 0; sum < ByteOf.Length; sum++)
        {
            value += value < 255 && sum > 2 * (LightOf[value] + LightOf[value + 1]) ? 1 : 0;
            ByteOf[sum] = (byte)value;
        }
    }

    /// <summary>With <paramref name="isLinear"/>, its texels are plain numbers and not sRGB.</summary>
    public MipTexture(RgbaImage image, bool isLinear, CancellationToken cancellation)
    {
        this.isLinear = isLinear;
        (width, height, pixels) = image;
        size = Vector128.Create((float)width, height, 0, 0);
        half = new Lazy<MipTexture>(() => Halve(cancellation));
    }

    public Vector2 Size => new(width, height);

    /// <summary>The level at which a step of one cell, this many texels of this level, is about one texel.</summary>
    public MipTexture LevelFor(float texelsPerCell)
    {
        MipTexture level = this;
        for (; texelsPerCell > 1.2f && level.width * level.height > 1; texelsPerCell /= 2)
            level = level.half.Value;
        return level;
    }

    /// <summary>The colour from 0 to 1 of the texel at some UVs, which run from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> Nearest(Vector128<float> uv)
    {
        Vector128<int> texel = Vector128.ConvertToInt32Native(uv * size);
        int index = Within(texel[1], height, wrap: false) * width + Within(texel[0], width, wrap: false);
        return Widen(MemoryMarshal.Cast<byte, uint>(pixels)[index]) * (1f / 255);
    }

    /// <summary>The same, blended between the four nearest texels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> Sample(Vector128<float> uv, bool wrapsAcross, bool wrapsDown)
    {
        Vector128<float> at = uv * size - Vector128.Create(0.5f), floor = Vector128.Floor(at);
        Vector128<int> texel = Vector128.ConvertToInt32Native(floor);
        (int left, int top, float rightwards, float downwards) = (texel[0], texel[1], (at - floor)[0], (at - floor)[1]);
        int right = Within(left + 1, width, wrapsAcross), bottom = Within(top + 1, height, wrapsDown) * width;
        (left, top) = (Within(left, width, wrapsAcross), Within(top, height, wrapsDown) * width);
        ReadOnlySpan<uint> texels = MemoryMarshal.Cast<byte, uint>(pixels);
        Vector128<float> upper = Widen(texels[top + left]), lower = Widen(texels[bottom + left]);
        upper += (Widen(texels[top + right]) - upper) * rightwards;
        lower += (Widen(texels[bottom + right]) - lower) * rightwards;
        return (upper + (lower - upper) * downwards) * (1f / 255);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Within(int texel, int count, bool wrap) => (uint)texel < (uint)count ? texel : texel < 0 == wrap ? count - 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Widen(uint texel) =>
        Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(texel).AsByte())).AsInt32());

    /// <summary>Averages light, not sRGB values, which would darken fine patterns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MipTexture Halve(CancellationToken cancellation)
    {
        var small = new RgbaImage((width + 1) / 2, (height + 1) / 2);
        (int[] lightOf, byte[] byteOf) = isLinear ? (Unchanged, QuarterOf) : (LightOf, ByteOf);
        for (int y = 0, target = 0; y < small.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            int top = (int)((long)y * height / small.Height), bottom = Math.Min(top + 1, height - 1);
            ReadOnlySpan<byte> upper = pixels.AsSpan(4 * top * width, 4 * width), lower = pixels.AsSpan(4 * bottom * width, 4 * width);
            for (int x = 0; x < small.Width; x++, target += 4)
            {
                int left = 4 * (x * width / small.Width), right = Math.Min(left + 4, 4 * width - 4);
                for (int channel = 0; channel < 3; channel++, left++, right++)
                    small.Pixels[target + channel] =
                        byteOf[lightOf[upper[left]] + lightOf[upper[right]] + lightOf[lower[left]] + lightOf[lower[right]]];
            }
        }

        return new MipTexture(small, isLinear, cancellation);
    }
}
