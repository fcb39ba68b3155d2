using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry;

/// <summary>The curve of IEC 61966-2-1, between sRGB values and linear light, both from 0 to 1.</summary>
internal static class Srgb
{
    public static double ToLinear(double srgb) => srgb <= 0.04045 ? srgb / 12.92 : Math.Pow((srgb + 0.055) / 1.055, 2.4);

    /// <summary>Light that is out of range, or not a number, becomes black or white.</summary>
    public static float FromLinear(double light) =>
        light >= 1 ? 1 : light > 0.0031308f ? (float)(1.055 * Math.Pow(light, 1 / 2.4) - 0.055) : light > 0 ? 12.92f * (float)light : 0;

    public static Vector3 FromLinear(Vector3 light) => new(FromLinear(light.X), FromLinear(light.Y), FromLinear(light.Z));

    /// <summary>Multiplies the light of two sRGB colours. White leaves the other as it is, to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Multiply(Vector3 a, Vector3 b)
    {
        // Above its straight foot the curve is a power of a line, and the powers cancel.
        Vector3 lift = new(0.055f), foot = new(0.04045f), product = (a + lift) * (b + lift) * (1 / 1.055f) - lift;
        if (Vector3.LessThanAny(product, foot))
        {
            product = Vector3.ConditionalSelect(
                Vector3.LessThan(product, foot), 12.92f * SrgbTable.ToLinear(a) * SrgbTable.ToLinear(b), product);
        }

        return Vector3.ConditionalSelect(Vector3.Equals(Vector3.MaxNative(a, b), Vector3.One), a * b, product);
    }
}

/// <summary>The same curve in 4,096 steps, for work on every pixel or vertex.</summary>
internal static class SrgbTable
{
    private const int Steps = 4095;

    private static readonly float[] Decoded = Tabulate(srgb => (float)Srgb.ToLinear(srgb));
    private static readonly float[] Encoded = Tabulate(Srgb.FromLinear);

    public static Vector3 ToLinear(Vector3 srgb) => LookUp(Decoded, srgb);

    public static Vector3 FromLinear(Vector3 light) => LookUp(Encoded, light);

    private static Vector3 LookUp(float[] table, Vector3 values)
    {
        values = values * Steps + new Vector3(0.5f);
        return new Vector3(At(values.X), At(values.Y), At(values.Z));

        float At(float step) => table[Math.Clamp((int)step, 0, Steps)];
    }

    private static float[] Tabulate(Func<double, float> curve) =>
        [.. Enumerable.Range(0, Steps + 1).Select(step => curve((double)step / Steps))];
}
