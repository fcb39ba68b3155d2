using System.Numerics;

namespace CaLang.Geometry.Keeping.Parts;

/// <summary>A point of a triangle: its three vertices, and the weights of the last two.</summary>
internal readonly record struct VertexMix(int A, int B, int C, float ToB, float ToC)
{
    public VertexMix(int vertex) : this(vertex, vertex, vertex, 0, 0) { }

    public bool IsVertex => ToB == 0 && ToC == 0;

    public float Of(VertexAttribute attribute, int part)
    {
        (float[] values, int width) = (attribute.Values, attribute.Width);
        double a = values[A * width + part];
        return IsVertex ? (float)a : (float)(a + (values[B * width + part] - a) * ToB + (values[C * width + part] - a) * ToC);
    }
}

/// <summary>Changes to a primitive's vertices that carry all its attributes and morph targets along.</summary>
internal static class Vertices
{
    /// <summary>The primitive with new vertices, each at a point of its old triangles.</summary>
    public static Primitive Remade(Primitive primitive, IReadOnlyList<VertexMix> vertices, int[] triangles)
    {
        Dictionary<string, VertexAttribute> attributes = Mixed(primitive.Attributes, vertices);
        if (attributes.TryGetValue(VertexAttribute.Normal, out VertexAttribute? normals))
            attributes[VertexAttribute.Normal] = VertexAttribute.Of(Array.ConvertAll(normals.As<Vector3>(), Unit));
        if (attributes.TryGetValue(VertexAttribute.Tangent, out VertexAttribute? tangents))
        {
            attributes[VertexAttribute.Tangent] = VertexAttribute.Of(
                Array.ConvertAll(tangents.As<Vector4>(), tangent => new Vector4(Unit(tangent.AsVector3()), tangent.W < 0 ? -1 : 1)));
        }

        int sets = Enumerable.Range(0, int.MaxValue).First(set => primitive[VertexAttribute.Joints(set)] is null);
        if (sets > 0)
            SetPulls(attributes, [.. vertices.Select(mix => PullsAt(primitive, mix, 4 * sets))], sets);
        return primitive with
        {
            Attributes = attributes,
            Triangles = triangles,
            Targets = [.. primitive.Targets.Select(target => Mixed(target, vertices))],
        };

        // The source's own values stay to the bit.
        static Vector3 Unit(Vector3 vector) => MathF.Abs(vector.LengthSquared() - 1) < 1e-4f ? vector : vector.UnitOr(Vector3.UnitY);
    }

    /// <summary>The primitive with its vertices split wherever their corners have different keys, and a corner for each vertex.</summary>
    public static (Primitive Primitive, int[] Corners) Split<TKey>(Primitive primitive, Func<int, TKey> keyOfCorner)
    {
        var known = new Dictionary<(int, TKey), int>();
        var corners = new List<int>();
        int[] triangles = new int[primitive.Triangles.Length];
        for (int corner = 0; corner < triangles.Length; corner++)
        {
            (int, TKey) key = (primitive.Triangles[corner], keyOfCorner(corner));
            if (known.TryAdd(key, corners.Count))
                corners.Add(corner);
            triangles[corner] = known[key];
        }

        return (Remade(primitive, [.. corners.Select(corner => new VertexMix(primitive.Triangles[corner]))], triangles), [.. corners]);
    }

    /// <summary>The primitive with the tangents that a normal map needs, and with flat normals if it had none.</summary>
    public static Primitive WithTangents(Primitive primitive, TextureMap? map)
    {
        if (primitive[VertexAttribute.Normal] is null)
        {
            CornerAttribute<Vector3> flat = Shading.Flat(MeshOf(primitive)).Normals!;
            (primitive, int[] corners) = Split(primitive.Without(VertexAttribute.Tangent), corner => flat.Indices[corner]);
            primitive = primitive.With(VertexAttribute.Normal, VertexAttribute.Of(Array.ConvertAll(corners, corner => flat[corner])));
        }

        if (primitive[VertexAttribute.Tangent] is not null)
            return primitive;
        Mesh mesh = MeshOf(primitive);
        mesh = mesh with { Uvs = new(primitive.UvsOf(map) ?? new Vector2[mesh.Positions.Length], mesh.Triangles) };
        Vector3[] normals = Array.ConvertAll(primitive[VertexAttribute.Normal]!.As<Vector3>(), normal => normal.UnitOr(Vector3.UnitY));
        return primitive.With(VertexAttribute.Tangent, VertexAttribute.Of(Shading.Tangents(mesh, mesh.Triangles, normals)));
    }

    /// <summary>The joints that pull hardest on a point, with weights that sum to 1.</summary>
    public static (int Joint, float Weight)[] PullsAt(Primitive primitive, VertexMix mix, int most)
    {
        (int Vertex, float Share)[] corners = [(mix.A, 1 - mix.ToB - mix.ToC), (mix.B, mix.ToB), (mix.C, mix.ToC)];
        (int Joint, float Weight)[] pulls =
        [
            .. corners.SelectMany(
                corner => primitive.PullsOn(corner.Vertex), (corner, pull) => (pull.Joint, Weight: pull.Weight * corner.Share))
                .GroupBy(pull => pull.Joint, (joint, same) => (Joint: joint, Weight: same.Sum(pull => pull.Weight)))
                .Where(pull => pull.Weight > 0).OrderByDescending(pull => pull.Weight).Take(most),
        ];
        float total = pulls.Sum(pull => pull.Weight);
        return pulls.Length == 0 ? [(0, 1)] : Array.ConvertAll(pulls, pull => (pull.Joint, pull.Weight / total));
    }

    public static void SetPulls(Dictionary<string, VertexAttribute> attributes, (int Joint, float Weight)[][] pulls, int sets)
    {
        for (int set = 0; set < sets; set++)
        {
            (int Joint, float Weight)[] fours =
                [.. pulls.SelectMany(vertex => Enumerable.Range(4 * set, 4).Select(vertex.ElementAtOrDefault))];
            attributes[VertexAttribute.Joints(set)] = new VertexAttribute(4, () => Array.ConvertAll(fours, pull => (float)pull.Joint));
            attributes[VertexAttribute.Weights(set)] = new VertexAttribute(4, () => Array.ConvertAll(fours, pull => pull.Weight));
        }
    }

    private static Mesh MeshOf(Primitive primitive) =>
        new() { Positions = primitive[VertexAttribute.Position]!.As<Vector3>(), Triangles = primitive.Triangles };

    private static Dictionary<string, VertexAttribute> Mixed(
        IReadOnlyDictionary<string, VertexAttribute> attributes, IReadOnlyList<VertexMix> vertices) =>
        attributes.ToDictionary(each => each.Key, each => new VertexAttribute(each.Value.Width, () =>
        {
            int width = each.Value.Width;
            float[] values = new float[vertices.Count * width];
            for (int entry = 0; entry < values.Length; entry++)
                values[entry] = vertices[entry / width].Of(each.Value, entry % width);
            return values;
        }));
}
