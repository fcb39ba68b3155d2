using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Gathers what a reader finds, and makes of it a <see cref="Mesh"/> that is safe to use.</summary>
internal sealed class MeshBuilder(ModelFile file)
{
    /// <summary>The index of a corner that has no UV or no normal.</summary>
    public const int None = -1;

    public const string NoFaces = "the model has no faces. Points and lines enclose nothing.";

    // Farther from the origin than this many times its own size, a model would lose detail in floats.
    private const double FarAway = 16;

    private readonly List<(double X, double Y, double Z)> positions = [];
    private readonly List<Vector3> colours = [];
    private readonly List<int> cornerPositions = [], cornerUvs = [], cornerNormals = [];
    private readonly List<(int End, int Material)> faces = [];
    private readonly List<(string Name, int FirstFace)> objects = [];

    public int PositionCount => positions.Count;

    /// <summary>With v running down, as in <see cref="Mesh.Uvs"/>.</summary>
    public List<Vector2> Uvs { get; } = [];

    public List<Vector3> Normals { get; } = [];

    public List<Material> Materials { get; } = [];

    /// <summary>Zero in place of one that is no number, or absurdly large.</summary>
    public static Vector2 SafeUv(Vector2 uv) => uv.LengthSquared() < 1e12f ? uv : default;

