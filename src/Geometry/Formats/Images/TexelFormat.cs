using System.Numerics;
using System.Runtime.InteropServices;
using BCnEncoder.Decoder;
using BCnEncoder.Shared;

namespace CaLang.Geometry.Formats.Images;

/// <summary>One of the ways in which a GPU's texture holds its texels: singly or in square blocks, row by row.</summary>
/// <param name="BlockSide">In texels.</param>
/// <param name="BlockBytes">The size of a block.</param>
/// <param name="Unpack">Takes exactly the bytes of an image, and its width and height.</param>
internal sealed record TexelFormat(int BlockSide, int BlockBytes, Func<byte[], int, int, RgbaImage> Unpack)
{
    public static TexelFormat Grey8 { get; } = Masked(1, 0xFF, 0xFF, 0xFF);

    public static TexelFormat Grey16 { get; } = Masked(2, 0xFFFF, 0xFFFF, 0xFFFF);

    public static TexelFormat Rg8 { get; } = Masked(2, 0xFF, 0xFF00, 0).Then(CompleteNormals);

    public static TexelFormat Rgba8 { get; } = Masked(4, 0xFF, 0xFF00, 0xFF_0000, 0xFF00_0000);

    public static TexelFormat Bgra8 { get; } = Masked(4, 0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000);

    public static TexelFormat Rgba16 { get; } = Masked(8, 0xFFFF, 0xFFFF_0000, 0xFFFF_0000_0000, 0xFFFF_0000_0000_0000);

    public static TexelFormat Bc1 { get; } = Compressed(8, CompressionFormat.Bc1WithAlpha);

    public static TexelFormat Bc2 { get; } = Compressed(16, CompressionFormat.Bc2);

    public static TexelFormat Bc3 { get; } = Compressed(16, CompressionFormat.Bc3);

    public static TexelFormat Bc4 { get; } = Compressed(8, CompressionFormat.Bc4).Then(image => Swizzle(image, "rrr1"));

    public static TexelFormat Bc5 { get; } = Compressed(16, CompressionFormat.Bc5).Then(CompleteNormals);

    public static TexelFormat Bc7 { get; } = Compressed(16, CompressionFormat.Bc7);

    /// <summary>Little-endian texels, with these bits for each channel. With none, a colour is 0 and alpha is 1.</summary>
    public static TexelFormat Masked(int size, ulong red, ulong green, ulong blue, ulong alpha = 0) =>
        new(1, size, (bytes, width, height) =>
        {
            var image = new RgbaImage(width, height);
            Span<uint> words = image.Words;
            for (int index = 0; index < words.Length; index++)
            {
                ulong texel = 0;
                bytes.AsSpan(index * size, size).CopyTo(MemoryMarshal.AsBytes(new Span<ulong>(ref texel)));
                uint opacity = alpha == 0 ? 255 : Level(texel, alpha);
                words[index] = Level(texel, red) | Level(texel, green) << 8 | Level(texel, blue) << 16 | opacity << 24;
            }

            return image;
        });

    /// <summary>Makes each channel the one that a letter of <c>rgba01</c> names.</summary>
    public static void Swizzle(RgbaImage image, string letters)
    {
        int[] shifts = [.. letters.Select(letter => 8 * "rgba01".IndexOf(letter))];
        foreach (ref uint texel in image.Words)
        {
            ulong sources = texel | 0xFF00_0000_0000ul;
            texel = 0;
            for (int channel = 0; channel < 4; channel++)
                texel |= (uint)(byte)(sources >> shifts[channel]) << 8 * channel;
        }
    }

    /// <summary>A texture of two channels is a normal map, whose third a shader works out.</summary>
    public static void CompleteNormals(RgbaImage image)
    {
        for (int at = 0; at < image.Pixels.Length; at += 4)
        {
            (double x, double y) = (image.Pixels[at] / 127.5 - 1, image.Pixels[at + 1] / 127.5 - 1);
            image.Pixels[at + 2] = (byte)(128 + 127.5 * Math.Sqrt(Math.Max(0, 1 - x * x - y * y)));
        }
    }

    /// <summary>Stores the 16 texels of a block, less those past the image's edges.</summary>
    public static void PutBlock(RgbaImage image, int left, int top, ReadOnlySpan<uint> texels)
    {
        for (int row = 0; row < Math.Min(4, image.Height - top); row++)
            texels.Slice(4 * row, Math.Min(4, image.Width - left)).CopyTo(image.Words[((top + row) * image.Width + left)..]);
    }

    public TexelFormat Then(Action<RgbaImage> change) => this with
    {
        Unpack = (bytes, width, height) =>
        {
            RgbaImage image = Unpack(bytes, width, height);
            change(image);
            return image;
        },
    };

    /// <summary>Reads the first image of a stream that claims to have <paramref name="length"/> bytes.</summary>
    public RgbaImage Read(Stream stream, long length, int width, int height)
    {
        long needed = (long)BlockBytes * ((width + BlockSide - 1) / BlockSide) * ((height + BlockSide - 1) / BlockSide);
        byte[] bytes = needed <= length ? new byte[needed] : throw new EndOfStreamException();
        stream.ReadExactly(bytes);
        return Unpack(bytes, width, height);
    }

    private static TexelFormat Compressed(int blockBytes, CompressionFormat format) => new(4, blockBytes, (bytes, width, height) =>
    {
        var decoder = new BcDecoder { Options = { IsParallel = false } };
        return new RgbaImage(width, height, MemoryMarshal.AsBytes(decoder.DecodeRaw(bytes, width, height, format).AsSpan()).ToArray());
    });

    private static uint Level(ulong texel, ulong mask)
    {
        int shift = BitOperations.TrailingZeroCount(mask);
        ulong white = mask >> shift;
        return mask == 0 ? 0 : (uint)((((texel & mask) >> shift) * 255 + white / 2) / white);
    }
}
