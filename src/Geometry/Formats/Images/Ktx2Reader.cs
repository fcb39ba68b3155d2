using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads the largest level of the first image in a file of Khronos's KTX 2.0.</summary>
internal static class Ktx2Reader
{
    private const int Plain = 0, BasisLz = 1, Zstandard = 2, Zlib = 3;
    private const int Etc1s = 163, Uastc = 166;

    // Where the first and second samples of the format's descriptor say what they hold.
    private const int FirstChannel = 31, SecondChannel = 47;

    public static (long Width, long Height) SizeOf(byte[] bytes) => (Word(bytes, 20), Math.Max(1, Word(bytes, 24)));

    public static RgbaImage Decode(byte[] bytes)
    {
        (int width, int height) = ((int)SizeOf(bytes).Width, (int)SizeOf(bytes).Height);
        if (Word(bytes, 28) > 1)
            throw new NotSupportedException("It is a KTX2 texture of three dimensions.");
        ArraySegment<byte> descriptor = new(bytes, Word(bytes, 48), Word(bytes, 52)), level = new(bytes, Long(bytes, 80), Long(bytes, 88));
        int model = Word(bytes, 12) == 0 ? descriptor[12] : 0;
        RgbaImage image = model == Etc1s && Word(bytes, 44) == BasisLz
            ? Etc1sDecoder.Decode(new(bytes, Long(bytes, 64), Long(bytes, 72)), ImagesIn(bytes), level, width, height)
            : Unpack(model == Uastc ? UastcDecoder.Format : OfVulkan(Word(bytes, 12)), bytes, level, width, height);

        // Basis holds two channels as grey and alpha, or as red and green.
        bool isSplit = model == Etc1s ? descriptor.Count > SecondChannel && (descriptor[SecondChannel] & 15) == 4
            : model == Uastc && (descriptor[FirstChannel] & 15) == 5;
        if (isSplit)
            TexelFormat.Swizzle(image, "ra01");
        if (isSplit || (model == Uastc && (descriptor[FirstChannel] & 15) == 6))
            TexelFormat.CompleteNormals(image);
        if (ValueOf("KTXswizzle\0"u8, bytes) is { Length: 4 } swizzle and not "rgba" && swizzle.All("rgba01".Contains))
            TexelFormat.Swizzle(image, swizzle);
        Orient(image, ValueOf("KTXorientation\0"u8, bytes));
        return image;
    }

    private static int Word(ReadOnlySpan<byte> bytes, int at) => checked((int)BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]));

    private static int Long(ReadOnlySpan<byte> bytes, int at) => checked((int)BinaryPrimitives.ReadUInt64LittleEndian(bytes[at..]));

    /// <summary>Layers times faces times levels.</summary>
    private static int ImagesIn(byte[] bytes) => checked(Math.Max(1, Word(bytes, 32)) * Word(bytes, 36) * Math.Max(1, Word(bytes, 40)));

    private static RgbaImage Unpack(TexelFormat format, byte[] bytes, ArraySegment<byte> level, int width, int height)
    {
        var stored = new MemoryStream(bytes, level.Offset, level.Count);
        using Stream texels = Word(bytes, 44) switch
        {
            Plain => stored,
            Zstandard => new ZstdSharp.DecompressionStream(stored),
            Zlib => new ZLibStream(stored, CompressionMode.Decompress),
            var other => throw new NotSupportedException($"It is a KTX2 file with compression scheme {other}."),
        };
        return format.Read(texels, texels == stored ? level.Count : Long(bytes, 96), width, height);
    }

    private static TexelFormat OfVulkan(int format) => format switch
    {
        9 or 15 => TexelFormat.Grey8,
        16 or 22 => TexelFormat.Rg8,
        23 or 29 => TexelFormat.Masked(3, 0xFF, 0xFF00, 0xFF_0000),
        30 or 36 => TexelFormat.Masked(3, 0xFF_0000, 0xFF00, 0xFF),
        37 or 43 => TexelFormat.Rgba8,
        44 or 50 => TexelFormat.Bgra8,
        70 => TexelFormat.Grey16,
        84 => TexelFormat.Masked(6, 0xFFFF, 0xFFFF_0000, 0xFFFF_0000_0000),
        91 => TexelFormat.Rgba16,
        131 or 132 => TexelFormat.Bc1.Then(image => TexelFormat.Swizzle(image, "rgb1")),
        133 or 134 => TexelFormat.Bc1,
        135 or 136 => TexelFormat.Bc2,
        137 or 138 => TexelFormat.Bc3,
        139 => TexelFormat.Bc4,
        141 => TexelFormat.Bc5,
        145 or 146 => TexelFormat.Bc7,
        0 => throw new NotSupportedException("It is a KTX2 file of a Basis codec other than ETC1S and UASTC LDR 4 × 4."),
        _ => throw new NotSupportedException($"It is a KTX2 file in Vulkan format {format}."),
    };

    /// <summary>Empty if the file's metadata lacks the key.</summary>
    private static string ValueOf(ReadOnlySpan<byte> key, byte[] bytes)
    {
        for (ReadOnlySpan<byte> rest = bytes.AsSpan(Word(bytes, 56), Word(bytes, 60)); rest.Length > 4;)
        {
            ReadOnlySpan<byte> pair = rest.Slice(4, Word(rest, 0));
            if (pair.StartsWith(key))
                return Encoding.ASCII.GetString(pair[key.Length..].TrimEnd((byte)0));
            rest = rest[Math.Min(rest.Length, (pair.Length + 7) & ~3)..];
        }

        return "";
    }

    /// <summary>The letters say which way the columns and the rows run: right or left, and down or up.</summary>
    private static void Orient(RgbaImage image, string directions)
    {
        bool runsUp = directions is [_, 'u', ..], runsLeft = directions is ['l', ..];
        if (runsUp)
            image.Words.Reverse();
        for (int row = 0; runsUp != runsLeft && row < image.Height; row++)
            image.Words.Slice(row * image.Width, image.Width).Reverse();
    }
}
