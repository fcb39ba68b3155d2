using System.Numerics;
using CaLang.Geometry.Export;

namespace CaLang.Geometry;

/// <summary>Makes a scene of a mesh that has none: a node for each object, and in it a primitive for each material.</summary>
internal static class MeshScene
{
    /// <summary><paramref name="name"/> is for triangles that belong to no object.</summary>
    public static Scene Of(Mesh mesh, string? name)
    {
        (string? Name, int First)[] runs = [(name, 0), .. mesh.Objects, (null, mesh.TriangleCount)];
        SceneNode[] nodes =
        [
            .. runs.Zip(runs.Skip(1)).Where(run => run.First.First < run.Second.First)
                .GroupBy(run => run.First.Name, run => Enumerable.Range(run.First.First, run.Second.First - run.First.First))
                .Select(named => new SceneNode(named.Key)
                {
                    Local = Affine.Shift(mesh.Offset),
                    Mesh = new SceneMesh(named.Key, [.. MeshPart.Split(mesh, named.SelectMany(run => run)).Select(PrimitiveOf)]),
                }),
        ];
        return new Scene(nodes, [.. Enumerable.Range(0, nodes.Length)]);
    }

    public static Primitive PrimitiveOf(MeshPart part)
    {
        var attributes = new Dictionary<string, VertexAttribute> { [VertexAttribute.Position] = VertexAttribute.Of(part.Positions) };
        Add(VertexAttribute.Normal, part.Normals);
        Add(VertexAttribute.Tangent, part.Tangents);
        Add(VertexAttribute.Uvs(0), part.Uvs);
        Add(VertexAttribute.Colour, part.Colours is null ? null : Array.ConvertAll<Vector3, Vector3>(part.Colours, SrgbTable.ToLinear));
        return new Primitive(attributes, part.Indices, part.Material);

        void Add<T>(string name, T[]? values) where T : unmanaged
        {
            if (values is not null)
                attributes[name] = VertexAttribute.Of(values);
        }
    }
}
