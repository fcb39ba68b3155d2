using System.Globalization;
using Assimp;

namespace CaLang.AssimpHost;

/// <summary>Writes materials, and then the images that they name by number. Maps go by their words in MTL.</summary>
internal sealed class MaterialWriter(Scene scene, FbxFile? fbx, ISet<string> losses, BinaryWriter output)
{
    private const int NoImage = -1;

    private static readonly Map NoMap = new(FbxWords.Colour, NoImage, 0, default, default);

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
        TextureType.Diffuse => FbxWords.Colour,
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

    private static TextureType? AssimpTypeOf(FbxTexture texture) => texture.Property switch
    {
        "DiffuseColor" => TextureType.Diffuse,
        "EmissiveColor" => TextureType.Emissive,
        "NormalMap" => TextureType.Normals,
        "Bump" => TextureType.Height,
        "TransparentColor" => TextureType.Opacity,
        "SpecularColor" => TextureType.Specular,
        "AmbientColor" => TextureType.Ambient,
        "ShininessExponent" => TextureType.Shininess,
        "DisplacementColor" => TextureType.Displacement,
        "ReflectionColor" => TextureType.Reflection,
        _ => null,
    };

    private static int? ChannelOf(FbxTexture texture, Material material) =>
        AssimpTypeOf(texture) is { } type && material.GetMaterialTexture(type, 0, out TextureSlot slot) ? slot.UVIndex : null;

    private static TextureWrapMode WrapOf(bool clamps) => clamps ? TextureWrapMode.Clamp : TextureWrapMode.Wrap;

    private void Write(Material material)
    {
        FbxRecord? record = RecordOf(material);
        List<Map> maps = record is null
            ? [.. Enum.GetValues<TextureType>().SelectMany(material.GetMaterialTextures).Select(slot => MapOf(slot, material))]
            : MapsOf(record, material);
        if (record?.Settings.Any(setting => setting.Text().Contains('|', StringComparison.Ordinal)) == true)
            losses.Add("the finer settings of Maya's and 3ds Max's own shaders");

        // Assimp invents a grey material for meshes that have none.
        bool invented = material.Name is "DefaultMaterial" or "%%%DEFAULT";
        output.Write(invented ? "" : material.Name ?? "");
        Vector3D diffuse = material.HasColorDiffuse && !invented ? Rgb(material.ColorDiffuse) : new Vector3D(1);
        output.WriteArray([diffuse]);
        output.WriteArray([material.HasColorDiffuse ? diffuse : BaseColourOf(record)]);
        output.WriteArray([material.HasColorEmissive ? Rgb(material.ColorEmissive) : default]);
        output.WriteArray([material.HasColorAmbient && !invented ? Rgb(material.ColorAmbient) : default]);
        output.WriteArray([material.HasColorSpecular && !invented ? Rgb(material.ColorSpecular) : default]);
        output.Write(material.HasOpacity ? material.Opacity : float.NaN);
        output.Write((float)RoughnessOf(material, record));
        output.Write((float)(NumberOf(FbxWords.Metalness, record) ?? double.NaN));
        output.Write(material.HasBumpScaling ? material.BumpScaling : float.NaN);
        output.Write(material.HasTwoSided && material.IsTwoSided);

        Write(material.HasTextureDiffuse ? MapOf(material.TextureDiffuse, material) : NoMap);
        maps = [.. maps.Where(map => map.Image != NoImage).DistinctBy(map => (map.Word, map.Image))];
        output.Write(maps.Count);
        maps.ForEach(Write);
    }

    private void Write(Map map)
    {
        output.Write(map.Word);
        output.Write(map.Image);
        output.Write(map.Channel);
        output.Write((int)map.WrapU);
        output.Write((int)map.WrapV);
    }

    /// <summary>Materials of one name are told apart by their colour maps.</summary>
    private FbxRecord? RecordOf(Material material)
    {
        FbxRecord[] named = [.. fbx?.MaterialsNamed(material.Name ?? "") ?? []];
        if (named.Length < 2)
            return named.FirstOrDefault();
        int colour = material.HasTextureDiffuse ? ImageOf(material.TextureDiffuse) : NoImage;
        return Array.Find(named, record => colour == fbx!.TexturesOf(record).Where(texture => AssimpTypeOf(texture) == TextureType.Diffuse)
            .Select(texture => Number(texture.File, 0, texture.Content)).FirstOrDefault(NoImage));
    }

    private Vector3D BaseColourOf(FbxRecord? record)
    {
        return new Vector3D(Part(0), Part(1), Part(2));

        float Part(int part) => (float)(NumberOf(FbxWords.Colour, record, part) ?? 1);
    }

    private double? NumberOf(string word, FbxRecord? record, int part = 0) => record?.Settings.Select(setting => setting.Text())
        .Where(name => !name.EndsWith("_map", StringComparison.Ordinal) && FbxWords.Of(name, record, fbx!.IsFromBlender) == word)
        .Select(name => record.Number(name, part)).FirstOrDefault(number => number is not null);

    // Blender writes 100 (1 - roughness)² as its shininess. A true Phong exponent converts as in Walter et al., 2007.
    private double RoughnessOf(Material material, FbxRecord? record) =>
        fbx is { IsFromBlender: true } && material.HasShininess ? 1 - Math.Sqrt(material.Shininess) / 10
        : NumberOf(FbxWords.Roughness, record)
            ?? (material.HasShininess && material.Shininess > 0 ? Math.Pow(2 / (material.Shininess + 2), 0.25) : double.NaN);

    private Map MapOf(TextureSlot slot, Material material) =>
        new(WordOf(slot.TextureType, material), ImageOf(slot), slot.UVIndex, slot.WrapModeU, slot.WrapModeV);

    private List<Map> MapsOf(FbxRecord record, Material material)
    {
        FbxTexture[] textures = [.. fbx!.TexturesOf(record)];
        return [.. textures.Select(texture => new Map(
            FbxWords.Of(texture.Property, record, fbx.IsFromBlender), Number(texture.File, 0, texture.Content),
            ChannelOf(texture, material) ?? Borrow(texture.Placing), WrapOf(texture.Clamps.U), WrapOf(texture.Clamps.V)))];

        // Assimp moves UVs for the maps that it knows. Another map can use them if it is placed as one of those is.
        int Borrow(FbxPlacing placing)
        {
            if (textures.Where(other => other.Placing == placing).Max(other => ChannelOf(other, material)) is { } channel)
                return channel;
            if (placing.Moves || textures.Any(other => other.Placing.Moves && ChannelOf(other, material) is not null))
                losses.Add("the scale and offset of some maps");
            return fbx.ChannelOf(placing.UvSet) ?? 0;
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

    private sealed record Map(string Word, int Image, int Channel, TextureWrapMode WrapU, TextureWrapMode WrapV);
}
