using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// The summed squared distance to a patch of planes, weighted by area: xᵀAx + 2bᵀx + c (Garland and Heckbert, "Surface
/// Simplification Using Quadric Error Metrics", 1997). x is measured from the quadric's own vertex, so floats suffice.
/// </summary>
internal struct Quadric
{
    // A little of the distance to the vertex itself keeps A invertible, and triangles on flat ground well shaped.
    private const float Stiffness = 2e-5f;

    private float xx, yy, zz, xy, yz, zx, bx, by, bz, c;

    /// <summary>In proportion to the patch's area.</summary>
    public readonly float Weight => xx + yy + zz;

    /// <summary>Adds a triangle that passes through the vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTriangle(Vector3 areaNormal)
    {
        float area = areaNormal.Length() + 1e-9f, stiffness = area * Stiffness;
        Vector3 unit = areaNormal / area;
        xx += unit.X * areaNormal.X + stiffness;
        yy += unit.Y * areaNormal.Y + stiffness;
        zz += unit.Z * areaNormal.Z + stiffness;
        xy += unit.X * areaNormal.Y;
        yz += unit.Y * areaNormal.Z;
        zx += unit.Z * areaNormal.X;
    }

    /// <summary>Adds another quadric, whose vertex lies at <paramref name="offset"/> from this one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Quadric other, Vector3 offset)
    {
        other.MoveVertex(-offset);
        xx += other.xx;
        yy += other.yy;
        zz += other.zz;
        xy += other.xy;
        yz += other.yz;
        zx += other.zx;
        bx += other.bx;
        by += other.by;
        bz += other.bz;
        c += other.c;
    }

    /// <summary>Measures from a new place, with the planes staying where they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveVertex(Vector3 step)
    {
        c = ErrorAt(step);
        bx += xx * step.X + xy * step.Y + zx * step.Z;
        by += xy * step.X + yy * step.Y + yz * step.Z;
        bz += zx * step.X + yz * step.Y + zz * step.Z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float ErrorAt(Vector3 at) => Curve(at.X, at.Y, at.Z) + 2 * Slope(at.X, at.Y, at.Z) + c;

    /// <summary>The least summed error on the edge from one vertex to another, and how far along the edge it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float LeastOnEdge(in Quadric from, in Quadric to, Vector3 edge, out float along)
    {
        float x = edge.X, y = edge.Y, z = edge.Z;
        float toCurve = to.Curve(x, y, z), toSlope = to.Slope(x, y, z);
        float curve = from.Curve(x, y, z) + toCurve, fall = toCurve - toSlope - from.Slope(x, y, z);
        along = float.ClampNative(fall / (curve + 1e-20f), 0, 1);
        return (curve * along - 2 * fall) * along + toCurve - 2 * toSlope + from.c + to.c;
    }

    /// <summary>
    /// How well the planes face along a normal or against it: from 0 to the normal's squared length times <see cref="Weight"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Facing(Vector3 normal) => Curve(normal.X, normal.Y, normal.Z);

    /// <summary>The point of least error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector3 Least()
    {
        double a = xx, d = yy, f = zz, b = xy, e = yz, g = zx;
        double m00 = d * f - e * e, m01 = g * e - b * f, m02 = b * e - g * d, m11 = a * f - g * g, m12 = b * g - a * e, m22 = a * d - b * b;
        double scale = -1 / (a * m00 + b * m01 + g * m02);
        return new Vector3(
            (float)((m00 * bx + m01 * by + m02 * bz) * scale),
            (float)((m01 * bx + m11 * by + m12 * bz) * scale),
            (float)((m02 * bx + m12 * by + m22 * bz) * scale));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly float Curve(float x, float y, float z) =>
        xx * (x * x) + yy * (y * y) + zz * (z * z) + 2 * (xy * (x * y) + yz * (y * z) + zx * (z * x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly float Slope(float x, float y, float z) => bx * x + by * y + bz * z;
}
