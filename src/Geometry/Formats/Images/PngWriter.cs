using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;
using System.Text;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Writes still and animated PNG (W3C, Portable Network Graphics Specification, third edition).</summary>
internal static class PngWriter
{
    // Past this many pixels a picture is a texture, where seconds matter more than a few percent of size.
    private const int LargePicture = 2 << 20;
    private const byte Replace = 0, Overlay = 1;

    private static readonly PixelFormat Grey8 = new(ColourType: 0, Bits: 8, Bytes: 1);
    private static readonly PixelFormat Grey16 = new(ColourType: 0, Bits: 16, Bytes: 2);
    private static readonly PixelFormat Rgb = new(ColourType: 2, Bits: 8, Bytes: 3);
    private static readonly PixelFormat Rgba = new(ColourType: 6, Bits: 8, Bytes: 4);

    private delegate void RowSource(int y, Span<byte> row);

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static byte[] Encode(RgbaImage image, CancellationToken cancellation = default)
    {
        using var stream = new MemoryStream();
        Write(stream, image, cancellation);
        return stream.ToArray();
    }

    /// <summary>Writes RGB if every pixel is opaque, and RGBA otherwise.</summary>
    public static void Write(Stream stream, RgbaImage image, CancellationToken cancellation = default)
    {
        PixelFormat format = IsOpaque(image) ? Rgb : Rgba;
        WriteStill(stream, image.Width, image.Height, format, RowsOf(image, format), cancellation);
    }

    /// <summary>Writes RGBA whatever the pixels are, for an image whose alpha is no opacity.</summary>
    public static void WriteChannels(Stream stream, RgbaImage image, CancellationToken cancellation = default) =>
        WriteStill(stream, image.Width, image.Height, Rgba, RowsOf(image, Rgba), cancellation);

    /// <summary>Writes 16-bit grey, and a comment in ASCII if there is one.</summary>
    public static void Write(Stream stream, GreyImage image, string? comment = null, CancellationToken cancellation = default)
    {
        WriteStill(stream, image.Width, image.Height, Grey16, FillRow, cancellation, comment);

        void FillRow(int y, Span<byte> row)
        {
            for (int x = 0; x < image.Width; x++)
                BinaryPrimitives.WriteUInt16BigEndian(row[(2 * x)..], image.Levels[y * image.Width + x]);
        }
    }

    /// <summary>Writes 8-bit grey, from one byte a pixel.</summary>
    public static void WriteGrey(Stream stream, int width, int height, byte[] levels, CancellationToken cancellation = default) =>
        WriteStill(stream, width, height, Grey8, (y, row) => levels.AsSpan(y * width, width).CopyTo(row), cancellation);

    /// <summary>
    /// Writes frames that loop for ever, asking for them one at a time. All are the size of <paramref name="still"/>,
    /// which a viewer that knows no animation shows.
    /// </summary>
    public static void WriteAnimation(Stream stream, RgbaImage still, int frames, Func<int, (RgbaImage Image, int Milliseconds)> frameAt)
    {
        WriteHeader(stream, still.Width, still.Height, Rgba);
        WriteChunk(stream, "acTL"u8, BigEndian(frames, 0));
        WriteChunk(stream, "IDAT"u8, Compress(still.Width, still.Height, Rgba, RowsOf(still, Rgba)));

        RgbaImage? before = null;
        for (int frame = 0; frame < frames; frame++)
        {
            (RgbaImage image, int milliseconds) = frameAt(frame);

            // An opaque frame is laid over the one before, so that it need only hold what changed.
            RgbaImage? changes = before is not null && IsOpaque(image) ? Changes(before, image) : null;
            int delayFraction = (Math.Min(milliseconds, ushort.MaxValue) << 16) | 1000;
            WriteChunk(stream, "fcTL"u8,
                [.. BigEndian(2 * frame, image.Width, image.Height, 0, 0, delayFraction), 0, changes is null ? Replace : Overlay]);
            WriteChunk(stream, "fdAT"u8,
                [.. BigEndian(2 * frame + 1), .. Compress(image.Width, image.Height, Rgba, RowsOf(changes ?? image, Rgba))]);
            before = image;
        }

        WriteChunk(stream, "IEND"u8, []);
    }

    private static void WriteStill(
        Stream stream, int width, int height, PixelFormat format, RowSource rows, CancellationToken cancellation, string? comment = null)
    {
        WriteHeader(stream, width, height, format);
        if (comment is not null)
            WriteChunk(stream, "tEXt"u8, Encoding.ASCII.GetBytes($"Comment\0{comment}"));
        WriteChunk(stream, "IDAT"u8, Compress(width, height, format, (y, row) =>
        {
            cancellation.ThrowIfCancellationRequested();
            rows(y, row);
        }));
        WriteChunk(stream, "IEND"u8, []);
    }

