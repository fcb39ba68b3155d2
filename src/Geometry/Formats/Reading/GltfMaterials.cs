using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads a glTF file's materials as they are asked for, with every texture that they or their extensions name.</summary>
internal sealed class GltfMaterials(GltfFile gltf)
{
    private const int Nearest = 9728, ClampToEdge = 33071, MirroredRepeat = 33648;

    public Dictionary<int, Material> Read { get; } = [];

    public Material this[int index] => Read.TryGetValue(index, out Material? known) ? known : Read[index] = Load(index);

    private static float[]? Numbers(JsonNode? array) => array?.AsArray().Select(number => (float)number!).ToArray();

    // A number that only tunes a material is no reason to refuse the file.
    private static float Number(JsonNode? node, float otherwise) =>
        node is JsonValue value && value.TryGetValue(out float number) && float.IsFinite(number) ? number : otherwise;

    private static float Share(JsonNode? node, float otherwise = 1) => Math.Clamp(Number(node, otherwise), 0, 1);

    private static Wrap WrapOf(JsonNode? mode) =>
        Number(mode, 0) switch { ClampToEdge => Wrap.Clamp, MirroredRepeat => Wrap.Mirror, _ => Wrap.Repeat };

    private Material Load(int index)
    {
        JsonNode? json = gltf.Items("materials").ElementAtOrDefault(index);

        // Beside specular and glossiness, metal and roughness are only a fallback for readers that do not know those.
        JsonNode? gloss = json?["extensions"]?[GltfNames.SpecularGlossiness], metal = gloss is null ? json?["pbrMetallicRoughness"] : null;
        var textures = GltfNames.TexturesIn(json).Where(each => gloss is null || each.Info.Parent != json!["pbrMetallicRoughness"]);
        float[] colour = Numbers(metal?["baseColorFactor"] ?? gloss?["diffuseFactor"]) ?? [1, 1, 1];
        Vector3 emission = json?["emissiveFactor"] is JsonArray { Count: 3 } light
            ? new Vector3(Share(light[0], 0), Share(light[1], 0), Share(light[2], 0))
            : default;
        var material = new Material((string?)json?["name"] ?? "")
        {
            Origin = index,
            Colour = Srgb.FromLinear(new Vector3(colour)),
            Opacity = colour.Length > 3 ? Math.Clamp(colour[3], 0, 1) : 1,
            Roughness = gloss is not null ? 1 - Share(gloss["glossinessFactor"]) : Share(metal?["roughnessFactor"]),
            Metallic = Share(metal?["metallicFactor"], gloss is null ? 1 : 0),
            Emission = emission * Math.Max(0, Number(json?["extensions"]?[GltfNames.EmissiveStrength]?["emissiveStrength"], 1)),
            NormalScale = Number(json?["normalTexture"]?["scale"], 1),
            OcclusionStrength = Share(json?["occlusionTexture"]?["strength"]),
            AlphaMode = json?["alphaMode"]?.ToString() switch { "MASK" => AlphaMode.Mask, "BLEND" => AlphaMode.Blend, _ => default },
            AlphaCutoff = Number(json?["alphaCutoff"], 0.5f),
            DoubleSided = json?["doubleSided"]?.ToString() == "true",
            Maps = [.. textures.Select(each => MapOf(new Slot(each.Path), each.Info)).OfType<TextureMap>()],
        };
        if (material[Slot.Colour] is null && material.Maps.FirstOrDefault(map => map.Slot.Word == "diffuse") is { } diffuse)
            material = material.Without(diffuse.Slot).With(diffuse with { Slot = Slot.Colour });

        // Every job needs the colours, so their faults are reported with the file's others.
        _ = material.Texture;
        return material with { Pixelated = Number(SamplerAt(material[Slot.Colour]?.Sampler)?["magFilter"], 0) == Nearest };
    }

    private JsonNode? SamplerAt(int? index) => gltf.Items("samplers").ElementAtOrDefault(index ?? -1);

    private TextureMap? MapOf(Slot slot, JsonObject info)
    {
        int texture = (int)Number(info["index"], -1);
        if (gltf.Texture(texture) is not { } image)
            return null;
        JsonNode? transform = info["extensions"]?[GltfNames.TextureTransform];
        int? sampler = (int?)gltf.Items("textures").ElementAtOrDefault(texture)?["sampler"];
        return new TextureMap(slot, image)
        {
            UvSet = (int?)transform?["texCoord"] ?? (int?)info["texCoord"] ?? 0,
            Transform = new UvTransform(
                new Vector2(Numbers(transform?["scale"]) ?? [1, 1]), (float?)transform?["rotation"] ?? 0,
                new Vector2(Numbers(transform?["offset"]) ?? [0, 0])),
            Sampler = sampler,
            Pixelated = Number(SamplerAt(sampler)?["magFilter"], 0) == Nearest,
            Wraps = (WrapOf(SamplerAt(sampler)?["wrapS"]), WrapOf(SamplerAt(sampler)?["wrapT"])),
        };
    }
}
