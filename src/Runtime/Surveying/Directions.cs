using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Surveying;

/// <summary>Arithmetic on directions. The library's own dot products and sines round differently from one machine to another.</summary>
internal static class Directions
{
    public static Int3[] Faces { get; } = [new(0, -1, 0), new(0, 1, 0), new(-1, 0, 0), new(1, 0, 0), new(0, 0, -1), new(0, 0, 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Dot(Vector3 a, Vector3 b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 UnitOr(Vector3 way, Vector3 otherwise) =>
        Dot(way, way) is > 1e-4f and var squared ? way * (1 / MathF.Sqrt(squared)) : otherwise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 PointOf(Int3 cell) => new(cell.X, cell.Y, cell.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 Floor(Vector3 point) => new((int)MathF.Floor(point.X), (int)MathF.Floor(point.Y), (int)MathF.Floor(point.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 CellAt(Vector3 point) => Floor(point + new Vector3(0.5f));

    /// <summary>Two unit vectors at right angles to a third, and to each other.</summary>
    public static (Vector3 Level, Vector3 Rising) Across(Vector3 way)
    {
        Vector3 a = UnitOr(new Vector3(way.Z, 0, -way.X), UnitOr(Vector3.UnitX - way * way.X, Vector3.UnitX));
        return (a, new Vector3(way.Y * a.Z - way.Z * a.Y, way.Z * a.X - way.X * a.Z, way.X * a.Y - way.Y * a.X));
    }

    /// <summary>Directions spread evenly, on a Fibonacci spiral, over the cap round an axis that reaches down to a cosine.</summary>
    public static Vector3[] Cap(Vector3 axis, float lowest, int count)
    {
        const float GoldenCos = -0.7373689f, GoldenSin = 0.6754903f;
        (Vector3 a, Vector3 b) = Across(axis);
        var ways = new Vector3[count];
        for (int i = 0; i < count; i++, (a, b) = (a * GoldenCos + b * GoldenSin, b * GoldenCos - a * GoldenSin))
        {
            float height = 1 - (1 - lowest) * (i + 0.5f) / count;
            ways[i] = axis * height + a * MathF.Sqrt(1 - height * height);
        }

        return ways;
    }
}