    /// <summary>The faces from now on belong to an object of this name.</summary>
    public void StartObject(string name)
    {
        if (objects.Count > 0 && objects[^1].FirstFace == faces.Count)
            objects.RemoveAt(objects.Count - 1);
        if (objects.Count == 0 || objects[^1].Name != name)
            objects.Add((name, faces.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPosition(double x, double y, double z) => positions.Add((x, y, z));

    /// <summary>Colours the position added last, in sRGB. If any colour is well past 1, all are taken to run to 255.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetColour(Vector3 colour) => SetAt(colours, positions.Count - 1, colour, new Vector3(float.NaN));

    /// <summary>The same, for as many of the last positions as there are colours.</summary>
    public void SetLastColours(List<Vector3> last)
    {
        int first = positions.Count - last.Count;
        CollectionsMarshal.SetCount(colours, Math.Min(colours.Count, first));
        foreach ((int index, Vector3 colour) in last.Index())
            SetAt(colours, first + index, colour, new Vector3(float.NaN));
    }

    /// <summary>Adds a position again in another colour, and returns the copy's index.</summary>
    public int CopyPosition(int position, Vector3 colour)
    {
        positions.Add(positions[position]);
        SetColour(colour);
        return positions.Count - 1;
    }

    /// <summary>The position must exist by the time of <see cref="Build"/>. A UV or normal that does not is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCorner(int position, int uv = None, int normal = None)
    {
        if (uv != None)
            SetAt(cornerUvs, cornerPositions.Count, uv, None);
        if (normal != None)
            SetAt(cornerNormals, cornerPositions.Count, normal, None);
        cornerPositions.Add(position);
    }

    /// <summary>Makes a polygon of the corners added since the last one. With fewer than three it is ignored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndFace(int material = 0) => faces.Add((cornerPositions.Count, material));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mesh Build()
    {
        (Vector3[] points, (double, double, double) offset) = Recentre();
        var corners = new List<int>(cornerPositions.Count);
        var materials = new List<int>(Materials.Count > 1 ? faces.Count : 0);
        var triangulator = new Triangulator(points);
        var starts = new List<(string, int)>();
        int start = 0, dropped = 0, face = 0;
        foreach ((int end, int material) in CollectionsMarshal.AsSpan(faces))
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            for (face++; starts.Count < objects.Count && objects[starts.Count].FirstFace < face;)
                starts.Add((objects[starts.Count].Name, corners.Count / 3));
            ReadOnlySpan<int> polygon = CollectionsMarshal.AsSpan(cornerPositions)[start..end];
            bool usable = true;
            foreach (int position in polygon)
                usable &= !float.IsNaN(points[position].X);
            if (usable)
                triangulator.Add(polygon, start, corners);
            while (Materials.Count > 1 && materials.Count < corners.Count / 3)
                materials.Add(material);
            (start, dropped) = (end, dropped + (usable ? 0 : 1));
        }

        if (corners.Count == 0)
            throw file.Fault(dropped > 0 ? "every face has a position that is not a number." : NoFaces);
        if (dropped > 0)
            file.Warn($"faces with a position that is not a number are left out: {dropped} of them.");
        for (int index = 0; index < points.Length; index++)
            points[index] = float.IsNaN(points[index].X) ? default : points[index];
        var mesh = new Mesh
        {
            Positions = points,
            Offset = offset,
            Triangles = IndicesAt(corners, cornerPositions, positions.Count),
            Colours = colours.Count == 0 ? null : FinishColours(),
            Uvs = Attribute(corners, cornerUvs, Uvs, "UVs", SafeUv),
            Normals = Attribute(corners, cornerNormals, Normals, "normals", Vectors.Unit),
            Materials = Materials,
            Objects = starts,
            TriangleMaterials = Materials.Count > 1 ? [.. materials] : null,
        };
        if (StrayVertices.WarningFor(mesh) is { } warning)
            file.Warn(warning);
        return mesh;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetAt<T>(List<T> list, int index, T value, T filler)
    {
        while (list.Count < index)
            list.Add(filler);
        list.Add(value);
    }

    /// <summary>Positions in floats, with NaN for those that are not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector3[] Points, (double X, double Y, double Z) Offset) Recentre()
    {
        (double X, double Y, double Z) min = (double.MaxValue, double.MaxValue, double.MaxValue), max = (-min.X, -min.Y, -min.Z);
        foreach (int position in CollectionsMarshal.AsSpan(cornerPositions))
        {
            (double x, double y, double z) = positions[position];
            if (!double.IsFinite(x + y + z))
                continue;
            min = (double.MinNative(min.X, x), double.MinNative(min.Y, y), double.MinNative(min.Z, z));
            max = (double.MaxNative(max.X, x), double.MaxNative(max.Y, y), double.MaxNative(max.Z, z));
        }

        double size = Math.Max(max.X - min.X, Math.Max(max.Y - min.Y, max.Z - min.Z));
        if (size is >= 0 and < 1e-30 or > 1e30)
            throw file.Fault(
                size > 1 ? "the model is more than 1e30 units across." : "the model has no size: all its vertices are at one point.");
        (double X, double Y, double Z) offset = (min.X / 2 + max.X / 2, min.Y / 2 + max.Y / 2, min.Z / 2 + max.Z / 2);
        if (Math.Abs(offset.X) + Math.Abs(offset.Y) + Math.Abs(offset.Z) < FarAway * size)
            offset = default;
        var points = new Vector3[positions.Count];
        for (int index = 0; index < points.Length; index++)
        {
            (double x, double y, double z) = positions[index];
            var point = new Vector3((float)(x - offset.X), (float)(y - offset.Y), (float)(z - offset.Z));
            points[index] = float.IsFinite(point.X + point.Y + point.Z) ? point : new Vector3(float.NaN);
        }

        return (points, offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3[] FinishColours()
    {
        float scale = 1;
        foreach (Vector3 colour in CollectionsMarshal.AsSpan(colours))
            scale = colour.X >= 2 || colour.Y >= 2 || colour.Z >= 2 ? 1f / 255 : scale;
        var finished = new Vector3[positions.Count];
        for (int index = 0; index < finished.Length; index++)
        {
            bool given = index < colours.Count && !float.IsNaN(colours[index].LengthSquared());
            finished[index] = given ? Vector3.Clamp(colours[index] * scale, Vector3.Zero, Vector3.One) : Vector3.One;
        }

        return finished;
    }

    /// <summary>Corners with no value share a zero after the last one.</summary>
    private CornerAttribute<T>? Attribute<T>(List<int> corners, List<int> indices, List<T> values, string name, Converter<T, T> clean)
        where T : struct
    {
        if (CollectionsMarshal.AsSpan(indices).ContainsAnyExceptInRange(None, values.Count - 1))
            file.Warn($"faces use {name} that the file does not have; those are left out.");
        if (indices.Count == 0 || values.Count == 0)
            return null;
        int[] picked = IndicesAt(corners, indices, values.Count);
        if (picked.Contains(values.Count))
            values.Add(default);
        return new CornerAttribute<T>(Array.ConvertAll(values.ToArray(), clean), picked);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] IndicesAt(List<int> corners, List<int> indices, int valueCount)
    {
        int[] picked = new int[corners.Count];
        for (int corner = 0; corner < picked.Length; corner++)
            picked[corner] = corners[corner] < indices.Count ? (int)Math.Min((uint)indices[corners[corner]], (uint)valueCount) : valueCount;
        return picked;
    }
}
