using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Formats.Reading;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>
/// Writes materials' maps as files named prefix_material_role. For an engine the factors go into the maps, so that a new material
/// needs no settings.
/// </summary>
internal static class LooseMaps
{
    // Three parts of this length fit in a file name.
    private const int MostBytes = 76;

    public static void Write(
        IEnumerable<Material> materials, string folder, string prefix, MapLayout layout, OutputSet files, WorkContext context)
    {
        Material[] distinct = [.. materials.Distinct()];
        List<(string Path, MapFile File)> maps = Plan(distinct, folder, prefix, layout);
        if (maps.Count == 0)
            context.Warn($"{folder}: no material has a texture, so there are no maps to write.");
        foreach (Material bright in distinct.Where(material => layout != MapLayout.Gltf && material[Slot.Emission] is not null))
        {
            if (Vectors.Largest(bright.Emission) is > 1 and float strength)
            {
                context.Warn(FormattableString.Invariant(
                    $"{folder}: give {TextScanner.Quote(bright.Name)} an emission strength of {strength:G4}, which its map cannot hold."));
            }
        }

        MakeFolder(folder);
        MapFile.WriteAll(maps, files, context);
    }

    /// <summary>Just the files that <see cref="Write"/> will write, to check against the inputs.</summary>
    public static IEnumerable<string> FilesOf(IEnumerable<Material> materials, string folder, string prefix, MapLayout layout) =>
        Plan(materials.Distinct(), folder, prefix, layout).Select(map => map.Path);

    private static List<(string Path, MapFile File)> Plan(IEnumerable<Material> materials, string folder, string prefix, MapLayout layout)
    {
        SafeNames materialNames = new(), fileNames = new();
        var maps = new List<(string, MapFile)>();
        foreach (Material material in materials.Where(material => material.Maps.Count > 0))
        {
            string stem = (prefix == "" ? "" : $"{Short(prefix)}_") + materialNames.Take(Short(material.Name));
            foreach ((string role, MapFile? file) in layout == MapLayout.Gltf ? AsTheyAre(material) : ForEngine(material, layout))
            {
                if (file is not null)
                    maps.Add((Path.Join(folder, fileNames.Take($"{stem}_{Short(role)}") + file.Extension), file));
            }
        }

        return maps;
    }

    private static string Short(string name)
    {
        name = name[..Math.Min(name.Length, MostBytes)];
        while (System.Text.Encoding.UTF8.GetByteCount(name) > MostBytes)
            name = name[..^1];
        return name;
    }

    private static IEnumerable<(string, MapFile?)> AsTheyAre(Material material) =>
        material.Maps.Select(map => (map.Slot.Word, MapFile.Of(map.Image)));

    private static IEnumerable<(string, MapFile?)> ForEngine(Material material, MapLayout layout)
    {
        foreach ((string, MapFile) packed in Packed(material, layout))
            yield return packed;
        foreach (TextureMap map in material.Maps.Where(map => map.Slot != Slot.MetalRough && map.Slot != Slot.Occlusion))
        {
            yield return (map.Slot.Word,
                map.Slot == Slot.Colour ? MapFile.ColourOf(material, material.AlphaMode == AlphaMode.Opaque ? 1 : material.Opacity)
                : map.Slot == Slot.Emission ? MapFile.EmissionOf(material).File
                : map.Slot.HoldsNormals ? Normals(map.Image, map.Slot == Slot.Normal ? material.NormalScale : 1, layout == MapLayout.Unreal)
                : MapFile.Of(map.Image));
        }
    }

    /// <summary>Occlusion, roughness and metalness in one image; or in two, if they do not lie alike on the surface.</summary>
    private static IEnumerable<(string, MapFile)> Packed(Material material, MapLayout layout)
    {
        (TextureMap? finishMap, TextureMap? shadeMap) = (material[Slot.MetalRough], material[Slot.Occlusion]);
        (RgbaImage? finish, RgbaImage? shade) = (finishMap?.Image.Pixels, shadeMap?.Image.Pixels);
        float strength = material.OcclusionStrength;
        bool apart = finish is not null && shade is not null && !PackedMaterial.AreAligned(finishMap!, shadeMap!);
        if (apart)
            yield return (Slot.Occlusion.Word, MapFile.Of((shade, strength), Occlusion));
        if (finish is null && shade is null)
            yield break;
        var recipe = (finish, shade, apart, strength, material.Roughness, material.Metallic);
        yield return (layout == MapLayout.Unity ? "mask" : "orm", MapFile.Of(recipe, () =>
        {
            ImagePlane occlusion = apart ? ImagePlane.White : Occlusion();
            ImagePlane roughness = ImagePlane.Of(finish, ImagePlane.Green).Times(material.Roughness);
            ImagePlane metalness = ImagePlane.Of(finish, ImagePlane.Blue).Times(material.Metallic);
            return layout == MapLayout.Unity
                ? ImagePlane.Join(metalness, occlusion, ImagePlane.White, roughness.Through(level => 1 - level))
                : ImagePlane.Join(occlusion, roughness, metalness, ImagePlane.White);
        }));

        ImagePlane Occlusion() => ImagePlane.Of(shade, ImagePlane.Red).Through(level => 1 + strength * (level - 1));
    }

    private static MapFile? Normals(TextureImage image, float scale, bool greenDown)
    {
        if (scale == 1 && !greenDown)
            return MapFile.Of(image);
        return image.Pixels is not { } pixels ? null : MapFile.Of((pixels, scale, greenDown), () =>
        {
            const uint Green = 0xFF00;
            var turned = new RgbaImage(pixels.Width, pixels.Height, [.. pixels.Pixels]);
            foreach (ref uint texel in turned.Words)
                texel = (scale == 1 ? texel : Scaled(texel)) ^ (greenDown ? Green : 0);
            return turned;
        });

        uint Scaled(uint texel) =>
            Texel.Pack((((2 * Texel.Unpack(texel) - Vector3.One) * new Vector3(scale, scale, 1)).UnitOr(Vector3.UnitZ) + Vector3.One) / 2);
    }

    private static void MakeFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = File.Exists(folder) ? "this is a file, and maps need a folder." : $"cannot be made: {failure.Message}";
            throw InputException.InFile(folder, null, cause, failure);
        }
    }
}
