using System.Numerics;

namespace CaLang.Geometry;

/// <summary>One showing of a primitive in a scene, posed as it is with no animation playing.</summary>
/// <param name="Node">The index of the node that shows it.</param>
/// <param name="Copy">Which of the node's <see cref="SceneNode.Copies"/>; 0 if it has none.</param>
/// <param name="Index">The primitive's place in the node's mesh.</param>
/// <param name="Primitive">The primitive.</param>
/// <param name="Place">From <see cref="Posed"/> to the model's coordinates.</param>
internal sealed record Instance(int Node, int Copy, int Index, Primitive Primitive, Affine Place)
{
    /// <summary>If it is skinned, where each joint takes its vertices. It then follows them and not its own node.</summary>
    public Affine[]? Joints { get; private init; }

    /// <summary>The morph targets that move its vertices, each with its weight.</summary>
    public (VertexAttribute Moves, float Weight)[] Morphs { get; private init; } = [];

    /// <summary>Every primitive with triangles that a scene shows.</summary>
    public static IEnumerable<Instance> AllOf(Scene scene)
    {
        OrderedDictionary<int, Affine> places = scene.Places();
        return places.Keys.SelectMany(node => Of(scene.Nodes[node], node, places));
    }

    /// <summary>The positions with the morph targets applied.</summary>
    public Vector3[] Morphed()
    {
        Vector3[] positions = Primitive[VertexAttribute.Position]!.As<Vector3>();
        foreach ((VertexAttribute moves, float weight) in Morphs)
            positions = [.. positions.Zip(moves.As<Vector3>(), (position, move) => position + move * weight)];
        return positions;
    }

    /// <summary>The positions with the morph targets and the skin applied.</summary>
    public Vector3[] Posed()
    {
        Vector3[] positions = Morphed();
        if (Joints is null)
            return positions;
        (var sums, float[] totals) = (new Vector3[positions.Length], new float[positions.Length]);
        foreach ((int vertex, int joint, float weight) in Influences())
        {
            (double x, double y, double z) = Joints[joint].Point(positions[vertex]);
            (sums[vertex], totals[vertex]) = (sums[vertex] + new Vector3((float)x, (float)y, (float)z) * weight, totals[vertex] + weight);
        }

        return [.. sums.Select((sum, vertex) => totals[vertex] > 0 ? sum / totals[vertex] : positions[vertex])];
    }

    /// <summary>Each pull of a joint on a vertex.</summary>
    public IEnumerable<(int Vertex, int Joint, float Weight)> Influences()
    {
        int count = Primitive[VertexAttribute.Position]!.Count;
        for (int set = 0; Primitive[VertexAttribute.Joints(set)] is { } joints; set++)
        {
            float[] weights = Primitive.Attributes[VertexAttribute.Weights(set)].Values;
            for (int entry = 0; entry < 4 * count; entry++)
            {
                if (weights[entry] != 0)
                    yield return (entry / 4, (int)joints.Values[entry], weights[entry]);
            }
        }
    }

    private static IEnumerable<Instance> Of(SceneNode node, int index, OrderedDictionary<int, Affine> places)
    {
        Affine[] copies = node.Copies is { } many ? [.. many.Select(copy => copy.Then(places[index]))] : [places[index]];
        Affine[]? joints = node.Skin?.Joints.Select((joint, at) =>
            (node.Skin.Unbind.ElementAtOrDefault(at) ?? Affine.Identity).Then(places.GetValueOrDefault(joint, Affine.Identity))).ToArray();
        foreach ((int at, Primitive primitive) in (node.Mesh?.Primitives ?? []).Index().Where(each => each.Item.TriangleCount > 0))
        {
            bool skinned = joints is not null && primitive[VertexAttribute.Joints(0)] is not null;
            (VertexAttribute, float)[] morphs =
            [
                .. primitive.Targets.Zip(node.MorphWeights)
                    .Where(each => each.Second != 0 && each.First.ContainsKey(VertexAttribute.Position))
                    .Select(each => (each.First[VertexAttribute.Position], each.Second)),
            ];
            foreach ((int copy, Affine place) in (skinned ? [Affine.Identity] : copies).Index())
                yield return new Instance(index, copy, at, primitive, place) { Joints = skinned ? joints : null, Morphs = morphs };
        }
    }
}
