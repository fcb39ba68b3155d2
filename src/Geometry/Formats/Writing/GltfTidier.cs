using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>
/// Takes out of a draft what our own changes have left unused. What the source never used stays. So does everything, if it has an
/// extension that we do not know, since that may hold indices.
/// </summary>
internal static class GltfTidier
{
    private static readonly string[] Understood =
    [
        "KHR_materials_", "KHR_texture_", "EXT_texture_", "MSFT_texture_dds", "KHR_lights_punctual", "KHR_xmp",
        GltfNames.Quantisation, GltfNames.Visibility, GltfNames.Instancing, GltfNames.Draco,
    ];

    // The ways from the root to each index into a list, where * is any member or item. Each list comes before those that it uses.
    private static readonly (string List, string[] Paths)[] Uses =
    [
        ("meshes", ["nodes/*/mesh"]),
        ("materials", ["meshes/*/primitives/*/material", $"meshes/*/primitives/*/extensions/{GltfNames.Variants}/mappings/*/material"]),
        ("textures", []),
        ("samplers", ["textures/*/sampler"]),
        ("images", ["textures/*/source", "textures/*/extensions/*/source"]),
        ("accessors",
        [
            "meshes/*/primitives/*/indices", "meshes/*/primitives/*/attributes/*", "meshes/*/primitives/*/targets/*/*",
            "skins/*/inverseBindMatrices", "animations/*/samplers/*/input", "animations/*/samplers/*/output",
            $"nodes/*/extensions/{GltfNames.Instancing}/attributes/*",
        ]),
        ("bufferViews",
        [
            "accessors/*/bufferView", "accessors/*/sparse/*/bufferView", "images/*/bufferView",
            $"meshes/*/primitives/*/extensions/{GltfNames.Draco}/bufferView",
        ]),
    ];

    public static void Tidy(GltfDraft draft)
    {
        if (draft.Source?.Json is not { } source)
            return;
        bool understood = (source["extensionsUsed"] as JsonArray ?? []).All(
            name => Understood.Any(start => $"{name}".StartsWith(start, StringComparison.Ordinal)));
        foreach ((string list, string[] paths) in Uses)
        {
            List<JsonNode> uses = UsesIn(draft.Json, list, paths);
            HashSet<int> orphans = [.. IndicesOf(UsesIn(source, list, paths)).Except(IndicesOf(uses))];
            if (orphans.Count > 0)
                Close(draft, list, uses, orphans, mayRemove: understood);
        }

        foreach (string dropped in ExtensionsIn(source).Except(ExtensionsIn(draft.Json)))
            GltfNames.Undeclare(draft.Json, dropped);
        if (!IsQuantised(draft))
            GltfNames.Undeclare(draft.Json, GltfNames.Quantisation);
    }

    /// <summary>Vertices that we have remade are floats.</summary>
    private static bool IsQuantised(GltfDraft draft) =>
        At(draft.Json, "meshes/*/primitives/*/attributes/*").Concat(At(draft.Json, "meshes/*/primitives/*/targets/*/*"))
            .Where(use => use.GetPropertyName().Split('_')[0] is "POSITION" or "NORMAL" or "TANGENT" or "TEXCOORD")
            .Select(use => GltfNames.Items(draft.Json, "accessors").ElementAtOrDefault(GltfNames.IndexIn(use) ?? -1))
            .Any(accessor => GltfNames.IndexIn(accessor?["componentType"]) != GltfNames.Float);

    /// <summary>Gives each orphan's place to a changed copy of it, or else closes the gap.</summary>
    private static void Close(GltfDraft draft, string list, List<JsonNode> uses, HashSet<int> orphans, bool mayRemove)
    {
        JsonObject[] before = [.. draft.Entries(list)];
        JsonObject?[] after = [.. before];
        foreach ((int index, JsonObject entry) in before.Index())
        {
            if (draft.Originals.TryGetValue(entry, out int origin) && orphans.Remove(origin))
                (after[origin], after[index]) = (entry, null);
        }

        JsonObject[] kept = [.. after.Where((_, index) => !(mayRemove && orphans.Contains(index))).OfType<JsonObject>()];
        var places = kept.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (JsonNode use in uses)
        {
            if (before.ElementAtOrDefault(GltfNames.IndexIn(use) ?? -1) is { } entry)
                use.Parent![use.GetPropertyName()] = places[entry];
        }

        (draft.Json[list] as JsonArray)?.Clear();
        GltfDraft.Set(draft.Json, list, new JsonArray(kept));
    }

    private static IEnumerable<int> IndicesOf(List<JsonNode> uses) => uses.Select(GltfNames.IndexIn).OfType<int>();

    private static List<JsonNode> UsesIn(JsonObject root, string list, string[] paths) => list == "textures"
        ? [.. At(root, "materials/*").SelectMany(material => GltfNames.TexturesIn(material)).Select(each => each.Info["index"]!)]
        : [.. paths.SelectMany(path => At(root, path))];

    private static IEnumerable<JsonNode> At(JsonNode root, string path) => path.Split('/').Aggregate(
        (IEnumerable<JsonNode>)[root],
        (nodes, name) => nodes.SelectMany(node => name == "*" ? ChildrenOf(node) : [(node as JsonObject)?[name]]).OfType<JsonNode>());

    private static IEnumerable<JsonNode?> ChildrenOf(JsonNode? node) =>
        node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [];

    private static IEnumerable<string> ExtensionsIn(JsonNode? node) =>
        ((node as JsonObject)?["extensions"] as JsonObject ?? []).Select(member => member.Key)
        .Concat(ChildrenOf(node).Where(child => child is not JsonValue).SelectMany(ExtensionsIn));
}
