using System.Text.Json;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads the default scene of a glTF 2 or GLB file.</summary>
internal sealed class GltfReader(ModelFile file, GltfFile gltf)
{
    private readonly GltfMaterials materials = new(gltf);
    private readonly Dictionary<int, SceneMesh> meshes = [];

    public static (Mesh Mesh, Scene Scene) Read(ModelFile file)
    {
        (Scene scene, FlatScene flat) = Explained(file, () =>
        {
            Scene scene = new GltfReader(file, new GltfFile(file)).ReadScene();
            return (scene, new FlatScene(scene, file.Context.Cancellation));
        });
        return (flat.ToMesh(file), scene);
    }

    private static T Explained<T>(ModelFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (JsonException fault)
        {
            throw InputException.InFile(file.Path, (int?)fault.LineNumber + 1, "this is not valid JSON, as glTF must be.", fault);
        }
        catch (Exception fault) when (fault is not (InputException or OperationCanceledException))
        {
            // The library meets a wrong type or index with whatever exception comes of using it.
            string detail = fault is ModelException or FormatException
                ? $" {TextScanner.Quote(fault.Message.Split("Model generated")[0])}"
                : "";
            throw file.Fault(
                $"the file is damaged: it lacks something that glTF requires, or has a value of the wrong kind or range.{detail}", fault);
        }
    }

    private Scene ReadScene()
    {
        ModelRoot root = gltf.Root;
        IEnumerable<Node> roots = (root.DefaultScene ?? (root.LogicalScenes.Count > 0 ? root.LogicalScenes[0] : null))?.VisualChildren
            ?? root.LogicalNodes.Except(root.LogicalNodes.SelectMany(node => node.VisualChildren));
        SceneNode[] nodes = [.. root.LogicalNodes.Select(node => new SceneNode(node.Name)
        {
            Local = new Affine(node.LocalMatrix),
            Children = [.. node.VisualChildren.Select(child => child.LogicalIndex)],
        })];
        var scene = new Scene(nodes, [.. roots.Distinct().Select(node => node.LogicalIndex)]);
        var hidden = new HashSet<int>();
        foreach (int node in scene.Places().Keys)
        {
            JsonNode? visibility = GltfNames.ExtensionOf(gltf.Items("nodes")[node], GltfNames.Visibility);
            if (hidden.Contains(node) || visibility?["visible"]?.ToString() == "false")
                hidden.UnionWith([node, .. nodes[node].Children]);
            else if (root.LogicalNodes[node].Mesh is not null)
                nodes[node] = WithMesh(nodes[node], root.LogicalNodes[node]);
        }

        // A file may be a library of meshes, with no scene.
        SceneNode[] added = Instance.AllOf(scene).Any() ? []
            : hidden.Any(node => root.LogicalNodes[node].Mesh is not null)
                ? throw file.Fault($"all its faces are hidden, by {GltfNames.Visibility}.")
            : [.. root.LogicalMeshes.Select(mesh => new SceneNode(mesh.Name) { Mesh = MeshOf(mesh) })];
        return new Scene([.. nodes, .. added], [.. scene.Roots, .. Enumerable.Range(nodes.Length, added.Length)])
        {
            Document = new SourceDocument(gltf.Json, gltf.Views, gltf.Images, nodes, meshes, materials.Read),
            Losses = gltf.Losses,
        };
    }

    private SceneNode WithMesh(SceneNode bare, Node node) => bare with
    {
        Mesh = MeshOf(node.Mesh),
        MorphWeights = node.GetMorphWeights(),
        Copies = node.GetGpuInstancing() is { } many
            ? [.. Enumerable.Range(0, many.Count).Select(copy => new Affine(many.GetLocalMatrix(copy)))]
            : null,
        Skin = node.Skin is not { } skin ? null : new Skin(
            [.. skin.Joints.Select(joint => joint.LogicalIndex)], [.. skin.InverseBindMatrices.Select(matrix => new Affine(matrix))],
            skin.LogicalIndex),
    };

    private SceneMesh MeshOf(SharpGLTF.Schema2.Mesh mesh)
    {
        file.Context.Cancellation.ThrowIfCancellationRequested();
        if (!meshes.TryGetValue(mesh.LogicalIndex, out SceneMesh? known))
            meshes[mesh.LogicalIndex] = known = new(mesh.Name, [.. mesh.Primitives.Select(PrimitiveOf)]) { Origin = mesh.LogicalIndex };
        return known;
    }

    private Primitive PrimitiveOf(MeshPrimitive primitive, int index)
    {
        bool hasFaces = primitive.DrawPrimitiveType is PrimitiveType.TRIANGLES or PrimitiveType.TRIANGLE_STRIP or PrimitiveType.TRIANGLE_FAN
            && primitive.GetVertexAccessor(VertexAttribute.Position) is not null;
        var corners = new List<int>();
        foreach ((int a, int b, int c) in hasFaces ? primitive.GetTriangleIndices() : [])
            corners.AddRange([a, b, c]);
        Material? material = primitive.Material is { } given ? materials[given.LogicalIndex] : null;
        return new Primitive(AttributesOf(primitive.VertexAccessors), [.. corners], material)
        {
            Targets = [.. Enumerable.Range(0, primitive.MorphTargetsCount).Select(primitive.GetMorphTargetAccessors).Select(AttributesOf)],
            Origin = index,
        };
    }

    private Dictionary<string, VertexAttribute> AttributesOf(IReadOnlyDictionary<string, Accessor> accessors) =>
        accessors.ToDictionary(each => each.Key, each => AttributeOf(each.Value));

    private VertexAttribute AttributeOf(Accessor accessor)
    {
        (int Width, Func<VertexAttribute> Decode) kind = accessor.Dimensions switch
        {
            DimensionType.SCALAR => (1, () => VertexAttribute.Of([.. accessor.AsScalarArray()])),
            DimensionType.VEC2 => (2, () => VertexAttribute.Of([.. accessor.AsVector2Array()])),
            DimensionType.VEC3 => (3, () => VertexAttribute.Of([.. accessor.AsVector3Array()])),
            _ => (4, () => VertexAttribute.Of([.. accessor.AsVector4Array()])),
        };
        return new VertexAttribute(kind.Width, () => Explained(file, kind.Decode).Values) { Origin = accessor.LogicalIndex };
    }
}
