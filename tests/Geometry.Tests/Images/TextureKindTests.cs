using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Formats.Writing;
using CaLang.Geometry.Tests.Reading;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Webp;
using static CaLang.Geometry.Tests.Images.SampleImages;

namespace CaLang.Geometry.Tests.Images;

/// <summary>WebP, TIFF, DDS and KTX2.</summary>
public sealed class TextureKindTests : ReaderTest
{
    [SkippableTheory]
    [InlineData("webp", "-define webp:lossless=true", 0)]
    [InlineData("webp", "-quality 60", 0)]
    [InlineData("tif", "-compress lzw", 0)]
    [InlineData("tif", "-compress zip -depth 16 -define tiff:tile-geometry=16x16 -define tiff:endian=msb", 0)]
    [InlineData("tif", "-compress rle -interlace plane -define tiff:rows-per-strip=3", 0)]
    [InlineData("tif", "-compress zip -depth 32 -define quantum:format=floating-point", 0)]
    [InlineData("tif", "-alpha off -type palette", 1)]
    [InlineData("dds", "-define dds:compression=none", 0)]
    [InlineData("dds", "-alpha off -define dds:compression=dxt1", 2)]
    [InlineData("dds", "-define dds:compression=dxt5", 2)]
    public void A_picture_has_the_pixels_that_ImageMagick_sees(string extension, string options, int tolerance)
    {
        string source = Folder.Write("a.rgba", Noise(22 * 19 * 4)), made = Folder.PathOf($"b.{extension}"), back = Folder.PathOf("c.rgba");
        OutsideTool.Run("convert", ["-size", "22x19", "-depth", "8", source, .. options.Split(' '), made]);
        OutsideTool.Run("convert", made, "-depth", "8", back);

        RgbaImage image = ImageReader.Read(made);

        Assert.Equal((22, 19), (image.Width, image.Height));
        Assert.InRange(image.Pixels.Zip(File.ReadAllBytes(back), (ours, theirs) => Math.Abs(ours - theirs)).Max(), 0, tolerance);
    }

    [SkippableFact]
    public void Basis_textures_have_the_pixels_that_the_reference_transcoder_gives()
    {
        OutsideTool.Require(Directory.Exists(Repository.PathOf("viewer/node_modules/three")), "three (npm ci in viewer)");
        string[] files =
            [Folder.Write("etc1s.ktx2", Etc1s), Folder.Write("uastc.ktx2", Ktx2(0, 510, 255, UastcBlocks(128 * 64), Zstandard))];

        (int exitCode, string output) = OutsideTool.Run("node", [Repository.PathOf("tests/transcode-ktx2.mjs"), .. files]);

        Assert.True(exitCode == 0, output);
        Assert.All(files, file => Assert.Equal(File.ReadAllBytes(file + ".rgba"), ImageReader.Read(file).Pixels));
    }

    [Theory]
    [InlineData(0, "", new byte[] { 1, 2, 3, 4, 5, 6, 7, 8 })]
    [InlineData(Zstandard, "KTXorientation\0ru\0", new byte[] { 5, 6, 7, 8, 1, 2, 3, 4 })]
    [InlineData(Zlib, "KTXswizzle\0ag01\0", new byte[] { 4, 2, 0, 255, 8, 6, 0, 255 })]
    public void Plain_ktx2_follows_its_metadata(int scheme, string metadata, byte[] expected) =>
        Assert.Equal(expected, ImageReader.Decode(Ktx2(Rgba8, 1, 2, [1, 2, 3, 4, 5, 6, 7, 8], scheme, metadata), "a").Pixels);

    [Fact]
    public void One_channel_is_grey_and_two_are_a_normal()
    {
        // x is 0.6 and y is 0, so z is 0.8. The UASTC block is of one colour: grey for x, and alpha for y.
        byte[] x = [204, 204, 0, 0, 0, 0, 0, 0], y = [128, 128, 0, 0, 0, 0, 0, 0], solid = Bytes(0x80CC_CCCCL << 5 | 0x17, 0);

        Assert.Equal([204, 204, 204, 255], ImageReader.Decode(Dds(80, 1, 1, x), "bc4").Pixels);
        Assert.Equal([204, 128, 229, 255], ImageReader.Decode(Dds(83, 1, 1, [.. x, .. y]), "bc5").Pixels);
        Assert.Equal([204, 128, 229, 255], ImageReader.Decode(Ktx2(0, 1, 1, solid, channels: 5), "uastc").Pixels);
    }

    [Fact]
    public void A_variant_that_is_not_read_is_named()
    {
        Assert.EndsWith("save it as PNG. It is a DDS file in DXGI format 95.", Refusal("a.png", Dds(95, 4, 4, new byte[16])));
        Assert.EndsWith("It is a KTX2 file in Vulkan format 157.", Refusal("a.png", Ktx2(157, 4, 4, new byte[16])));
        Assert.EndsWith("It is AVIF.", Refusal("a.png", "\0\0\0 ftypavif...."));
        Assert.Contains("past the limit of 16384", Refusal("a.png", Dds(28, 20_000, 1, [])));
    }

    [Theory]
    [InlineData("webp")]
    [InlineData("dds")]
    [InlineData("ktx2")]
    public void A_texture_colours_the_cells_and_is_copied_as_png(string kind)
    {
        byte[] pixels = ImageReader.Decode(Quarters(), "a").Pixels;
        Folder.Write(
            $"a.{kind}", kind switch { "webp" => Webp(8, pixels), "dds" => Dds(28, 8, 8, pixels), _ => Ktx2(Rgba8, 8, 8, pixels) });
        Folder.Write("a.mtl", $"newmtl old paint\nmap_Kd a.{kind}\n");

        Model model = Read("a.obj", Samples.SquareObj);
        MapFile copy = MapFile.Of(model.Mesh!.Materials[0][Slot.Colour]!.Image)!;

        AssertShowsQuarters(model);
        Assert.Equal(".png", copy.Extension);
        Assert.Equal(Quarters(), copy.Encode(default));
    }

    [Theory]
    [InlineData("a.webp")]
    [InlineData("a.tif")]
    [InlineData("a.dds")]
    [InlineData("etc1s.ktx2")]
    [InlineData("uastc.ktx2")]
    public void A_damaged_picture_gives_pixels_or_a_message(string name)
    {
        byte[] sound = name switch
        {
            "a.webp" => Webp(8, Noise(256)),
            "a.tif" => Tiff(4, 2, 3, Noise(32), orientation: 6, gap: "-9999"),
            "a.dds" => Dds(98, 8, 8, Noise(64)),
            "etc1s.ktx2" => Etc1s,
            _ => Ktx2(0, 8, 8, UastcBlocks(4), Zstandard, "KTXorientation\0ru\0"),
        };
        var random = new Random(sound.Length);
        Assert.Null(Failure(sound));
        for (int length = 0; length < sound.Length - 8; length += 1 + sound.Length / 60)
            Assert.IsType<InputException>(Failure(sound[..length]));
        for (int trial = 0; trial < 150; trial++)
        {
            byte[] damaged = [.. sound];
            damaged[random.Next(trial % 2 == 0 ? sound.Length : 128)] = (byte)random.Next(256);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.True(Failure(damaged) is null or InputException, $"Trial {trial}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100 << 20);
        }

        Exception? Failure(byte[] bytes) => Record.Exception(() => ImageReader.ReadGrey(Folder.Write(name, bytes)));
    }

    private static byte[] Webp(int side, byte[] pixels) => WebpEncoder.EncodeLossless(pixels, side, side, PixelFormat.Rgba32);
}
