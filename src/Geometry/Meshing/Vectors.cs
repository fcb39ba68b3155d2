using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Meshing;

/// <summary>What <see cref="System.Numerics"/> lacks.</summary>
internal static class Vectors
{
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
