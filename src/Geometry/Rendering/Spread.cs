using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>Evenly spread directions, to send rays in or to take a mean over.</summary>
internal static class Spread
{
    /// <summary>Points of the unit disc (Vogel, "A Better Way to Construct the Sunflower Head", 1979).</summary>
    public static Vector2[] OverDisc(int count) => [.. Enumerable.Range(0, count).Select(index =>
    {
        (double sin, double cos) = double.SinCosPi(index * (3 - Math.Sqrt(5)));
        return MathF.Sqrt((index + 0.5f) / count) * new Vector2((float)cos, (float)sin);
    })];

    /// <summary>Turns +z to the axis (Duff and others, "Building an Orthonormal Basis, Revisited", 2017).</summary>
    public static Vector3 Around(Vector3 axis, Vector3 local)
    {
        float sign = MathF.CopySign(1, axis.Z), a = -1 / (sign + axis.Z), b = axis.X * axis.Y * a;
        return local.X * new Vector3(1 + sign * axis.X * axis.X * a, sign * b, -sign * axis.X)
            + local.Y * new Vector3(b, sign + axis.Y * axis.Y * a, -axis.Y)
            + local.Z * axis;
    }
}
