using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>Connected triangles laid flat: three corners for each, in cells, as seen from outside with y down.</summary>
internal readonly record struct Patch(int[] Triangles, Vector2[] Corners);

/// <summary>A patch that is turned to fit the smallest rectangle, lying on its longer side.</summary>
internal sealed class Chart
{
    private const int TurnsTried = 8;

    /// <summary>Takes over the patch's arrays. The area and the outline are measured on the mesh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Chart(Patch patch, float area, float outline, bool keepAxes)
    {
        (Triangles, Corners, Area, Outline) = (patch.Triangles, patch.Corners, area, outline);
        float seen = AreaOf(Corners);

        // Slopes look smaller than they are, so the chart grows until its texels are as dense as any other's.
        Vector2 axis = BestAxis(keepAxes ? 1 : TurnsTried) * (!keepAxes && seen > Area / 4 ? MathF.Sqrt(Area / seen) : 1);
        (Vector2 min, Size) = Bounds(axis);
        for (int corner = 0; corner < Corners.Length; corner++)
            Corners[corner] = Along(axis, Corners[corner]) - min;
    }

    public int[] Triangles { get; }

    /// <summary>Three for each triangle: in cells from the chart's top left, as seen from outside.</summary>
    public Vector2[] Corners { get; }

    /// <summary>Its width and height, in cells.</summary>
    public Vector2 Size { get; }

    public float Area { get; }

    /// <summary>About the length of its border, in cells.</summary>
    public float Outline { get; }

    /// <summary>The triangles of its left end and those of its right. It must have at least two.</summary>
    public IEnumerable<Chart> Halves() => Enumerable.Range(0, Triangles.Length)
        .OrderBy(index => Corners[index * 3].X + Corners[index * 3 + 1].X + Corners[index * 3 + 2].X)
        .Chunk((Triangles.Length + 1) / 2)
        .Select(Part);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float AreaOf(Vector2[] corners)
    {
        float area = 0;
        for (int first = 0; first < corners.Length; first += 3)
            area += Vectors.Cross(corners[first + 2] - corners[first], corners[first + 1] - corners[first]) / 2;
        return area;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Along(Vector2 axis, Vector2 point) => new(Vector2.Dot(axis, point), Vectors.Cross(axis, point));

    private Chart Part(int[] indices)
    {
        Vector2[] corners = [.. indices.SelectMany(index => Corners[(index * 3)..(index * 3 + 3)])];
        var patch = new Patch(Array.ConvertAll(indices, index => Triangles[index]), corners);
        return new Chart(patch, AreaOf(corners), Outline / 2, keepAxes: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector2 BestAxis(int turns)
    {
        (Vector2 best, float least) = (Vector2.UnitX, float.PositiveInfinity);

        // Made things have their borders along the sides of their largest triangle, which comes first.
        for (int turn = turns > 1 ? -3 : 0; turn < turns; turn++)
        {
            (float sine, float cosine) = MathF.SinCos(turn * MathF.PI / 2 / turns);
            Vector2 axis = turn >= 0
                ? new Vector2(cosine, sine)
                : (Corners[-turn % 3] - Corners[-turn - 1]).AsVector3().UnitOr(Vector3.UnitX).AsVector2();
            Vector2 size = Bounds(axis).Size;
            if (size.X * size.Y < least)
                (best, least) = (size.Y > size.X ? new Vector2(-axis.Y, axis.X) : axis, size.X * size.Y);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector2 Min, Vector2 Size) Bounds(Vector2 axis)
    {
        Vector2 min = Along(axis, Corners[0]), max = min;
        foreach (Vector2 corner in Corners)
            (min, max) = (Vector2.MinNative(min, Along(axis, corner)), Vector2.MaxNative(max, Along(axis, corner)));
        return (min, max - min);
    }
}
