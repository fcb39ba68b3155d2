using System.Text.Json.Nodes;

namespace CaLang.Geometry.Formats.Files;

/// <summary>What glTF's reader and writer both know of its JSON.</summary>
internal static class GltfNames
{
    public const string Instancing = "EXT_mesh_gpu_instancing";
    public const string SpecularGlossiness = "KHR_materials_pbrSpecularGlossiness";
    public const string EmissiveStrength = "KHR_materials_emissive_strength";
    public const string TextureTransform = "KHR_texture_transform";
    public const string Variants = "KHR_materials_variants";
    public const string Draco = "KHR_draco_mesh_compression";

    public static IReadOnlyList<string> Meshopt { get; } = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

    /// <summary>Null unless it is a whole number.</summary>
    public static int? IndexIn(JsonNode? node) => node is not JsonValue value ? null
        : value.TryGetValue(out int index) ? index
        : value.TryGetValue(out double number) && double.IsInteger(number) ? (int)number
        : null;

    /// <summary>Each texture that a material names, with the way to it. Every extension ends the names of these in "Texture".</summary>
    public static IEnumerable<(string Path, JsonObject Info)> TexturesIn(JsonNode? node, string path = "")
    {
        foreach ((string name, JsonNode? value) in node as JsonObject ?? [])
        {
            if (name.EndsWith("Texture", StringComparison.Ordinal) && value is JsonObject info && info["index"] is JsonValue)
                yield return (path + name, info);
            foreach ((string, JsonObject) inner in name == "extras" ? [] : TexturesIn(value, $"{path}{name}/"))
                yield return inner;
        }
    }
}
