using System.Numerics;
using System.Runtime.InteropServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Polygons of one material, as Assimp gives them. Each array of vertices is empty or as long as the positions.</summary>
internal sealed record AssimpMesh(
    string Name, int Material, Vector3[] Positions, int[] Corners, int[] FaceSizes, Vector3[] Normals, Vector3[] Tangents,
    Vector3[] Bitangents, List<Vector2[]> Uvs, List<Vector4[]> Colours)
{
    public bool HasUvs => Uvs[0].Length > 0;

    public static AssimpMesh Read(AssimpStream stream) => new(
        stream.ReadString(), stream.ReadInt32(), stream.Array<Vector3>(), stream.Array<int>(), stream.Array<int>(), stream.Array<Vector3>(),
        stream.Array<Vector3>(), stream.Array<Vector3>(), stream.Many(stream.Array<Vector2>), stream.Many(stream.Array<Vector4>));

    public ScenePart ToPart(AssimpMaterials materials)
    {
        int place = materials.Use(Material);
        Vector2[] main = UvsOf(materials.MainUvSet(Material));
        return new ScenePart(Positions, Corners, place)
        {
            FaceSizes = FaceSizes,
            Normals = Normals,
            Uvs = main,
            OtherUvs = materials.Used[Material].ForCells.Maps.Where(map => UvsOf(map.UvSet) != main)
                .ToDictionary(map => map.Slot, map => UvsOf(map.UvSet)),
            Colours = Array.ConvertAll(Colours[0], colour => colour.AsVector3()),
        };
    }

    public Primitive ToPrimitive(Material material)
    {
        int[] triangles = Triangulate();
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
        return Weld(attributes, triangles, material);
    }

    /// <summary>If any colour is well past 1, all are taken to run to 255, as those of cells are.</summary>
    private static Vector4[] ToLinear(Vector4[] colours)
    {
        float scale = colours.Any(colour => Vectors.Largest(colour.AsVector3()) >= 2) ? 1f / 255 : 1;
        return Array.ConvertAll(colours, colour => new Vector4(Light(colour.X), Light(colour.Y), Light(colour.Z), Share(colour.W)));

        float Light(float level) => (float)Srgb.ToLinear(Share(level * scale));

        static float Share(float level) => float.IsNaN(level) ? 1 : Math.Clamp(level, 0, 1);
    }

    /// <summary>Assimp gives each corner a vertex of its own. Those that agree in everything become one.</summary>
    private static Primitive Weld(Dictionary<string, VertexAttribute> attributes, int[] triangles, Material material)
    {
        VertexAttribute[] all = [.. attributes.Values];
        var kept = new OrderedDictionary<int, bool>(EqualityComparer<int>.Create(AreEqual, HashOf));
        int[] welded = Array.ConvertAll(triangles, vertex => kept.TryAdd(vertex, true, out int place) ? kept.Count - 1 : place);
        return new Primitive(attributes.ToDictionary(each => each.Key, each => Gather(each.Value)), welded, material);

        static ReadOnlySpan<byte> At(VertexAttribute attribute, int vertex) =>
            MemoryMarshal.AsBytes(attribute.Values.AsSpan(vertex * attribute.Width, attribute.Width));

        bool AreEqual(int one, int other) => Array.TrueForAll(all, attribute => At(attribute, one).SequenceEqual(At(attribute, other)));

        int HashOf(int vertex)
        {
            var hash = new HashCode();
            foreach (VertexAttribute attribute in all)
                hash.AddBytes(At(attribute, vertex));
            return hash.ToHashCode();
        }

        VertexAttribute Gather(VertexAttribute attribute)
        {
            float[] values = new float[kept.Count * attribute.Width];
            foreach ((int place, int vertex) in kept.Keys.Index())
                Array.Copy(attribute.Values, vertex * attribute.Width, values, place * attribute.Width, attribute.Width);
            return new VertexAttribute(attribute.Width, () => values);
        }
    }

    private Vector2[] UvsOf(int set) => Uvs[set].Length > 0 ? Uvs[set] : Uvs[0];

    private int[] Triangulate()
    {
        (var triangulator, var corners, int start) = (new Triangulator(Positions), new List<int>(), 0);
        foreach (int size in FaceSizes)
        {
            int[] polygon = Corners[start..(start + size)];
            if (Array.TrueForAll(polygon, vertex => float.IsFinite(Vector3.Sum(Positions[vertex]))))
                triangulator.Add(polygon, start, corners);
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
