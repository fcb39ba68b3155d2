using System.Numerics;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Faces of one material, as a file has them. Each array of vertices is empty or as long as the positions.</summary>
/// <param name="Positions">One for each vertex.</param>
/// <param name="Corners">The vertices of each face in turn.</param>
internal sealed record Polygons(Vector3[] Positions, int[] Corners)
{
    /// <summary>How many corners each face has; null if all have three.</summary>
    public int[]? FaceSizes { get; init; }

    /// <summary>For each vertex, the file's point that it stands at. Null where only positions tell.</summary>
    public int[]? Points { get; init; }

    public Vector3[] Normals { get; init; } = [];

    public Vector3[] Tangents { get; init; } = [];

    public Vector3[] Bitangents { get; init; } = [];

    /// <summary>With v running down.</summary>
    public List<Vector2[]> Uvs { get; init; } = [];

    /// <summary>sRGB, and opacity.</summary>
    public List<Vector4[]> Colours { get; init; } = [];

    public bool HasUvs => Uvs is [[_, ..], ..];

    private IEnumerable<int> Sizes => FaceSizes ?? Enumerable.Repeat(3, Corners.Length / 3);

    /// <summary>A set that is missing is the first.</summary>
    public Vector2[] UvsOf(int set) => Uvs.ElementAtOrDefault(set) is [_, ..] uvs ? uvs : Uvs.FirstOrDefault([]);

    public Polygons Moved(Affine place)
    {
        if (place.IsIdentity)
            return this;
        (int[] corners, int start) = ([.. Corners], 0);
        foreach (int size in place.Mirrors ? Sizes : [])
        {
            corners.AsSpan(start, size).Reverse();
            start += size;
        }

        return this with
        {
            Positions = place.Points(Positions),
            Corners = corners,
            Normals = place.Normals(Normals),
            Tangents = place.Linear.Points(Tangents),
            Bitangents = place.Linear.Points(Bitangents),
        };
    }

    /// <summary>Triangles whose equal vertices are shared, and the point of each vertex.</summary>
    public (Primitive Primitive, int[] Points) ToPrimitive(Material material, ModelFile file, CancellationToken cancellation)
    {
        int[] triangles = Triangulate(file, cancellation);
        var attributes = new Dictionary<string, VertexAttribute> { [VertexAttribute.Position] = VertexAttribute.Of(Positions) };
        if (Normals.Length > 0)
        {
            Vector3[] normals = UnitNormals(triangles);
            attributes[VertexAttribute.Normal] = VertexAttribute.Of(normals);
            if (material[Slot.Normal] is { UvSet: 0 } && Tangents.Length > 0 && Bitangents.Length > 0)
                attributes[VertexAttribute.Tangent] = VertexAttribute.Of([.. normals.Select(TangentAt)]);
        }

        int lastSet = material.Maps.Select(map => map.UvSet).Append(Uvs.FindLastIndex(set => set.Length > 0)).Max();
        for (int set = 0; HasUvs && set <= lastSet; set++)
            attributes[VertexAttribute.Uvs(set)] = VertexAttribute.Of(Array.ConvertAll(UvsOf(set), MeshBuilder.SafeUv));
        foreach ((int set, Vector4[] colours) in Colours.TakeWhile(set => set.Length > 0).Index())
            attributes[FormattableString.Invariant($"COLOR_{set}")] = VertexAttribute.Of(ToLinear(colours));
        return Welding.Weld(new Primitive(attributes, triangles, material), Points ?? CornerAttribute.Of(Positions).Indices);
    }

    /// <summary>If any colour is well past 1, all are taken to run to 255, as those of cells are.</summary>
    private static Vector4[] ToLinear(Vector4[] colours)
    {
        float scale = colours.Any(colour => Vectors.Largest(colour.AsVector3()) >= 2) ? 1f / 255 : 1;
        return Array.ConvertAll(colours, colour => new Vector4(Light(colour.X), Light(colour.Y), Light(colour.Z), Share(colour.W)));

        float Light(float level) => (float)Srgb.ToLinear(Share(level * scale));

        static float Share(float level) => float.IsNaN(level) ? 1 : Math.Clamp(level, 0, 1);
    }

    private int[] Triangulate(ModelFile file, CancellationToken cancellation)
    {
        (var triangulator, var corners, int start) = (new Triangulator(Positions), new List<int>(Corners.Length), 0);
        foreach (int size in Sizes)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> polygon = Corners.AsSpan(start, size);
            bool usable = true;
            foreach (int vertex in polygon)
                usable &= float.IsFinite(Vector3.Sum(Positions[vertex]));
            if (usable)
                triangulator.Add(polygon, start, corners);
            else
                file.Warn("faces with a position that is not a number are left out.");
            start += size;
        }

        return [.. corners.Select(corner => Corners[corner])];
    }

    private Vector3[] UnitNormals(int[] triangles)
    {
        Vector3[] normals = Array.ConvertAll(Normals, Vectors.Unit);
        for (int corner = 0; corner < triangles.Length; corner++)
        {
            if (normals[triangles[corner]] == default)
                normals[triangles[corner]] = Vectors.AreaNormal(Positions, triangles, corner / 3 * 3).UnitOr(Vector3.UnitY);
        }

        return normals;
    }

    private Vector4 TangentAt(Vector3 normal, int vertex)
    {
        Vector3 tangent = Shading.Along(Tangents[vertex], normal).UnitOr(Vectors.Across(normal));
        return new Vector4(tangent, Vector3.Dot(Vectors.Cross(normal, tangent), Bitangents[vertex]) < 0 ? -1 : 1);
    }
}
