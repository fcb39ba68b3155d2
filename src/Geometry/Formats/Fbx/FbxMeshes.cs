using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>What a node of an FBX file shows.</summary>
internal sealed record FbxMesh(SceneMesh Mesh, FbxSkin? Skin, FbxShape[] Shapes);

/// <summary>Makes the meshes of an FBX file's nodes. Nodes that show one geometry in the same way share a mesh.</summary>
internal sealed class FbxMeshes(ModelFile file, FbxDocument document, List<FbxNode> nodes, ISet<string> losses)
{
    // The layers with which version 6 gives textures to polygons, and the settings that they stand for.
    private static readonly (string Layer, string Setting)[] TextureLayers =
    [
        ("Texture", "DiffuseColor"), ("EmissiveTextures", "EmissiveColor"), ("NormalMapTextures", "NormalMap"), ("BumpTextures", "Bump"),
        ("TransparentTextures", "TransparentColor"), ("SpecularTextures", "SpecularColor"), ("ShininessTextures", "ShininessExponent"),
    ];

    private readonly FbxMaterials materials = new(file, document, losses);
    private readonly Dictionary<FbxObject, FbxNode> byModel = nodes.ToDictionary(node => node.Model);
    private readonly Dictionary<FbxObject, List<(FbxNode Node, FbxMesh? Mesh)>> made = [];

    /// <summary>The object that holds a node's polygons: in version 6, the node itself.</summary>
    public static FbxObject? GeometryOf(FbxNode node) =>
        node.Model.Record["PolygonVertexIndex"] is null ? node.Model.InputsOf("Geometry", "Mesh").FirstOrDefault() : node.Model;

    /// <summary>Null if it has no faces.</summary>
    public FbxMesh? Of(FbxNode node)
    {
        file.Context.Cancellation.ThrowIfCancellationRequested();
        if (GeometryOf(node) is not { } source)
            return null;
        made.TryAdd(source, []);
        foreach ((FbxNode other, FbxMesh? known) in made[source])
        {
            if (other.Geometric.Rows.SequenceEqual(node.Geometric.Rows) && LooksOf(other).SequenceEqual(LooksOf(node)))
                return known;
        }

        made[source].Add((node, Make(node, source)));
        return made[source][^1].Mesh;

        static IEnumerable<FbxObject> LooksOf(FbxNode node) => node.Model.InputsOf("Material").Concat(node.Model.InputsOf("Texture"));
    }

    private FbxMesh? Make(FbxNode node, FbxObject source)
    {
        var geometry = new FbxGeometry(file, source);
        FbxSkin? skin = FbxSkin.Of(source, geometry.PointCount, byModel, losses);
        FbxShape[] shapes = [.. FbxShape.AllOf(source, document.IsFromBlender)];
        var primitives = new List<Primitive>();
        foreach ((Material material, int[] chosen) in Split(node.Model, geometry))
        {
            Polygons polygons = geometry.Take(chosen).Moved(node.Geometric);
            if (polygons.FaceSizes!.Any(size => size < 3))
                losses.Add("the points and lines");
            (Primitive primitive, int[] points) = polygons.ToPrimitive(material, file, file.Context.Cancellation);
            if (primitive.TriangleCount > 0)
            {
                primitive = primitive with { Targets = [.. shapes.Select(shape => shape.ToTarget(points, node.Geometric))] };
                primitives.Add(skin?.Bind(primitive, points) ?? primitive);
            }
        }

        var mesh = new SceneMesh(source.Name == "" ? node.Model.Name : source.Name, primitives)
        {
            TargetNames = [.. shapes.Select(shape => shape.Name)],
        };
        return primitives is [] ? null : new FbxMesh(mesh, skin, shapes);
    }

    /// <summary>The polygons of each material.</summary>
    private IEnumerable<(Material Material, int[] Polygons)> Split(FbxObject model, FbxGeometry geometry)
    {
        FbxObject[] own = [.. model.InputsOf("Material")], textures = [.. model.InputsOf("Texture")];
        Func<int, int>? materialOf = geometry.Choices("Material", "Materials");
        Func<int, int>?[] layers = [.. TextureLayers.Select(each => textures is [] ? null : geometry.Choices(each.Layer, "TextureId"))];
        foreach (IGrouping<(int Material, int?), int> alike in Enumerable.Range(0, geometry.PolygonCount)
            .GroupBy(polygon => (materialOf?.Invoke(polygon) ?? 0, layers[0]?.Invoke(polygon))))
        {
            IEnumerable<(FbxObject, string)> layered =
                from layer in layers.Zip(TextureLayers)
                let texture = textures.ElementAtOrDefault(layer.First?.Invoke(alike.First()) ?? -1)
                where texture is not null
                select (texture, layer.Second.Setting);
            int[] polygons = [.. alike];
            yield return (materials.Of(own.ElementAtOrDefault(alike.Key.Material), layered, geometry, polygons), polygons);
        }
    }
}
