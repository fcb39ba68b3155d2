using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>A texture's file before it is made.</summary>
/// <param name="Recipe">Equal for files that are sure to be the same.</param>
/// <param name="Extension">With its dot.</param>
/// <param name="Encode">Makes its bytes.</param>
internal sealed record MapFile(object Recipe, string Extension, Func<CancellationToken, byte[]> Encode)
{
    /// <summary>An image as it is: with its own bytes if all programs know their kind, or else as PNG. Null if it is damaged.</summary>
    public static MapFile? Of(TextureImage? image)
    {
        ImageKind? kind = ImageKind.Of(image?.Bytes);
        if (kind is not { IsCore: true } && image?.Pixels is { } pixels)
            return Of(pixels, () => pixels);

        // A sound file that we cannot decode is worth more than none.
        return kind is { IsCore: true } or { IsDecoded: false } ? new MapFile(image!.Bytes!, kind.Extension, _ => image.Bytes!) : null;
    }

    public static MapFile Of(object recipe, Func<RgbaImage> make) =>
        new(recipe, ImageKind.Png.Extension, cancellation => PngWriter.Encode(make(), cancellation));

    public static MapFile Of(object recipe, Func<ImagePlane> make) => new(recipe, ImageKind.Png.Extension, cancellation =>
    {
        using var stream = new MemoryStream();
        (int width, int height, byte[] levels) = make();
        PngWriter.WriteGrey(stream, width, height, levels, cancellation);
        return stream.ToArray();
    });

    /// <summary>An sRGB image times a linear colour and an opacity. One that cannot be decoded stays as it is.</summary>
    public static MapFile? Tinted(TextureImage? image, Vector3 light, float opacity = 1)
    {
        if ((light == Vector3.One && opacity == 1) || image?.Pixels is not { } pixels)
            return Of(image);
        return Of((pixels, light, opacity), () => ImagePlane.Join(
            Tint(ImagePlane.Red), Tint(ImagePlane.Green), Tint(ImagePlane.Blue), ImagePlane.Of(pixels, ImagePlane.Alpha).Times(opacity)));

        ImagePlane Tint(int channel) =>
            ImagePlane.Of(pixels, channel).Through(level => Srgb.FromLinear(Srgb.ToLinear(level) * light[channel]));
    }

    /// <summary>A material's colour map times its colour, and times this opacity.</summary>
    public static MapFile? ColourOf(Material material, float opacity = 1) => Tinted(
        material[Slot.Colour]?.Image,
        new((float)Srgb.ToLinear(material.Colour.X), (float)Srgb.ToLinear(material.Colour.Y), (float)Srgb.ToLinear(material.Colour.Z)),
        opacity);

    /// <summary>A material's map of emission times its colour, and the strength past 1 that an image cannot hold.</summary>
    public static (MapFile? File, float Strength) EmissionOf(Material material)
    {
        float strength = Math.Max(1, Vectors.Largest(material.Emission));
        return (Tinted(material[Slot.Emission]?.Image, material.Emission / strength), strength);
    }

    /// <summary>Files of one recipe are made once.</summary>
    public static void WriteAll(IEnumerable<(string Path, MapFile File)> maps, OutputSet files, WorkContext context)
    {
        var distinct = maps.GroupBy(map => map.File.Recipe).ToList();
        context.For(distinct.Count, index =>
        {
            byte[] bytes = distinct[index].First().File.Encode(context.Cancellation);
            foreach ((string path, _) in distinct[index])
                files.Write(path, stream => stream.Write(bytes));
        });
    }
}
