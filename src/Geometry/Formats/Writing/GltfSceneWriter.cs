using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using static CaLang.Geometry.Formats.Writing.GltfDraft;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Makes a draft of a scene: its source document, changed only where the scene has been.</summary>
internal static class GltfSceneWriter
{
    /// <summary>What glTF cannot hold is added to <paramref name="losses"/>.</summary>
    public static GltfDraft Draft(Scene scene, ICollection<string> losses, CancellationToken cancellation)
    {
        var draft = new GltfDraft(scene.Document);
        var meshes = new GltfMeshWriter(draft, new GltfMaterialWriter(draft, new GltfTextureWriter(draft), losses));
        IReadOnlyList<SceneNode> originals = scene.Document?.Nodes ?? [];
        foreach ((int index, SceneNode node) in scene.Nodes.Index())
        {
            if (index >= originals.Count)
                draft.Add("nodes", Started(node, meshes));
            if (index >= originals.Count || !ReferenceEquals(node, originals[index]))
                SetContents(draft.Entry("nodes", index), node, meshes);
        }

        if (scene.Roots.Any(root => root >= originals.Count))
        {
            int shown = draft.Entries("scenes").Any() ? GltfNames.IndexIn(draft.Json["scene"]) ?? 0 : draft.Add("scenes", []);
            draft.Json["scene"] = shown;
            draft.Entry("scenes", shown)["nodes"] = ArrayOf(scene.Roots);
        }

        GltfClipWriter.Add(draft, scene, cancellation);
        return draft;
    }

    private static JsonObject Started(SceneNode node, GltfMeshWriter meshes)
    {
        JsonObject entry = [];
        double[] rows = [.. node.Local.Rows];
        Set(entry, "name", node.Name);
        Set(entry, "skin", node.Skin is { } skin ? meshes.IndexOf(skin) : null);
        Set(entry, "weights", ArrayOf(node.MorphWeights));
        if (!rows.Take(9).SequenceEqual(Affine.Identity.Rows.Take(9)))
            entry["matrix"] = ArrayOf([.. rows[..3], 0, .. rows[3..6], 0, .. rows[6..9], 0, .. rows[9..], 1]);
        else if (!node.Local.IsIdentity)
            entry["translation"] = ArrayOf(rows[9..]);
        return entry;
    }

    private static void SetContents(JsonObject entry, SceneNode node, GltfMeshWriter meshes)
    {
        Set(entry, "children", ArrayOf(node.Children));
        Set(entry, "mesh", node.Mesh is { } mesh ? meshes.IndexOf(mesh) : null);
        if (node.Copies is null)
            GltfNames.RemoveExtension(entry, GltfNames.Instancing);
        if (node.Mesh is null)
        {
            entry.Remove("skin");
            entry.Remove("weights");
        }
    }
}
