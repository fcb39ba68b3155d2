using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using static CaLang.Geometry.Formats.Writing.GltfDraft;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Adds materials to a draft. A changed one starts as a copy of its original, so all that we do not know of stays.</summary>
internal sealed class GltfMaterialWriter(GltfDraft draft, GltfTextureWriter textures, ICollection<string> losses)
{
    private const string Surface = "pbrMetallicRoughness";

    // What an empty entry means.
    private static readonly Material Unwritten = new("") { Roughness = 1, Metallic = 1 };

    private readonly Dictionary<Material, int> written = new(ReferenceEqualityComparer.Instance);

    /// <summary>What glTF could not hold, each as a few words.</summary>
    public ICollection<string> Losses => losses;

    public int IndexOf(Material material) => written.TryGetValue(material, out int index) ? index : written[material] = Add(material);

    private static void SetNumbers(JsonObject entry, Material now, Material before)
    {
        if (now.Name != before.Name)
            entry["name"] = now.Name;
        if ((now.Colour, now.Opacity) != (before.Colour, before.Opacity))
        {
            // glTF's factors are linear; only its textures are sRGB.
            Within(entry, Surface)["baseColorFactor"] = ArrayOf(
                [.. Enumerable.Range(0, 3).Select(part => (float)Srgb.ToLinear(Math.Clamp(now.Colour[part], 0, 1))), now.Opacity]);
        }

        if (now.Roughness != before.Roughness)
            Within(entry, Surface)["roughnessFactor"] = now.Roughness;
        if (now.Metallic != before.Metallic)
            Within(entry, Surface)["metallicFactor"] = now.Metallic;
        if (now.AlphaMode != before.AlphaMode)
            entry["alphaMode"] = now.AlphaMode.ToString().ToUpperInvariant();
        if (now.AlphaMode == AlphaMode.Mask && now.AlphaCutoff != before.AlphaCutoff)
            entry["alphaCutoff"] = now.AlphaCutoff;
        if (now.DoubleSided != before.DoubleSided)
            entry["doubleSided"] = now.DoubleSided;
        if (entry[Slot.Normal.Path] is JsonObject normals && now.NormalScale != before.NormalScale)
            normals["scale"] = now.NormalScale;
        if (entry[Slot.Occlusion.Path] is JsonObject occlusion && now.OcclusionStrength != before.OcclusionStrength)
            occlusion["strength"] = now.OcclusionStrength;
    }

    private int Add(Material material)
    {
        Material before = material.Origin is int origin ? draft.Source!.Materials[origin] : Unwritten;
        if (ReferenceEquals(material, before))
            return material.Origin!.Value;
        JsonObject entry = draft.CopyOf("materials", material.Origin);
        if (entry["extensions"]?[GltfNames.SpecularGlossiness] is not null)
        {
            // Where it is understood, it would hide the paint.
            GltfNames.RemoveExtension(entry, GltfNames.SpecularGlossiness);
            entry.Remove(Surface);
            losses.Add("the specular and glossiness of painted materials, which become metal and roughness");
            before = before with
            {
                Colour = Vector3.One,
                Opacity = 1,
                Roughness = 1,
                Metallic = 1,
                Maps = before.Without(Slot.Colour).Without(Slot.MetalRough).Maps,
            };
            material = material with
            {
                Maps = [.. material.Maps.Where(map => !map.Slot.Path.Contains(GltfNames.SpecularGlossiness, StringComparison.Ordinal))],
            };
        }

        foreach (TextureMap gone in before.Maps.Where(map => material[map.Slot] is null))
            GltfNames.TexturesIn(entry).FirstOrDefault(each => each.Path == gone.Slot.Path).Info?.Parent!.AsObject().Remove(NameOf(gone));
        foreach (TextureMap map in material.Maps.Where(map => map != before[map.Slot]))
            SetMap(entry, map, material.Pixelated);
        foreach (string word in material.Statements.Select(each => each.Word).Concat(material.MapOptions.Select(each => each.Option)))
            losses.Add($"the MTL setting {word}");
        SetNumbers(entry, material, before);
        if (material.Emission != before.Emission)
            SetEmission(entry, material.Emission);
        return draft.Add("materials", entry);

        static string NameOf(TextureMap map) => map.Slot.Path.Split('/')[^1];
    }

    private void SetEmission(JsonObject entry, Vector3 emission)
    {
        float strength = Math.Max(1, Vectors.Largest(emission));
        entry["emissiveFactor"] = ArrayOf([emission.X / strength, emission.Y / strength, emission.Z / strength]);
        GltfNames.RemoveExtension(entry, GltfNames.EmissiveStrength);
        if (strength > 1)
            draft.Extension(entry, GltfNames.EmissiveStrength)["emissiveStrength"] = strength;
    }

    private void SetMap(JsonObject entry, TextureMap map, bool pixelated)
    {
        if (!map.Slot.IsInGltf)
            losses.Add($"the {map.Slot.Word} maps");
        if (!map.Slot.IsInGltf || textures.IndexOf(map, pixelated) is not int texture)
            return;
        string[] path = map.Slot.Path.Split('/');
        JsonObject info = path is ["extensions", var name, .. var rest] ? Within(draft.Extension(entry, name), rest) : Within(entry, path);
        info["index"] = texture;
        Set(info, "texCoord", map.UvSet == 0 ? null : map.UvSet);
        GltfNames.RemoveExtension(info, GltfNames.TextureTransform);
        if (map.Transform != UvTransform.None)
        {
            JsonObject transform = draft.Extension(info, GltfNames.TextureTransform);
            transform["offset"] = ArrayOf([map.Transform.Offset.X, map.Transform.Offset.Y]);
            transform["rotation"] = map.Transform.Rotation;
            transform["scale"] = ArrayOf([map.Transform.Scale.X, map.Transform.Scale.Y]);
        }
    }
}
