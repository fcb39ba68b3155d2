using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>Turns light into pixels.</summary>
internal static class Film
{
    // Light below this is left as it is, so that a lit surface shows its own colour.
    private const float Shoulder = 0.8f;

    /// <summary>Eases bright light towards 1 without changing its hue, so that snow keeps its shape.</summary>
    public static Vector3 Expose(Vector3 light)
    {
        const float Room = 1 - Shoulder;
        float peak = MathF.Max(light.X, MathF.Max(light.Y, light.Z));
        return peak <= Shoulder ? light : light * ((1 - Room * Room / (peak - Shoulder + Room)) / peak);
    }

    /// <summary>Pales light that is brighter than white. Without this, exposing would leave a glint on gold as a flat patch.</summary>
    public static Vector3 Burn(Vector3 light) =>
        Vectors.Largest(light) is > 1 and var peak ? Vector3.Lerp(light, new Vector3(peak), (peak - 1) / (peak + 2)) : light;

    /// <summary>One light before another, each multiplied by its opacity, which is W.</summary>
    public static Vector4 Over(Vector4 front, Vector4 back) => front + (1 - front.W) * back;

    /// <summary>Stores linear light that has been multiplied by its opacity, which is W.</summary>
    public static void Store(Vector4 light, RgbaImage picture, int x, int y)
    {
        // An ordered dither hides the bands of the backdrop, and unlike noise it compresses well.
        float rounding = 0.125f + 0.5f * ((x ^ y) & 1) + 0.25f * (y & 1);
        Vector3 srgb = light.W > 0 ? SrgbTable.FromLinear(light.AsVector3() / light.W) : Vector3.Zero;
        picture.Set(x, y, new Vector4(srgb, light.W), rounding);
    }
}
