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
    public const string Quantisation = "KHR_mesh_quantization";
    public const string Visibility = "KHR_node_visibility";

    public const int UnsignedShort = 5123, UnsignedInt = 5125, Float = 5126;
    public const int VertexBuffer = 34962, IndexBuffer = 34963;

    private static readonly string[] ImageExtensions = ["EXT_texture_webp", "KHR_texture_basisu", "MSFT_texture_dds", "EXT_texture_avif"];

    public static IReadOnlyList<string> Meshopt { get; } = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

    /// <summary>A top-level array of a document; empty if there is none.</summary>
    public static JsonArray Items(JsonObject json, string name) => json[name]?.AsArray() ?? [];

    public static bool IsJoints(string attribute) => attribute.StartsWith("JOINTS_", StringComparison.Ordinal);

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

    /// <summary>What names an image for a texture: itself, and then its extensions, the likeliest to be decoded first.</summary>
    public static IEnumerable<(JsonObject Holder, int Image)> SourcesOf(JsonNode? texture) =>
        from holder in ImageExtensions.Select(name => ExtensionOf(texture, name)).Prepend(texture).OfType<JsonObject>()
        let image = IndexIn(holder["source"])
        where image is not null
        select (holder, image.Value);

    public static void SetBounds(JsonNode accessor, float[] values, int width)
    {
        (float[] min, float[] max) = (values[..width], values[..width]);
        for (int first = 0; first < values.Length; first += width)
        {
            for (int part = 0; part < width; part++)
                (min[part], max[part]) = (Math.Min(min[part], values[first + part]), Math.Max(max[part], values[first + part]));
        }

        accessor["min"] = new JsonArray([.. min.Select(number => JsonValue.Create(number))]);
        accessor["max"] = new JsonArray([.. max.Select(number => JsonValue.Create(number))]);
    }

    public static JsonNode? ExtensionOf(JsonNode? node, string name) => (node?["extensions"] as JsonObject)?[name];

    public static void RemoveExtension(JsonObject node, string name)
    {
        if (node["extensions"] is JsonObject extensions && extensions.Remove(name) && extensions.Count == 0)
            node.Remove("extensions");
    }

    /// <summary>Takes an extension off a document's lists of those that it uses and requires.</summary>
    public static void Undeclare(JsonObject json, string extension)
    {
        foreach (string list in (string[])["extensionsUsed", "extensionsRequired"])
        {
            if (json[list] is JsonArray names && names.RemoveAll(name => $"{name}" == extension) > 0 && names.Count == 0)
                json.Remove(list);
        }
    }
}
