using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Meshing;

/// <summary>A triangle and the walls that rise from its sides, ready to measure many points.</summary>
internal readonly struct Prism
{
    private readonly Vector3 a, b, c;

    // From a point's offset from a: the weights of b and c, and its height.
    private readonly Vector3 perX, perY, perZ;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Prism(Vector3 a, Vector3 b, Vector3 c)
    {
        (this.a, this.b, this.c) = (a, b, c);
        Vector3 normal = Vectors.Cross(b - a, c - a);
        float inverse = 1 / normal.LengthSquared();
        Vector3 toB = Vectors.Cross(c - a, normal) * inverse, toC = Vectors.Cross(normal, b - a) * inverse;
        Vector3 up = normal * MathF.Sqrt(inverse);
        (perX, perY, perZ) = (new(toB.X, toC.X, up.X), new(toB.Y, toC.Y, up.Y), new(toB.Z, toC.Z, up.Z));
    }

    /// <summary>The squared height of a point within the walls; infinity for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SquaredHeightOf(Vector3 point)
    {
        Vector3 from = point - a, local = perX * from.X + perY * from.Y + perZ * from.Z;
        return float.MinNative(float.MinNative(local.X, local.Y), 1 - local.X - local.Y) >= 0 ? local.Z * local.Z : float.PositiveInfinity;
    }

    /// <summary>The squared distance from the triangle to any point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SquaredTo(Vector3 point)
    {
        float height = SquaredHeightOf(point);
        return height < float.PositiveInfinity
            ? height
            : float.MinNative(SquaredToSide(a, b, point), float.MinNative(SquaredToSide(b, c, point), SquaredToSide(c, a, point)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SquaredToSide(Vector3 from, Vector3 to, Vector3 point)
    {
        Vector3 side = to - from, offset = point - from;
        return (offset - side * float.ClampNative(Vector3.Dot(offset, side) / (side.LengthSquared() + 1e-20f), 0, 1)).LengthSquared();
    }
}
