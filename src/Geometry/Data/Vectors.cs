using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry;

/// <summary>What <see cref="System.Numerics"/> lacks.</summary>
internal static class Vectors
{
    // Cells are made with these, so their rounding is promised. The framework's own fuses products where the processor can.

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Cross(Vector3 a, Vector3 b) =>
        Vector3.Shuffle(a, 1, 2, 0) * Vector3.Shuffle(b, 2, 0, 1) - Vector3.Shuffle(a, 2, 0, 1) * Vector3.Shuffle(b, 1, 2, 0);

    /// <summary>Scaled to length 1, or zero if it has no direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Unit(Vector3 vector)
    {
        float squared = vector.LengthSquared();
        return squared is > 1e-30f and < float.PositiveInfinity ? vector * (1 / MathF.Sqrt(squared)) : Vector3.Zero;
    }

    /// <summary>A unit vector perpendicular to a unit vector.</summary>
    public static Vector3 Across(Vector3 unit) => Unit(Cross(unit, MathF.Abs(unit.X) < 0.6f ? Vector3.UnitX : Vector3.UnitY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Vector3 vector) => float.MaxNative(vector.X, float.MaxNative(vector.Y, vector.Z));

    /// <summary>How wide a cell is along a unit direction: from 1 along an axis to √3 along a diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float CellWidth(Vector3 unit) => Vector3.Dot(Vector3.Abs(unit), Vector3.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 ToVector(this Int3 cell) => new(cell.X, cell.Y, cell.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Centre(this Int3 cell) => cell.ToVector() + new Vector3(0.5f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 CellOf(Vector3 point)
    {
        point = Vector3.Round(point, MidpointRounding.ToNegativeInfinity);
        return new Int3(
            float.ConvertToIntegerNative<int>(point.X),
            float.ConvertToIntegerNative<int>(point.Y),
            float.ConvertToIntegerNative<int>(point.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Floor(float value) => float.ConvertToIntegerNative<int>(MathF.Floor(value));

    // These are for the surfaces that are written out.

    /// <summary>The vector at unit length, or <paramref name="otherwise"/> if it has no direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 UnitOr(this Vector3 vector, Vector3 otherwise)
    {
        float squared = vector.LengthSquared();
        return squared is > 1e-36f and < float.MaxValue ? vector / MathF.Sqrt(squared) : otherwise;
    }

    /// <summary>The normal of a triangle, as long as twice its area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 AreaNormal(Vector3 a, Vector3 b, Vector3 c) => Vector3.Cross(b - a, c - a);

    /// <summary>The same, for the triangle that starts at this entry of <paramref name="triangles"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 AreaNormal(Vector3[] positions, int[] triangles, int first) =>
        AreaNormal(positions[triangles[first]], positions[triangles[first + 1]], positions[triangles[first + 2]]);

    /// <summary>A unit vector at right angles to a unit vector; an axis, if that is one.</summary>
    public static Vector3 Perpendicular(Vector3 unit) =>
        Vector3.Normalize(Vector3.Cross(MathF.Abs(unit.Y) < 0.9f ? Vector3.UnitY : Vector3.UnitZ, unit));

    /// <summary>Twice the signed area of the triangle that two vectors span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Cross(Vector2 a, Vector2 b) => a.X * b.Y - a.Y * b.X;
}
