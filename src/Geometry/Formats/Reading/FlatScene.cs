using System.Numerics;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>All that a scene shows, posed and ready to become one mesh.</summary>
internal sealed class FlatScene
{
    private static readonly Material Plain = new("");

    private readonly OrderedDictionary<Material, int> materials = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Primitive, ScenePart> parts = new(ReferenceEqualityComparer.Instance);
    private readonly List<(ScenePart, Affine)> instances = [];

    public FlatScene(Scene scene, CancellationToken cancellation)
    {
        foreach (Instance instance in Instance.AllOf(scene))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!parts.TryGetValue(instance.Primitive, out ScenePart? part))
                parts[instance.Primitive] = part = PartOf(instance.Primitive);

            // The cells of a posed glTF are promised, and their normals are worked out from the triangles.
            if (instance.Joints is not null || instance.Morphs.Length > 0)
                part = part with { Positions = instance.Posed(), Normals = scene.Document is null ? instance.PosedNormals() : [] };
            SceneNode node = scene.Nodes[instance.Node];
            instances.Add((part with { Name = node.Name ?? node.Mesh!.Name }, instance.Place));
        }
    }

    public Mesh ToMesh(ModelFile file) => ScenePart.Assemble(file, materials.Keys, instances);

    private ScenePart PartOf(Primitive primitive)
    {
        Material material = primitive.Material ?? Plain;
        materials.TryAdd(material, materials.Count);
        TextureMap? colour = material[Slot.Colour];
        return new ScenePart(primitive[VertexAttribute.Position]!.As<Vector3>(), primitive.Triangles, materials[material])
        {
            Normals = primitive[VertexAttribute.Normal]?.As<Vector3>() ?? [],
            Uvs = primitive.UvsOf(colour) ?? [],
            OtherUvs = material.Maps
                .Where(map => (map.UvSet, map.Transform) != (colour?.UvSet ?? 0, colour?.Transform ?? UvTransform.None))
                .ToDictionary(map => map.Slot, map => primitive.UvsOf(map) ?? []),
            Colours = Array.ConvertAll(primitive[VertexAttribute.Colour]?.As<Vector3>() ?? [], Srgb.FromLinear),
        };
    }
}