    private static RgbaImage Changes(RgbaImage before, RgbaImage after)
    {
        var changes = new RgbaImage(after.Width, after.Height);
        Span<uint> old = before.Words, now = after.Words, changed = changes.Words;
        for (int pixel = 0; pixel < now.Length; pixel++)
            changed[pixel] = now[pixel] == old[pixel] ? 0 : now[pixel];
        return changes;
    }

    private static bool IsOpaque(RgbaImage image)
    {
        byte[] pixels = image.Pixels;
        for (int alpha = 3; alpha < pixels.Length; alpha += 4)
        {
            if (pixels[alpha] != byte.MaxValue)
                return false;
        }

        return true;
    }

    private static RowSource RowsOf(RgbaImage image, PixelFormat format) => (y, row) =>
    {
        ReadOnlySpan<byte> pixels = image.Pixels.AsSpan(y * image.Width * 4, image.Width * 4);
        if (format == Rgba)
        {
            pixels.CopyTo(row);
            return;
        }

        for (int from = 0, to = 0; from < pixels.Length; from += 4, to += 3)
            (row[to], row[to + 1], row[to + 2]) = (pixels[from], pixels[from + 1], pixels[from + 2]);
    };

    private static ReadOnlySpan<byte> Compress(int width, int height, PixelFormat format, RowSource rows)
    {
        // Each row has a zero pixel before it and slack after it, so that the filter needs no edge cases.
        int length = width * format.Bytes, padded = format.Bytes + length + Vector<byte>.Count;
        byte[] row = new byte[padded], above = new byte[padded], filtered = new byte[padded];
        var packed = new MemoryStream();
        var options = new ZLibCompressionOptions { CompressionLevel = (long)width * height > LargePicture ? 2 : 6 };
        using (var zlib = new ZLibStream(packed, options, leaveOpen: true))
        {
            for (int y = 0; y < height; y++)
            {
                rows(y, row.AsSpan(format.Bytes, length));
                FilterPaeth(row, above, format.Bytes, length, filtered);
                zlib.Write(filtered, 0, 1 + length);
                (row, above) = (above, row);
            }
        }

        return packed.GetBuffer().AsSpan(0, (int)packed.Length);
    }

    private static void FilterPaeth(byte[] row, byte[] above, int pixelBytes, int length, byte[] filtered)
    {
        filtered[0] = 4;
        for (int at = 0; at < length; at += Vector<byte>.Count)
        {
            Vector<byte> left = new(row, at), up = new(above, at + pixelBytes), corner = new(above, at);
            Vector<byte> leftError = Difference(up, corner), upError = Difference(left, corner);

            // |left + up − 2·corner| in bytes: when both lie to one side of the corner, the corner cannot win.
            Vector<byte> sameSide = Vector.Equals(Vector.GreaterThan(left, corner), Vector.GreaterThan(up, corner));
            Vector<byte> cornerError = sameSide | Difference(leftError, upError);
            Vector<byte> nearer = Vector.ConditionalSelect(Vector.LessThanOrEqual(leftError, upError), left, up);
            Vector<byte> guess =
                Vector.ConditionalSelect(Vector.LessThanOrEqual(Vector.Min(leftError, upError), cornerError), nearer, corner);
            (new Vector<byte>(row, at + pixelBytes) - guess).CopyTo(filtered, 1 + at);
        }

        static Vector<byte> Difference(Vector<byte> a, Vector<byte> b) => Vector.Max(a, b) - Vector.Min(a, b);
    }

    private static void WriteHeader(Stream stream, int width, int height, PixelFormat format)
    {
        stream.Write(Signature);
        WriteChunk(stream, "IHDR"u8, [.. BigEndian(width, height), format.Bits, format.ColourType, 0, 0, 0]);
    }

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        var checksum = new Crc32();
        checksum.Append(type);
        checksum.Append(data);
        stream.Write(BigEndian(data.Length));
        stream.Write(type);
        stream.Write(data);
        stream.Write(BigEndian((int)checksum.GetCurrentHashAsUInt32()));
    }

    private static byte[] BigEndian(params ReadOnlySpan<int> numbers)
    {
        byte[] bytes = new byte[4 * numbers.Length];
        for (int index = 0; index < numbers.Length; index++)
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(4 * index), numbers[index]);
        return bytes;
    }

    private sealed record PixelFormat(byte ColourType, byte Bits, int Bytes);
}
