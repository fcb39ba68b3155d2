using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>A node as Assimp gives it. Parents come before their children, and the root's is −1.</summary>
internal sealed record AssimpNode(string Name, int Parent, Affine Local, int[] Meshes);

/// <summary>Makes a scene of Assimp's nodes. Those that show the same meshes share one.</summary>
internal sealed class AssimpScene(
    ModelFile file, List<AssimpMesh> meshes, IReadOnlyDictionary<int, PackedMaterial> materials, ISet<string> losses)
{
    public const string MapsWithoutUvs = "the maps of parts with no UVs";

    private readonly Dictionary<string, SceneMesh?> shared = [];
    private readonly Dictionary<int, Material> withoutMaps = [];

    public Scene Build(List<AssimpNode> nodes)
    {
        // Assimp puts a root of its own above the file's.
        int first = nodes[0] is { Name: "RootNode" or "" or ['<', .., '>'], Local.IsIdentity: true, Meshes: [] } ? 1 : 0;
        ILookup<int, int> children = nodes.Index().ToLookup(node => node.Item.Parent, node => node.Index - first);
        SceneNode[] made =
        [
            .. nodes.Select((node, index) => new SceneNode(node.Name == "" ? null : node.Name)
            {
                Local = node.Local,
                Children = [.. children[index]],
                Mesh = MeshOf(node.Meshes),
            }).Skip(first),
        ];
        return new Scene(made, [.. children[first - 1]]) { Losses = [.. losses] };
    }

    private SceneMesh? MeshOf(int[] parts)
    {
        string key = string.Join(' ', parts);
        if (shared.TryGetValue(key, out SceneMesh? known))
            return known;

        // A scene is built long after its file was read, and that work's token may have been cancelled since.
        Primitive[] primitives =
        [
            .. parts.Select(part => meshes[part].Polygons.ToPrimitive(MaterialOf(meshes[part]), file, CancellationToken.None).Primitive)
                .Where(primitive => primitive.TriangleCount > 0),
        ];
        string? name = parts.Select(part => meshes[part].Name).FirstOrDefault(name => name != "");
        return shared[key] = primitives.Length == 0 ? null : new SceneMesh(name, primitives);
    }

    private Material MaterialOf(AssimpMesh mesh)
    {
        Material material = materials[mesh.Material].Whole;
        if (mesh.Polygons.HasUvs || material.Maps.Count == 0)
            return material;
        losses.Add(MapsWithoutUvs);
        withoutMaps.TryAdd(mesh.Material, material with { Maps = [] });
        return withoutMaps[mesh.Material];
    }
}
