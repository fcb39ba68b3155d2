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

    /// <inheritdoc cref="SceneNode.MorphWeights"/>
    public IReadOnlyList<float> MorphWeights { get; private init; } = [];

    /// <summary>The morph targets that move its vertices, each with its weight.</summary>
    public (VertexAttribute Moves, float Weight)[] Morphs =>
    [
        .. Primitive.Targets.Zip(MorphWeights).Where(each => each.Second != 0 && each.First.ContainsKey(VertexAttribute.Position))
            .Select(each => (each.First[VertexAttribute.Position], each.Second)),
    ];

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
        for (int vertex = 0; vertex < positions.Length; vertex++)
        {
            (Vector3 sum, float total) = (default, 0);
            foreach ((int joint, float weight) in Primitive.PullsOn(vertex))
                (sum, total) = (sum + Joints[joint].Points(positions[vertex])[0] * weight, total + weight);
            positions[vertex] = total > 0 ? sum / total : positions[vertex];
        }

        return positions;
    }

    /// <summary>The normals, turned with the skin. There are none once a morph target has bent the surface.</summary>
    public Vector3[] PosedNormals()
    {
        Vector3[] normals = Morphs is [] ? Primitive[VertexAttribute.Normal]?.As<Vector3>() ?? [] : [];
        Vector3[][]? axes = Joints?.Select(joint => joint.Normals(Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ)).ToArray();
        for (int vertex = 0; axes is not null && vertex < normals.Length; vertex++)
        {
            (Vector3 normal, normals[vertex]) = (normals[vertex], default);
            foreach ((int joint, float weight) in Primitive.PullsOn(vertex))
                normals[vertex] += Vectors.Unit(axes[joint][0] * normal.X + axes[joint][1] * normal.Y + axes[joint][2] * normal.Z) * weight;
        }

        return normals;
    }

    private static IEnumerable<Instance> Of(SceneNode node, int index, OrderedDictionary<int, Affine> places)
    {
        Affine[] copies = node.Copies is { } many ? [.. many.Select(copy => copy.Then(places[index]))] : [places[index]];
        Affine[]? joints = node.Skin?.Joints.Select((joint, at) =>
            (node.Skin.Unbind.ElementAtOrDefault(at) ?? Affine.Identity).Then(places.GetValueOrDefault(joint, Affine.Identity))).ToArray();
        foreach ((int at, Primitive primitive) in (node.Mesh?.Primitives ?? []).Index().Where(each => each.Item.TriangleCount > 0))
        {
            Affine[]? pulling = primitive[VertexAttribute.Joints(0)] is null ? null : joints;
            foreach ((int copy, Affine place) in (pulling is null ? copies : [Affine.Identity]).Index())
                yield return new(index, copy, at, primitive, place) { Joints = pulling, MorphWeights = node.MorphWeights };
        }
    }
}
