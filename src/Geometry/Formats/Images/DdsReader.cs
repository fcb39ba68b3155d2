using System.Buffers.Binary;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads the largest level of the first image in a DirectDraw Surface.</summary>
internal static class DdsReader
{
    private const int HeaderBytes = 128, LongHeaderBytes = 148;
    private const uint HasAlpha = 0x1, HasCode = 0x4, IsColour = 0x40, IsGrey = 0x2_0000;

    public static (long Width, long Height) SizeOf(byte[] bytes) => (Word(bytes, 16), Word(bytes, 12));

    public static RgbaImage Decode(byte[] bytes)
    {
        (long width, long height) = SizeOf(bytes);
        bool hasCode = (Word(bytes, 80) & HasCode) != 0, isLong = hasCode && bytes.AsSpan(84).StartsWith("DX10"u8);
        TexelFormat format = isLong ? OfDxgi(Word(bytes, HeaderBytes)) : hasCode ? OfCode(bytes.AsSpan(84, 4)) : OfMasks(bytes);
        int start = isLong ? LongHeaderBytes : HeaderBytes;
        return format.Read(new MemoryStream(bytes, start, bytes.Length - start), bytes.Length - start, (int)width, (int)height);
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    private static TexelFormat OfMasks(byte[] bytes)
    {
        (uint flags, uint bits, uint red) = (Word(bytes, 80), Word(bytes, 88), Word(bytes, 92));
        uint alpha = (flags & HasAlpha) != 0 ? Word(bytes, 104) : 0;
        return bits is not (8 or 16 or 24 or 32) ? throw new InvalidDataException()
            : (flags & IsGrey) != 0 ? TexelFormat.Masked((int)bits / 8, red, red, red, alpha)
            : (flags & IsColour) != 0 ? TexelFormat.Masked((int)bits / 8, red, Word(bytes, 96), Word(bytes, 100), alpha)
            : throw new NotSupportedException("It is a DDS file of neither colours nor greys.");
    }

    private static TexelFormat OfCode(ReadOnlySpan<byte> code) => System.Text.Encoding.ASCII.GetString(code) switch
    {
        "DXT1" => TexelFormat.Bc1,
        "DXT3" => TexelFormat.Bc2,
        "DXT5" => TexelFormat.Bc3,
        "ATI1" or "BC4U" => TexelFormat.Bc4,
        "ATI2" or "BC5U" => TexelFormat.Bc5,
        "$\0\0\0" => TexelFormat.Rgba16,
        var other => throw new NotSupportedException(
            $"It is a DDS file in the format {(other.All(char.IsAsciiLetterOrDigit) ? other : Word(code, 0))}."),
    };

    private static TexelFormat OfDxgi(uint format) => format switch
    {
        11 => TexelFormat.Rgba16,
        24 => TexelFormat.Masked(4, 0x3FF, 0xF_FC00, 0x3FF0_0000, 0xC000_0000),
        27 or 28 or 29 => TexelFormat.Rgba8,
        49 => TexelFormat.Rg8,
        56 => TexelFormat.Grey16,
        61 => TexelFormat.Grey8,
        70 or 71 or 72 => TexelFormat.Bc1,
        73 or 74 or 75 => TexelFormat.Bc2,
        76 or 77 or 78 => TexelFormat.Bc3,
        79 or 80 => TexelFormat.Bc4,
        82 or 83 => TexelFormat.Bc5,
        85 => TexelFormat.Masked(2, 0xF800, 0x7E0, 0x1F),
        87 or 90 or 91 => TexelFormat.Bgra8,
        88 or 92 or 93 => TexelFormat.Masked(4, 0xFF_0000, 0xFF00, 0xFF),
        97 or 98 or 99 => TexelFormat.Bc7,
        _ => throw new NotSupportedException($"It is a DDS file in DXGI format {format}."),
    };
}
