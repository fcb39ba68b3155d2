using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CaLang.Text;
using StbImageSharp;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads pictures, whose kinds are told apart by their contents. Any fault is an <see cref="InputException"/>.</summary>
internal static class ImageReader
{
    public static RgbaImage Read(string path) => Decode(TextFile.ReadBytes(path), path);

    /// <summary>Decodes a picture held in memory; <paramref name="name"/> is what messages call it.</summary>
    public static RgbaImage Decode(byte[] bytes, string name) => Checked(bytes, name, () =>
    {
        if (ImageKind.Of(bytes) == ImageKind.Webp)
            return WebpReader.Decode(bytes);
        ImageResult image = ImageResult.FromStream(new StrictStream(bytes), ColorComponents.RedGreenBlueAlpha);
        return new RgbaImage(image.Width, image.Height, image.Data);
    });

    /// <summary>Throws if the header shows that a picture cannot be decoded.</summary>
    public static void Check(byte[] bytes, string name) => Checked(bytes, name, () => bytes);

    /// <summary>Keeps all 16 bits where the file has them. A colour picture gives its brightness.</summary>
    public static GreyImage ReadGrey(string path) => DecodeGrey(TextFile.ReadBytes(path), path);

    public static GreyImage DecodeGrey(byte[] bytes, string name) => Checked(bytes, name, () => DecodeSixteenBits(bytes));

    private static unsafe GreyImage DecodeSixteenBits(byte[] bytes)
    {
        int width, height, channels;
        ushort* samples =
            StbImage.stbi__load_and_postprocess_16bit(new StbImage.stbi__context(new StrictStream(bytes)), &width, &height, &channels, 0);
        if (samples is null)
            throw new InvalidDataException();

        try
        {
            var image = new GreyImage(width, height);
            ushort* pixel = samples;
            for (int index = 0; index < image.Levels.Length; index++, pixel += channels)
                image.Levels[index] = channels < 3 ? pixel[0] : (ushort)((77 * pixel[0] + 150 * pixel[1] + 29 * pixel[2]) >> 8);
            return image;
        }
        finally
        {
            Marshal.FreeHGlobal((nint)samples);
        }
    }

    private static T Checked<T>(byte[] bytes, string name, Func<T> decode)
    {
        try
        {
            CheckHeader(bytes, name);
            return decode();
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // The decoder has no exception type of its own, and keeps its terse reason where other threads overwrite it.
            string cause = fault is OutOfMemoryException
                ? "there is not enough memory for this image."
                : "the image is damaged or cut short.";
            throw InputException.InFile(name, null, cause, fault);
        }
    }

    private static void CheckHeader(byte[] bytes, string name)
    {
        if (bytes.Length == 0)
            throw InputException.InFile(name, null, "the file is empty.");

        (long, long)? size = ImageKind.Of(bytes) == ImageKind.Webp ? WebpReader.SizeOf(bytes) : PngSize(bytes);
        (long width, long height) = size ?? (ImageInfo.FromStream(new StrictStream(bytes)) is { } info
            ? (info.Width, Math.Abs((long)info.Height))
            : throw InputException.InFile(
                name, null, "this is not a PNG, JPEG, WebP, TGA, BMP, GIF or PSD image, or its header is damaged."));
        if (width < 1 || height < 1)
            throw InputException.InFile(name, null, "the image has no pixels.");
        if (Math.Max(width, height) > Limits.ImageSide)
            throw InputException.InFile(
                name, null, $"an image of {width} × {height} pixels is past the limit of {Limits.ImageSide} a side.");
    }

    // The decoder calls a very large PNG unknown, which would hide the real cause.
    private static (long, long)? PngSize(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= 24 && bytes.StartsWith(PngWriter.Signature) && bytes[12..].StartsWith("IHDR"u8)
            ? (BinaryPrimitives.ReadUInt32BigEndian(bytes[16..]), BinaryPrimitives.ReadUInt32BigEndian(bytes[20..]))
            : null;

    /// <summary>The decoder reads zeros past the end: it would pad a short file with black, or search it for ever.</summary>
    private sealed class StrictStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte() => base.ReadByte() is >= 0 and var value ? value : throw new EndOfStreamException();

        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, count) == count ? count : throw new EndOfStreamException();
    }
}
