using System.Numerics;
using CaLang.Geometry.Images;

namespace CaLang.Geometry.Rendering;

/// <summary>Turns sRGB colours into light, and light into pixels.</summary>
internal static class Film
{
    private const int Steps = 4095;

    // Light below this is left as it is, so that a lit surface shows its own colour.
    private const float Shoulder = 0.8f;

    private static readonly float[] Decoded = Table(value => value <= 0.04045 ? value / 12.92 : Math.Pow((value + 0.055) / 1.055, 2.4));
    private static readonly float[] Encoded = Table(value => value <= 0.0031308 ? value * 12.92 : 1.055 * Math.Pow(value, 1 / 2.4) - 0.055);

    public static Vector3 ToLinear(Vector3 srgb) => LookUp(Decoded, srgb);

    /// <summary>Eases bright light towards 1 without changing its hue, so that snow keeps its shape.</summary>
    public static Vector3 Expose(Vector3 light)
    {
        const float Room = 1 - Shoulder;
        float peak = MathF.Max(light.X, MathF.Max(light.Y, light.Z));
        return peak <= Shoulder ? light : light * ((1 - Room * Room / (peak - Shoulder + Room)) / peak);
    }

    /// <summary>Stores linear light that has been multiplied by its opacity, which is W.</summary>
    public static void Store(Vector4 light, RgbaImage picture, int x, int y)
    {
        // An ordered dither hides the bands of the backdrop, and unlike noise it compresses well.
        float rounding = 0.125f + 0.5f * ((x ^ y) & 1) + 0.25f * (y & 1);
        Vector3 srgb = light.W > 0 ? LookUp(Encoded, light.AsVector3() / light.W) : Vector3.Zero;
        picture.Set(x, y, new Vector4(srgb, light.W), rounding);
    }

    private static Vector3 LookUp(float[] table, Vector3 values)
    {
        values = values * Steps + new Vector3(0.5f);
        return new Vector3(At(values.X), At(values.Y), At(values.Z));

        float At(float step) => table[Math.Clamp((int)step, 0, Steps)];
    }

    private static float[] Table(Func<double, double> curve) =>
        [.. Enumerable.Range(0, Steps + 1).Select(step => (float)curve((double)step / Steps))];
}
