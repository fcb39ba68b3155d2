using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Jobs;
using CaLang.Geometry.Tests.Reading;
using CaLang.Geometry.Tests.Voxelising;
using static CaLang.Geometry.Tests.Images.SampleImages;

namespace CaLang.Geometry.Tests.Images;

/// <summary>Pictures that are read for their numbers: height maps, and the rules' images.</summary>
public sealed class HeightMapKindTests : ReaderTest
{
    private static readonly ushort[] Slope = [.. Enumerable.Range(0, 256).Select(pixel => (ushort)(1000 + 77 * pixel))];

    [Fact]
    public void Tiff_and_raw_heights_give_the_terrain_that_a_png_does()
    {
        using var png = new MemoryStream();
        PngWriter.Write(png, new GreyImage(16, 16, Slope));
        string expected = At(16, Read("a.png", png.ToArray())).ComputeHash();
        (string Name, byte[] Bytes)[] files =
        [
            ("a.r16", Bytes(Slope)), ("a.RAW", Bytes(Slope)), ("a.tif", Tiff(16, 16, 1, Bytes(Slope))),
            ("a.tiff", Tiff(16, 16, 3, Bytes([.. Slope.Select(level => level / 65535f)]))),
        ];

        Assert.All(files, file =>
        {
            Assert.Equal(expected, At(16, Read(file.Name, file.Bytes)).ComputeHash());
            Assert.Equal(Slope.Select(level => level / 65535f), new FileCache().ImageAt(Folder.PathOf(file.Name))[1].Entries);
        });
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Surveyed_heights_are_stretched_and_their_gaps_are_black()
    {
        byte[] metres = Bytes(100, 500, float.NaN, -9999, -3e38f, 200);

        Assert.Equal([0, 65535, 0, 0, 0, 16384], Heights("a.tif", Tiff(3, 2, 3, metres, gap: "-9999")));
        Assert.Equal([0, 65535, 0, 32768], Heights("b.tif", Tiff(2, 2, 2, Bytes<short>(-20, 20, short.MinValue, 0))));

        Assert.Collection(
            Warnings.Take(2),
            gaps => Assert.EndsWith("3 of its values are missing, and count as black.", gaps),
            range => Assert.EndsWith("its values run from 100 to 500, which count as black and white.", range));
    }

    [Fact]
    public void Raw_heights_are_square_unless_a_json_file_gives_their_size()
    {
        Assert.Contains("a.r16: its 12 bytes are not a square of 16-bit heights. Give its size in a.json", Refusal("a.r16", new byte[12]));
        string json = Folder.Write("a.json", """{"Width": 3, "height": 2, "bbp": 16}""");

        Assert.Equal([Folder.PathOf("a.r16"), json], Read("a.r16", new byte[12]).SourceFiles);
        Assert.Equal(3, ImageReader.ReadGrey(Folder.PathOf("a.r16")).Width);
        Assert.Contains("not two for each of the 3 × 2 pixels", Refusal("a.r16", new byte[8]));
        Folder.Write("a.json", """{"width": "wide", "height": 2}""");
        Assert.StartsWith("a.json: this should be JSON", Refusal("a.r16", new byte[12]));
    }

    [Fact]
    public void Raw_heights_in_the_other_byte_order_are_noticed()
    {
        Assert.Equal(Slope, Heights("a.raw", [.. Bytes(Slope).Chunk(2).SelectMany(pair => pair.Reverse())]));
        Assert.EndsWith("read as big-endian.", Assert.Single(Warnings));
    }

    [SkippableFact]
    public void Every_orientation_is_turned_as_ImageMagick_turns_it_except_in_textures()
    {
        string[] stored = [.. Enumerable.Range(1, 8).Select(turn => Folder.Write($"{turn}.tif", Tiff(3, 2, 1, [1, 2, 3, 4, 5, 6], turn)))];
        OutsideTool.Run("convert", [.. stored, "-auto-orient", "+repage", "-strip", "+adjoin", Folder.PathOf("upright%d.png")]);

        Assert.All(stored, (file, index) =>
        {
            (GreyImage theirs, GreyImage ours) = (ImageReader.ReadGrey(Folder.PathOf($"upright{index}.png")), ImageReader.ReadGrey(file));
            Assert.Equal(theirs.Width, ours.Width);
            Assert.Equal(theirs.Levels, ours.Levels);
            Assert.Equal(theirs.Levels.Select(level => level / 65535f), new FileCache().ImageAt(file)[0].Entries);
            Assert.Equal([1, 2, 3, 4, 5, 6], ImageReader.Read(file).Pixels.Chunk(4).Select(pixel => pixel[0]));
        });
    }

    [SkippableFact]
    public void The_orientation_is_found_in_every_container_and_may_be_damaged()
    {
        OutsideTool.Run("convert", "-size", "6x4", "gradient:", Folder.PathOf("plain.jpg"));
        byte[] jpeg = WithOrientation(File.ReadAllBytes(Folder.PathOf("plain.jpg")), 6), exif = jpeg[12..38], png = Quarters();
        OutsideTool.Run("convert", Folder.Write("a.jpg", jpeg), Folder.PathOf("a.webp"));

        Assert.Equal(4, ImageReader.ReadGrey(Folder.PathOf("a.jpg")).Width);
        Assert.Equal(4, ImageReader.ReadGrey(Folder.PathOf("a.webp")).Width);
        Assert.Equal(6, Exif.OrientationOf([.. png[..33], 0, 0, 0, (byte)exif.Length, .. "eXIf"u8, .. exif, 0, 0, 0, 0, .. png[33..]]));
        for (int at = 0; at < 40; at++)
        {
            Assert.InRange(Exif.OrientationOf(jpeg.AsSpan(0, at)), 1, 8);
            Assert.InRange(Exif.OrientationOf([.. jpeg[..at], 0xFF, .. jpeg[(at + 1)..]]), 1, 8);
        }
    }

    private ushort[] Heights(string name, byte[] bytes) => ImageReader.ReadGrey(Folder.Write(name, bytes), Soup.Listening(Warnings)).Levels;
}
