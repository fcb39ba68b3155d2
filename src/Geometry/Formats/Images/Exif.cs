using System.Buffers.Binary;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads the tags of a TIFF file, or of the EXIF block in another, which has the same form. Damaged tags are missing.</summary>
internal static class Exif
{
    private const int Orientation = 274, Ascii = 2, Short = 3;

    /// <summary>From 1, for a picture that is stored upright, to 8.</summary>
    public static int OrientationOf(ReadOnlySpan<byte> file)
    {
        ReadOnlySpan<byte> tiff = BlockIn(file), value = ValueOf(tiff, Orientation, Short);
        return value.Length == 2 && Number(tiff, value) is >= 1 and <= 8 and var turn ? (int)turn : 1;
    }

    /// <summary>Empty if the TIFF has no such tag.</summary>
    public static ReadOnlySpan<byte> TextOf(ReadOnlySpan<byte> tiff, int tag) => ValueOf(tiff, tag, Ascii).TrimEnd((byte)0);

    private static ReadOnlySpan<byte> BlockIn(ReadOnlySpan<byte> file)
    {
        ImageKind? kind = ImageKind.Of(file);
        ReadOnlySpan<byte> block = kind == ImageKind.Jpeg ? InJpeg(file[2..])
            : kind == ImageKind.Png ? InPng(file[8..])
            : kind == ImageKind.Webp ? InWebp(file[12..])
            : file;
        return block.StartsWith("Exif\0\0"u8) ? block[6..] : block;
    }

    private static ReadOnlySpan<byte> InJpeg(ReadOnlySpan<byte> rest)
    {
        const byte App1 = 0xE1, StartOfScan = 0xDA;
        while (rest is [0xFF, not StartOfScan and var marker, var high, var low, ..])
        {
            if (marker == App1 && rest[4..].StartsWith("Exif\0\0"u8))
                return rest[4..];

            // A marker may be padded with more of its first byte.
            rest = From(rest, marker == 0xFF ? 1 : 2ul + (uint)(high << 8 | low));
        }

        return [];
    }

    private static ReadOnlySpan<byte> InPng(ReadOnlySpan<byte> rest)
    {
        while (rest.Length > 8 && !rest[4..].StartsWith("eXIf"u8))
            rest = From(rest, 12ul + BinaryPrimitives.ReadUInt32BigEndian(rest));
        return From(rest, 8);
    }

    private static ReadOnlySpan<byte> InWebp(ReadOnlySpan<byte> rest)
    {
        while (rest.Length > 8 && !rest.StartsWith("EXIF"u8))
            rest = From(rest, (9ul + BinaryPrimitives.ReadUInt32LittleEndian(rest[4..])) & ~1ul);
        return From(rest, 8);
    }

    /// <summary>The bytes of a tag in the first directory, if it is of this type.</summary>
    private static ReadOnlySpan<byte> ValueOf(ReadOnlySpan<byte> tiff, int tag, int type)
    {
        if (tiff.Length < 16 || !TiffImage.IsTiff(tiff))
            return [];

        // BigTIFF has wider counts and offsets.
        (int word, int countBytes) = Number(tiff, tiff[2..4]) == 43 ? (8, 8) : (4, 2);
        ReadOnlySpan<byte> directory = From(tiff, Number(tiff, tiff.Slice(word, word))), entry = From(directory, (ulong)countBytes);
        int entryBytes = 4 + 2 * word;
        ulong entries = entry.IsEmpty ? 0 : Number(tiff, directory[..countBytes]);
        for (; entries > 0 && entry.Length >= entryBytes; entries--, entry = entry[entryBytes..])
        {
            if (Number(tiff, entry[..2]) != (ulong)tag || Number(tiff, entry[2..4]) != (ulong)type)
                continue;
            ulong length = Number(tiff, entry.Slice(4, word)) * (type == Short ? 2ul : 1);
            ReadOnlySpan<byte> field = entry.Slice(4 + word, word), value = length <= (ulong)word ? field : From(tiff, Number(tiff, field));
            return length <= (ulong)value.Length ? value[..(int)length] : [];
        }

        return [];
    }

    private static ReadOnlySpan<byte> From(ReadOnlySpan<byte> bytes, ulong start) => start < (ulong)bytes.Length ? bytes[(int)start..] : [];

    private static ulong Number(ReadOnlySpan<byte> tiff, ReadOnlySpan<byte> bytes)
    {
        ulong number = 0;
        for (int at = 0; at < bytes.Length; at++)
            number = number << 8 | (tiff[0] == 'M' ? bytes[at] : bytes[^(at + 1)]);
        return number;
    }
}
