using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CaLang.Runtime;
using CaLang.Text;
using StbImageSharp;

namespace CaLang.Geometry.Formats.Images;

/// <summary>Reads pictures, whose kinds are told apart by their contents. Any fault is an <see cref="InputException"/>.</summary>
internal static class ImageReader
{
    /// <summary>Those of the kinds that are read, lossless and common ones first.</summary>
    public static string[] Extensions { get; } =
        [".png", ".tga", ".tif", ".tiff", ".bmp", ".psd", ".jpg", ".jpeg", ".webp", ".dds", ".ktx2", ".gif"];

    /// <summary>As it is stored, whatever its EXIF says: glTF and Blender lay UVs on it so.</summary>
    public static RgbaImage Read(string path) => Decode(TextFile.ReadBytes(path), path);

    /// <summary>Decodes a picture held in memory; <paramref name="name"/> is what messages call it.</summary>
    public static RgbaImage Decode(byte[] bytes, string name) => Checked(bytes, name, () =>
    {
        if (CodecOf(bytes) is { } codec)
            return codec.Decode(bytes);
        ImageResult image = ImageResult.FromStream(new StrictStream(bytes), ColorComponents.RedGreenBlueAlpha);
        return new RgbaImage(image.Width, image.Height, image.Data);
    });

    /// <summary>Throws if the header shows that a picture cannot be decoded.</summary>
    public static void Check(byte[] bytes, string name) => Checked(bytes, name, () => bytes);

    /// <summary>A height map, upright. It keeps all 16 bits where the file has them. A colour picture gives its brightness.</summary>
    public static GreyImage ReadGrey(string path, WorkContext? context = null) =>
        DataImage.Read(path, context ?? WorkContext.Default, inColour: false).Image.ToGrey();

    public static GreyImage DecodeGrey(byte[] bytes, string name) =>
        Checked(bytes, name, () => CodecOf(bytes) is { } codec ? DeepImage.Of(codec.Decode(bytes)).ToGrey() : DecodeSixteenBits(bytes));

    /// <summary>Runs a decoder on a file whose header is sound, and explains its failure.</summary>
    public static T Checked<T>(byte[] bytes, string name, Func<T> decode)
    {
        try
        {
            CheckHeader(bytes, name);
            return decode();
        }
        catch (Exception fault) when (fault is not (InputException or OperationCanceledException))
        {
            // Stb has no exception type of its own, and keeps its terse reason where other threads overwrite it.
            string cause = fault switch
            {
                OutOfMemoryException => "there is not enough memory for this image.",
                NotSupportedException => $"this kind of image is not read, so save it as PNG. {fault.Message}",
                _ => "the image is damaged or cut short.",
            };
            throw InputException.InFile(name, null, cause, fault);
        }
    }

    public static void CheckSize(long width, long height, string name)
    {
        if (width < 1 || height < 1)
            throw InputException.InFile(name, null, "the image has no pixels.");
        if (Math.Max(width, height) > Limits.ImageSide)
            throw InputException.InFile(
                name, null, $"an image of {width} × {height} pixels is past the limit of {Limits.ImageSide} a side.");
    }

    /// <summary>Null for the kinds that are left to Stb.</summary>
    private static Codec? CodecOf(byte[] bytes) => ImageKind.Of(bytes) switch
    {
        var kind when kind == ImageKind.Webp => new(WebpReader.SizeOf, WebpReader.Decode),
        var kind when kind == ImageKind.Dds => new(DdsReader.SizeOf, DdsReader.Decode),
        var kind when kind == ImageKind.Ktx2 => new(Ktx2Reader.SizeOf, Ktx2Reader.Decode),
        var kind when kind == ImageKind.Avif => throw new NotSupportedException("It is AVIF."),
        _ when bytes is [0x76, 0x2F, 0x31, 0x01, ..] => throw new NotSupportedException("It is OpenEXR."),
        _ => TiffImage.IsTiff(bytes) ? new(TiffImage.SizeOf, TiffImage.Decode) : null,
    };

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
            DeepImage.FillWithBrightness(image, new ReadOnlySpan<ushort>(samples, width * height * channels), channels);
            return image;
        }
        finally
        {
            Marshal.FreeHGlobal((nint)samples);
        }
    }

    private static void CheckHeader(byte[] bytes, string name)
    {
        if (bytes.Length == 0)
            throw InputException.InFile(name, null, "the file is empty.");

        (long width, long height) = CodecOf(bytes)?.SizeOf(bytes) ?? PngSize(bytes)
            ?? (ImageInfo.FromStream(new StrictStream(bytes)) is { } info
                ? (info.Width, Math.Abs((long)info.Height))
                : throw InputException.InFile(
                    name, null, "this is not a PNG, JPEG, WebP, TIFF, TGA, BMP, GIF, PSD, DDS or KTX2 image, or its header is damaged."));
        CheckSize(width, height, name);
    }

    // The decoder calls a very large PNG unknown, which would hide the real cause.
    private static (long, long)? PngSize(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= 24 && bytes.StartsWith(PngWriter.Signature) && bytes[12..].StartsWith("IHDR"u8)
            ? (BinaryPrimitives.ReadUInt32BigEndian(bytes[16..]), BinaryPrimitives.ReadUInt32BigEndian(bytes[20..]))
            : null;

    private sealed record Codec(Func<byte[], (long Width, long Height)> SizeOf, Func<byte[], RgbaImage> Decode);

    /// <summary>The decoder reads zeros past the end: it would pad a short file with black, or search it for ever.</summary>
    private sealed class StrictStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte() => base.ReadByte() is >= 0 and var value ? value : throw new EndOfStreamException();

        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, count) == count ? count : throw new EndOfStreamException();
    }
}
