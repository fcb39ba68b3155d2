using System.Collections.Immutable;
using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry;

/// <summary>A triangle mesh in its file's own axes and units: what readers give and writers take.</summary>
internal sealed record Mesh
{
    /// <summary>Relative to <see cref="Offset"/>.</summary>
    public required Vector3[] Positions { get; init; }

    /// <summary>Three indices into <see cref="Positions"/> for each triangle, anticlockwise from outside.</summary>
    public required int[] Triangles { get; init; }

    /// <summary>Added to every position. It keeps the detail of a model that lies far from its origin.</summary>
    public (double X, double Y, double Z) Offset { get; init; }

    /// <summary>What the file says of the length of a unit, and of its axes.</summary>
    public ModelUnit Unit { get; init; } = ModelUnit.Metre;

    /// <summary>sRGB from 0 to 1, one for each position. They multiply the material's colour.</summary>
    public Vector3[]? Colours { get; init; }

    /// <summary>Unit length, or zero where the file gave none.</summary>
    public CornerAttribute<Vector3>? Normals { get; init; }

    /// <summary>(0, 0) is the top left of a texture, as in glTF.</summary>
    public CornerAttribute<Vector2>? Uvs { get; init; }

    /// <summary>For the slots in which some material's map does not follow <see cref="Uvs"/>.</summary>
    public IReadOnlyDictionary<Slot, CornerAttribute<Vector2>> OtherUvs { get; init; } =
        ImmutableDictionary<Slot, CornerAttribute<Vector2>>.Empty;

    public IReadOnlyList<Material> Materials { get; init; } = [];

    /// <summary>An index into <see cref="Materials"/> for each triangle. Null means the first material, if there is one.</summary>
    public int[]? TriangleMaterials { get; init; }

    /// <summary>Named runs of triangles, in order. Triangles before the first belong to no object.</summary>
    public IReadOnlyList<(string Name, int FirstTriangle)> Objects { get; init; } = [];

    public int TriangleCount => Triangles.Length / 3;

    /// <summary>Where the maps of a slot are read. Each map's own set and transform are already part of them.</summary>
    public CornerAttribute<Vector2>? UvsOf(Slot slot) => OtherUvs.GetValueOrDefault(slot) ?? Uvs;
}

/// <summary>A value at each triangle corner. It has its own indices, so that seams do not split positions.</summary>
/// <param name="Values">The distinct values.</param>
/// <param name="Indices">One for each entry of <see cref="Mesh.Triangles"/>; may be that same array.</param>
internal sealed record CornerAttribute<T>(T[] Values, int[] Indices)
{
    public T this[int corner] => Values[Indices[corner]];
}

internal static class CornerAttribute
{
    /// <summary>Gives equal values one index, in the order in which they first come.</summary>
    public static CornerAttribute<T> Of<T>(IEnumerable<T> corners) where T : notnull
    {
        var distinct = new OrderedDictionary<T, bool>();
        var indices = new List<int>();
        foreach (T value in corners)
        {
            distinct.TryAdd(value, true, out int index);
            indices.Add(index);
        }

        return new([.. distinct.Keys], [.. indices]);
    }
}
