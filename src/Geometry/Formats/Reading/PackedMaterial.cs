using System.Globalization;
using System.Numerics;
using CaLang.Geometry.Formats.Images;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>A material from a format that has an image for each quantity, with those packed into glTF's slots when first wanted.</summary>
/// <param name="Whole">For the scene.</param>
/// <param name="ForCells">The same, but with the file's own colour map. Cells read its opacity apart, at its own size.</param>
internal sealed record PackedMaterial(Material Whole, Material ForCells)
{
    /// <summary><paramref name="loose"/> has its maps in the slots of <see cref="MtlWords"/>.</summary>
    public static PackedMaterial Of(Material loose)
    {
        // Beside a map, exporters write any colour: black, or the grey that the map replaced.
        Material material = PackMetalRough(FindNormals(loose with
        {
            Colour = loose[Slot.Colour] is null ? loose.Colour : Vector3.One,
            Emission = loose[Slot.Emission] is not null && loose.Emission == Vector3.Zero ? Vector3.One : loose.Emission,
            AlphaMode = loose.Opacity < 1 || loose[MtlWords.Opacity] is not null ? AlphaMode.Blend : AlphaMode.Opaque,
        }));
        material = material with { OpacityMap = OpacityMapOf(material) };
        return new PackedMaterial(PackOpacity(material), material);
    }

    /// <summary>Whether two maps lie alike on the surface, so that they can share an image.</summary>
    public static bool AreAligned(TextureMap one, TextureMap other) => (one.UvSet, one.Transform) == (other.UvSet, other.Transform);

    private static string? OptionOf(Material material, string word, string option) =>
        material.MapOptions.FirstOrDefault(each => each.Word == word && each.Option == option).Value;

    private static Material FindNormals(Material material)
    {
        string? strength = OptionOf(material, MtlWords.Normal, "-bm");
        if (material[MtlWords.Height] is { } bump && (material[Slot.Normal]?.Image ?? NormalsIn(bump.Image)) == bump.Image)
        {
            strength ??= OptionOf(material, MtlWords.Height.Path, "-bm");
            material = material.Without(MtlWords.Height).With(material[Slot.Normal] ?? bump with { Slot = Slot.Normal });
        }

        return float.TryParse(strength, CultureInfo.InvariantCulture, out float scale) && float.IsFinite(scale)
            ? material with { NormalScale = scale }
            : material;

        static TextureImage? NormalsIn(TextureImage image) => BumpMaps.HoldsNormals(image) ? image : null;
    }

    private static Material PackMetalRough(Material material)
    {
        (TextureMap? rough, TextureMap? metal) = (material[MtlWords.Roughness], material[MtlWords.Metalness]);
        if ((rough ?? metal) is not { } first)
            return material;
        metal = metal is not null && AreAligned(first, metal) ? metal : null;

        // One image for both is packed already, as in glTF.
        bool shared = rough?.Image == metal?.Image;
        var image = new TextureImage(() => ImagePlane.Join(
            ImagePlane.White, PlaneOf(material, rough, shared ? "g" : "l"), PlaneOf(material, metal, shared ? "b" : "l"),
            ImagePlane.White));
        return Pack(material, first with { Slot = Slot.MetalRough, Image = image }, rough, metal) with
        {
            Roughness = rough is null ? material.Roughness : 1,
            Metallic = metal is null ? material.Metallic : 1,
        };
    }

    private static TextureMap? OpacityMapOf(Material material)
    {
        TextureMap? opacity = material[MtlWords.Opacity];
        if (opacity is null
            || (material[Slot.Colour]?.Image == opacity.Image && OptionOf(material, opacity.Slot.Path, "-imfchan") is null or "m"))
            return opacity;
        return opacity with
        {
            Image = new TextureImage(() => ImagePlane.Join(
                ImagePlane.White, ImagePlane.White, ImagePlane.White,
                PlaneOf(material, opacity, ImagePlane.Of(opacity.Image.Pixels, ImagePlane.Alpha).IsWhite ? "l" : "m"))),
        };
    }

    private static Material PackOpacity(Material material)
    {
        TextureMap? colour = material[Slot.Colour];
        if (material.OpacityMap is not { } alpha || !AreAligned(colour ?? alpha, alpha))
            return material;
        TextureImage image = colour?.Image == alpha.Image ? alpha.Image : new TextureImage(() =>
        {
            RgbaImage? pixels = colour?.Image.Pixels;
            return ImagePlane.Join(
                ImagePlane.Of(pixels, ImagePlane.Red), ImagePlane.Of(pixels, ImagePlane.Green), ImagePlane.Of(pixels, ImagePlane.Blue),
                ImagePlane.Of(alpha.Image.Pixels, ImagePlane.Alpha));
        })
        { Name = colour?.Image.Name };
        TextureMap packed = (colour ?? alpha) with { Slot = Slot.Colour, Image = image };
        return Pack(material, packed, colour, material[MtlWords.Opacity]) with { OpacityMap = null };
    }

    private static Material Pack(Material material, TextureMap packed, params TextureMap?[] parts) => material with
    {
        Maps = [.. material.Maps.Except(parts).OfType<TextureMap>(), packed],
        PackedParts = [.. material.PackedParts, .. parts.OfType<TextureMap>().Select(part => (packed.Image, part))],
    };

    /// <summary>The quantity that a map holds. Channels are named as -imfchan does: m is alpha, and l brightness.</summary>
    private static ImagePlane PlaneOf(Material material, TextureMap? map, string usualChannel)
    {
        if (map is null)
            return ImagePlane.White;
        int channel = Array.IndexOf(["r", "g", "b", "m"], OptionOf(material, map.Slot.Path, "-imfchan") ?? usualChannel);
        ImagePlane plane = channel < 0 ? ImagePlane.BrightnessOf(map.Image.Pixels) : ImagePlane.Of(map.Image.Pixels, channel);
        double[]? range = OptionOf(material, map.Slot.Path, "-mm")?.Split(' ')
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture)).Append(1).ToArray();
        return range is [double least, double gain, ..] ? plane.Through(level => least + gain * level) : plane;
    }
}
