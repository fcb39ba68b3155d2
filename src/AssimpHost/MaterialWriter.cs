using System.Globalization;
using Assimp;

namespace CaLang.AssimpHost;

/// <summary>Writes materials, and then the images that they name by number. Maps go by their words in MTL.</summary>
internal sealed class MaterialWriter(Scene scene, BinaryWriter output)
{
    private const int NoImage = -1;

    private readonly List<(string Name, int Width, byte[] Bytes)> images = [];

    public void Write()
    {
        output.Write(scene.MaterialCount);
        scene.Materials.ForEach(Write);
        output.Write(images.Count);
        foreach ((string name, int width, byte[] bytes) in images)
        {
            output.Write(name);
            output.Write(width);
            output.WriteArray(bytes);
        }
    }

    private static Vector3D Rgb(Color4D colour) => new(colour.R, colour.G, colour.B);

    // Whether a lone map of either kind holds normals or heights is told later, by its pixels.
    private static string WordOf(TextureType type, Material material) => type switch
    {
        TextureType.Diffuse => "map_Kd",
        TextureType.Emissive => "map_Ke",
        TextureType.Normals when material.HasTextureHeight => "norm",
        TextureType.Normals or TextureType.Height => "bump",
        TextureType.Opacity => "map_d",
        TextureType.Specular => "map_Ks",
        TextureType.Ambient or TextureType.Lightmap => "map_Ka",
        TextureType.Shininess => "map_Ns",
        TextureType.Displacement => "disp",
        TextureType.Reflection => "refl",
        _ => "other",
    };

    private void Write(Material material)
    {
        // Assimp invents a grey material for meshes that have none.
        bool invented = material.Name is "DefaultMaterial" or "%%%DEFAULT";
        output.Write(invented ? "" : material.Name ?? "");
        output.WriteArray([material.HasColorDiffuse && !invented ? Rgb(material.ColorDiffuse) : new Vector3D(1)]);
        output.WriteArray([material.HasColorEmissive ? Rgb(material.ColorEmissive) : default]);
        output.WriteArray([material.HasColorAmbient && !invented ? Rgb(material.ColorAmbient) : default]);
        output.WriteArray([material.HasColorSpecular && !invented ? Rgb(material.ColorSpecular) : default]);
        output.Write(material.HasOpacity ? material.Opacity : float.NaN);

        // A Phong exponent becomes a roughness as in Walter et al., 2007.
        output.Write(material.HasShininess && material.Shininess > 0 ? (float)Math.Pow(2 / (material.Shininess + 2), 0.25) : float.NaN);
        output.Write(material.HasBumpScaling ? material.BumpScaling : float.NaN);
        output.Write(material.HasTwoSided && material.IsTwoSided);

        (string Word, int Image, TextureSlot Slot)[] maps =
        [
            .. Enum.GetValues<TextureType>().SelectMany(material.GetMaterialTextures)
                .Select(slot => (Word: WordOf(slot.TextureType, material), Image: ImageOf(slot), slot))
                .Where(map => map.Image != NoImage).DistinctBy(map => (map.Word, map.Image)),
        ];
        output.Write(maps.Length);
        foreach ((string word, int image, TextureSlot slot) in maps)
        {
            output.Write(word);
            output.Write(image);
            output.Write(slot.UVIndex);
            output.Write((int)slot.WrapModeU);
            output.Write((int)slot.WrapModeV);
        }
    }

    // An embedded texture is named by its number. It is either a whole image file or, with a width, bare texels.
    private int ImageOf(TextureSlot slot)
    {
        string name = slot.FilePath ?? "";
        EmbeddedTexture? embedded = name is ['*', .. string number] && int.TryParse(number, CultureInfo.InvariantCulture, out int index)
            ? scene.Textures.ElementAtOrDefault(index)
            : null;
        return embedded is { IsCompressed: false }
            ? Number(name, embedded.Width, [.. embedded.NonCompressedData.SelectMany(at => new[] { at.R, at.G, at.B, at.A })])
            : Number(name, 0, embedded?.CompressedData ?? []);
    }

    /// <summary>The place of an image in the list. Embedded ones are the same if their bytes are.</summary>
    private int Number(string name, int width, byte[] bytes)
    {
        if (name == "")
            return NoImage;
        int known = images.FindIndex(image =>
            image.Width == width && image.Bytes.AsSpan().SequenceEqual(bytes) && (bytes.Length > 0 || image.Name == name));
        if (known < 0)
            images.Add((name, width, bytes));
        return known < 0 ? images.Count - 1 : known;
    }
}
