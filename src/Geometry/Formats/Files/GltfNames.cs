using System.Text.Json.Nodes;

namespace CaLang.Geometry.Formats.Files;

/// <summary>What glTF's reader and writer both know of its JSON.</summary>
internal static class GltfNames
{
    public const string Instancing = "EXT_mesh_gpu_instancing";
    public const string SpecularGlossiness = "KHR_materials_pbrSpecularGlossiness";
    public const string EmissiveStrength = "KHR_materials_emissive_strength";
    public const string TextureTransform = "KHR_texture_transform";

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
