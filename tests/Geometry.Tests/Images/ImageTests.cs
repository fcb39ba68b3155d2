using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Images;

namespace CaLang.Geometry.Tests.Images;

public sealed class ImageTests
{
    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(37, 21, false)]
    [InlineData(300, 200, true)]
    public void A_written_picture_reads_back_the_same(int width, int height, bool opaque)
    {
        RgbaImage image = Noise(width, height, opaque);
        byte[] file = PngWriter.Encode(image);

        Assert.Equal(image.Pixels, ImageReader.Decode(file, "a.png").Pixels);
        Assert.Equal(opaque ? 2 : 6, file[25]);
    }

    [Fact]
    public void Sixteen_bit_grey_keeps_every_level()
    {
        var image = new GreyImage(33, 17);
        new Random(1).NextBytes(MemoryMarshal.AsBytes(image.Levels.AsSpan()));
        using var file = new MemoryStream();
        PngWriter.Write(file, image);

        Assert.Equal(image.Levels, ImageReader.DecodeGrey(file.ToArray(), "a.png").Levels);
        Assert.Equal(image.Levels[5] >> 8, ImageReader.Decode(file.ToArray(), "a.png").Pixels[5 * 4 + 2]);
    }

    [Fact]
    public void Eight_bit_grey_and_colour_span_the_sixteen_bit_range()
    {
        using var file = new MemoryStream();
        PngWriter.WriteGrey(file, 3, 1, [0, 128, 255]);
        byte[] colour = PngWriter.Encode(new RgbaImage(2, 1, [255, 255, 255, 255, 128, 128, 128, 255]));

        Assert.Equal([0, 128 * 257, 65535], ImageReader.DecodeGrey(file.ToArray(), "a.png").Levels);
        Assert.Equal([65535, 128 * 257], ImageReader.DecodeGrey(colour, "a.png").Levels);
    }

    [SkippableTheory]
    [InlineData("tga")]
    [InlineData("bmp")]
    [InlineData("png48")]
    public void ImageMagick_reads_our_pictures_and_we_read_its(string format)
    {
        using var folder = new ScratchFolder();
        RgbaImage image = Noise(19, 11, opaque: true);
        string ours = folder.Write("ours.png", PngWriter.Encode(image));

        Assert.Equal(0, OutsideTool.Run("convert", ours, "-orient", "TopLeft", $"{format}:{folder.PathOf("theirs")}").ExitCode);
        Assert.Equal(image.Pixels, ImageReader.Read(folder.PathOf("theirs")).Pixels);
    }

    [Fact]
    public void An_image_past_the_limit_is_refused_by_its_header()
    {
        byte[] file = PngWriter.Encode(Noise(1, 1, opaque: true));
        BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(16), 100_000);
        BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(20), 90_000);

        Assert.Equal(
            "big.png: an image of 100000 × 90000 pixels is past the limit of 16384 a side.",
            Assert.Throws<InputException>(() => ImageReader.Decode(file, "big.png")).Message);
    }

    [Fact]
    public void A_file_that_is_no_image_is_named()
    {
        using var folder = new ScratchFolder();

        Assert.Contains("notes.png: this is not a PNG", Refusal(folder.Write("notes.png", "These are words and no picture.")));
        Assert.Contains("empty.png: the file is empty", Refusal(folder.Write("empty.png", "")));
        Assert.Contains("gone.png: there is no such file", Refusal(folder.PathOf("gone.png")));
        Assert.Contains("this is a folder", Refusal(folder.Root));

        static string Refusal(string path) => Assert.Throws<InputException>(() => ImageReader.Read(path)).Message;
    }

    [Fact]
    public void A_picture_cut_short_anywhere_in_its_pixels_is_refused()
    {
        byte[] file = PngWriter.Encode(Noise(6, 5, opaque: true));
        for (int length = 0; length < file.Length - 16; length++)
        {
            Assert.Throws<InputException>(() => ImageReader.Decode(file[..length], "a.png"));
            Assert.Throws<InputException>(() => ImageReader.DecodeGrey(file[..length], "a.png"));
        }
    }

    [SkippableTheory]
    [InlineData("jpg")]
    [InlineData("tga")]
    [InlineData("bmp")]
    [InlineData("gif")]
    public void Other_formats_cut_short_are_refused_too(string format)
    {
        using var folder = new ScratchFolder();
        OutsideTool.Run("convert", folder.Write("a.png", PngWriter.Encode(Noise(16, 16, opaque: true))), folder.PathOf($"b.{format}"));
        byte[] file = File.ReadAllBytes(folder.PathOf($"b.{format}"));

        Assert.Equal(16, ImageReader.Decode(file, "b").Width);
        for (int length = 0; length < file.Length - 32; length += 3)
            Assert.Throws<InputException>(() => ImageReader.Decode(file[..length], "b"));
    }

    private static RgbaImage Noise(int width, int height, bool opaque)
    {
        var image = new RgbaImage(width, height);
        new Random(width).NextBytes(image.Pixels);
        for (int alpha = 3; opaque && alpha < image.Pixels.Length; alpha += 4)
            image.Pixels[alpha] = 255;
        return image;
    }
}
