using System.Numerics;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>The polygons of an FBX mesh, and the layers that give values to their corners.</summary>
internal sealed class FbxGeometry
{
    private readonly ModelFile file;
    private readonly FbxObject source;

    // For each corner, its point and its polygon; and for each polygon, and one past the last, its first corner.
    private readonly int[] points, polygons;
    private readonly List<int> starts = [0];

    private readonly Vector3[] positions, normals, tangents, bitangents;
    private readonly List<Vector2[]> uvs = [];
    private readonly List<Vector4[]> colours;

    public FbxGeometry(ModelFile file, FbxObject source)
    {
        (this.file, this.source) = (file, source);
        positions = VectorsIn(source.Record["Vertices"]);
        points = source.Record["PolygonVertexIndex"]?.Indices() ?? [];
        polygons = new int[points.Length];
        for (int corner = 0; corner < points.Length; corner++)
        {
            // The last corner of a polygon has its bits turned over.
            polygons[corner] = starts.Count - 1;
            if (points[corner] < 0 || corner == points.Length - 1)
                starts.Add(corner + 1);
            points[corner] = points[corner] < 0 ? ~points[corner] : points[corner];
            if (points[corner] >= positions.Length)
                throw new FormatException($"a face of {Quoted} uses vertex {points[corner]}, and it has only {positions.Length}");
        }

        (normals, tangents, bitangents) = (Directions("Normal"), Directions("Tangent"), Directions("Binormal"));
        colours =
            [.. Layers("Color").Select(layer => Corners(layer, "Colors", 4, Vector4.One, Vector4.Create)).Where(set => set is not [])];
        foreach (FbxRecord layer in Layers("UV"))
        {
            if (Corners(layer, "UV", 2, default, uv => new Vector2(uv[0], 1 - uv[1])) is not [] and var set)
            {
                uvs.Add(set);
                UvSets.Add(layer["Name"]?.Text() ?? "");
            }
        }
    }

    public int PointCount => positions.Length;

    public int PolygonCount => starts.Count - 1;

    public bool HasColours => colours.Count > 0;

    /// <summary>Their names, in order.</summary>
    public List<string> UvSets { get; } = [];

    private string Quoted => source.Name == "" ? "a mesh" : TextScanner.Quote(source.Name);

    public static Vector3[] VectorsIn(FbxRecord? record)
    {
        double[] numbers = record?.Numbers() ?? [];
        if (numbers.Length % 3 != 0)
            throw new FormatException($"{record!.Name} must hold three numbers for each point");
        var vectors = new Vector3[numbers.Length / 3];
        for (int index = 0; index < vectors.Length; index++)
            vectors[index] = new Vector3((float)numbers[3 * index], (float)numbers[3 * index + 1], (float)numbers[3 * index + 2]);
        return vectors;
    }

    /// <summary>What a layer such as Material chooses for each polygon. Null if there is no such layer.</summary>
    public Func<int, int>? Choices(string kind, string array)
    {
        if (Layers(kind).FirstOrDefault() is not { } layer || layer[array]?.Indices() is not [_, ..] choices)
            return null;
        Func<int, int> place = PlacesIn(layer) ?? (_ => 0);
        return polygon => choices[Math.Min(place(starts[polygon]), choices.Length - 1)];
    }

    /// <summary>The UVs of some polygons, cut into fans. They are not worked out until they are read.</summary>
    public IEnumerable<Vector2> TriangleUvs(int[] taken, int set) =>
        from polygon in taken
        from last in Enumerable.Range(starts[polygon], starts[polygon + 1] - starts[polygon]).Skip(2)
        from corner in new[] { starts[polygon], last - 1, last }
        select uvs[set][corner];

    /// <summary>Some of the polygons, with a vertex for each corner.</summary>
    public Polygons Take(IReadOnlyList<int> taken)
    {
        var corners = new List<int>();
        foreach (int polygon in taken)
        {
            for (int corner = starts[polygon]; corner < starts[polygon + 1]; corner++)
                corners.Add(corner);
        }

        int[] used = Gather(points);
        return new Polygons(Array.ConvertAll(used, point => positions[point]), [.. Enumerable.Range(0, used.Length)])
        {
            FaceSizes = [.. taken.Select(polygon => starts[polygon + 1] - starts[polygon])],
            Points = used,
            Normals = Gather(normals),
            Tangents = Gather(tangents),
            Bitangents = Gather(bitangents),
            Uvs = uvs.ConvertAll(Gather),
            Colours = colours.ConvertAll(Gather),
        };

        T[] Gather<T>(T[] values) =>
            values is [] || corners.Count == values.Length ? values : [.. corners.Select(corner => values[corner])];
    }

    private IEnumerable<FbxRecord> Layers(string kind) => source.Record.All("LayerElement" + kind).OrderBy(layer => layer.Number());

    private Vector3[] Directions(string kind) =>
        Layers(kind).FirstOrDefault() is { } layer ? Corners(layer, kind + "s", 3, default, Vector3.Create) : [];

    /// <summary>From a corner to its place in a layer.</summary>
    private Func<int, int>? PlacesIn(FbxRecord layer) => layer["MappingInformationType"]?.Text() switch
    {
        "ByPolygonVertex" => corner => corner,
        "ByVertice" or "ByVertex" or "ByControlPoint" => corner => points[corner],
        "ByPolygon" => corner => polygons[corner],
        "AllSame" => _ => 0,
        _ => null,
    };

    /// <summary>A layer's value at each corner; nothing if it is empty or does not fit the mesh.</summary>
    private T[] Corners<T>(FbxRecord layer, string array, int width, T blank, Func<ReadOnlySpan<float>, T> make)
    {
        float[] numbers = Array.ConvertAll(layer[array]?.Numbers() ?? [], number => (float)number);
        if (numbers is [])
            return [];
        int[]? indices = layer["ReferenceInformationType"]?.Text() == "Direct"
            ? null
            : (layer[array + "Index"] ?? layer[array.TrimEnd('s') + "Index"])?.Indices();
        Func<int, int> placeOf = PlacesIn(layer) ?? (_ => int.MaxValue);
        var values = new T[points.Length];
        for (int corner = 0; corner < values.Length; corner++)
        {
            int place = placeOf(corner);
            place = indices is null ? place : place < indices.Length ? indices[place] : int.MaxValue;
            if (place >= numbers.Length / width || numbers.Length % width != 0)
            {
                file.Warn($"the {array} of {Quoted} do not fit its faces, and are left out.");
                return [];
            }

            values[corner] = place < 0 ? blank : make(numbers.AsSpan(place * width, width));
        }

        return values;
    }
}
