using System.Numerics;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads the formats that Assimp knows, from what <see cref="AssimpHost.SceneWriter"/> makes of them.</summary>
internal static class AssimpReader
{
    public static IReadOnlyList<string> Extensions { get; } =
    [
        ".dae", ".3ds", ".x", ".x3d", ".amf", ".dxf", ".ifc", ".lwo", ".lxo", ".ase", ".ac", ".b3d", ".cob",
        ".md2", ".md3", ".md5mesh", ".mdl", ".ms3d", ".nff", ".ogex", ".sib", ".smd", ".xgl", ".zgl", ".blend",
    ];

    public static (Mesh Mesh, Func<Scene> Scene) Read(ModelFile file)
    {
        if (new FileInfo(file.Path).Length == 0)
            throw file.Fault("the file is empty.");
        using var stream = new AssimpStream(AssimpProcess.Run(file));
        var losses = new SortedSet<string>(StringComparer.Ordinal);
        var materials = new AssimpMaterials(file, stream, losses);
        List<AssimpMesh> meshes = stream.Many(() => AssimpMesh.Read(stream));
        List<AssimpNode> nodes = stream.Many(() =>
            new AssimpNode(stream.ReadString(), stream.ReadInt32(), new Affine(stream.One<Matrix4x4>()), stream.Array<int>()));
        losses.UnionWith(stream.Many(stream.ReadString));
        double metresPerUnit = DeclaredUnit.Of(file);
        foreach (IGrouping<int, AssimpMesh> users in meshes.GroupBy(mesh => mesh.Material))
        {
            if (users.All(mesh => mesh.Polygons.Colours[0] is not []))
                materials.ShowVertexColours(users.Key);
        }

        // Cells are made from the polygons, cut where they stand, and so not from the scene's triangles.
        List<ScenePart> parts = meshes.ConvertAll(mesh => mesh.ToPart(materials));
        var places = new List<Affine>();
        var instances = new List<(ScenePart, Affine)>();
        foreach (AssimpNode node in nodes)
        {
            places.Add(node.Local.Then(node.Parent < 0 ? Affine.Identity : places[node.Parent]));
            instances.AddRange(node.Meshes.Select(mesh => (parts[mesh] with { Name = node.Name }, places[^1])));
        }

        var scene = new AssimpScene(file, meshes, materials.Used, losses);
        Mesh whole = ScenePart.Assemble(file, materials.Used.Values.Select(used => used.ForCells), instances);
        return (whole with { Unit = new(metresPerUnit) }, () => scene.Build(nodes));
    }
}
