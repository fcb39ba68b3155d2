using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace CaLang.Geometry.Tests.Images;

/// <summary>Small files of the kinds that we read but do not write.</summary>
internal static class SampleImages
{
    public const int Rgba8 = 37, Zstandard = 2, Zlib = 3;

    /// <summary>Shapes on a gradient, 62 × 50 with alpha and mipmaps, as <c>basisu -ktx2 -mipmap</c> 1.16 encoded them.</summary>
    public static byte[] Etc1s => File.ReadAllBytes(Repository.PathOf("tests/Geometry.Tests/Images/etc1s.ktx2"));

    public static byte[] Noise(int length)
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }

    public static byte[] Bytes<T>(params T[] numbers) where T : struct => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    /// <summary>A Vulkan format of 0 is UASTC, of the channels that its descriptor's number names.</summary>
    public static byte[] Ktx2(int format, int width, int height, byte[] texels, int scheme = 0, string metadata = "", int channels = 3)
    {
        using var zlib = new MemoryStream();
        using (var stream = new ZLibStream(zlib, CompressionLevel.Fastest))
            stream.Write(texels);
        using var zstandard = new ZstdSharp.Compressor();
        byte[] level = scheme == Zstandard ? zstandard.Wrap(texels).ToArray() : scheme == Zlib ? zlib.ToArray() : texels;
        byte[] pairs = metadata == "" ? [] : [.. Bytes(metadata.Length), .. Encoding.ASCII.GetBytes(metadata.PadRight(24, '\0'))];
        return
        [
            0xAB, .. "KTX 20"u8, 0xBB, .. "\r\n\u001A\n"u8, .. Bytes(format, 1, width, height, 0, 0, 1, 1, scheme),
            .. Bytes(104, 44, pairs.Length == 0 ? 0 : 148, pairs.Length), .. Bytes<long>(0, 0, 176, level.Length, texels.Length),
            .. Bytes(44, 0, 2 | 40 << 16, format == 0 ? 0x101A6 : 0x10101, 0x303, 16, 0, 127 << 16 | channels << 24, 0, 0, -1),
            .. pairs, .. new byte[28 - pairs.Length], .. level,
        ];
    }

    public static byte[] Dds(int dxgiFormat, int width, int height, byte[] texels) =>
    [
        .. "DDS "u8, .. Bytes(124, 0x1007, height, width), .. new byte[56], .. Bytes(32, 4), .. "DX10"u8, .. new byte[40],
        .. Bytes(dxgiFormat, 3, 0, 1, 0), .. texels,
    ];

    /// <summary>Random blocks of every mode, less those that name a pattern which does not exist.</summary>
    public static byte[] UastcBlocks(int count)
    {
        // A mode's code and its length, and where its pattern lies, in how many bits, and how many there are.
        (int Code, int Bits, int At, int Mask, int Patterns)[] limits =
        [
            (0x45, 7, 0, 0, 0), (0x1D, 5, 20, 31, 30), (0x03, 5, 20, 15, 11), (0x13, 5, 20, 31, 30), (0x07, 5, 20, 31, 19),
            (0x0F, 5, 28, 31, 30), (0x15, 6, 29, 31, 30),
        ];
        return [.. Noise(32 * count).Chunk(16)
            .Where(block => !limits.Any(mode =>
                block[0] % (1 << mode.Bits) == mode.Code && (BitConverter.ToInt64(block) >> mode.At & mode.Mask) >= mode.Patterns))
            .Take(count).SelectMany(block => block)];
    }

    /// <summary>One grey strip. A format of 1 is unsigned, 2 signed and 3 floating.</summary>
    public static byte[] Tiff(int width, int height, int format, byte[] samples, int orientation = 1, string? gap = null)
    {
        (short Tag, int Value)[] tags =
        [
            (256, width), (257, height), (258, 8 * samples.Length / (width * height)), (259, 1), (262, 1), (273, 24), (274, orientation),
            (277, 1), (278, height), (279, samples.Length), (339, format),
        ];
        byte[] noData = gap is null ? [] : [.. Bytes<ushort>(42113, 2), .. Bytes(16, 8)];
        return
        [
            .. "II*\0"u8, .. Bytes(24 + samples.Length), .. Encoding.ASCII.GetBytes((gap ?? "").PadRight(16, '\0')), .. samples,
            .. Bytes((short)(tags.Length + noData.Length / 12)),
            .. tags.SelectMany(tag => Bytes<short>(tag.Tag, 3).Concat(Bytes(1, tag.Value))), .. noData, .. Bytes(0),
        ];
    }

    /// <summary>The same JPEG, with a big-endian EXIF block that holds an orientation.</summary>
    public static byte[] WithOrientation(byte[] jpeg, int orientation) =>
    [
        .. jpeg[..2], 0xFF, 0xE1, 0, 34, .. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, (byte)orientation, 0, 0,
        0, 0, 0, 0, .. jpeg[2..],
    ];
}
