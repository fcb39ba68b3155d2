using System.Numerics;

namespace CaLang.Geometry;

/// <summary>The curve of IEC 61966-2-1, between sRGB values and linear light, both from 0 to 1.</summary>
internal static class Srgb
{
    public static double ToLinear(double srgb) => srgb <= 0.04045 ? srgb / 12.92 : Math.Pow((srgb + 0.055) / 1.055, 2.4);

    /// <summary>Light that is out of range, or not a number, becomes black or white.</summary>
    public static float FromLinear(double light) =>
        light >= 1 ? 1 : light > 0.0031308f ? (float)(1.055 * Math.Pow(light, 1 / 2.4) - 0.055) : light > 0 ? 12.92f * (float)light : 0;

    public static Vector3 FromLinear(Vector3 light) => new(FromLinear(light.X), FromLinear(light.Y), FromLinear(light.Z));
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
