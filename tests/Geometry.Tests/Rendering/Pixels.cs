using System.Numerics;

namespace CaLang.Geometry.Tests.Rendering;

internal static class Pixels
{
    public static (int R, int G, int B, int A) At(this RgbaImage image, int x, int y)
    {
        int at = 4 * (y * image.Width + x);
        return (image.Pixels[at], image.Pixels[at + 1], image.Pixels[at + 2], image.Pixels[at + 3]);
    }

    /// <summary>The linear light of the middle pixel.</summary>
    public static Vector3 Light(this RgbaImage image) => image.LightAt(image.Width / 2, image.Height / 2);

    public static Vector3 LightAt(this RgbaImage image, int x, int y)
    {
        (int r, int g, int b, _) = image.At(x, y);
        return new Vector3((float)Srgb.ToLinear(r / 255.0), (float)Srgb.ToLinear(g / 255.0), (float)Srgb.ToLinear(b / 255.0));
    }

    public static void AssertNear(Vector3 expected, Vector3 actual, float tolerance = 0.015f) =>
        Assert.True(Vectors.Largest(Vector3.Abs(expected - actual)) <= tolerance, $"Expected {expected}, and found {actual}.");

    /// <summary>'r', 'g' or 'b' where that channel clearly leads, and '.' elsewhere.</summary>
    public static char HueAt(this RgbaImage image, int x, int y)
    {
        (int r, int g, int b, _) = image.At(x, y);
        return r > 40 + Math.Max(g, b) ? 'r' : g > 40 + Math.Max(r, b) ? 'g' : b > 40 + Math.Max(r, g) ? 'b' : '.';
    }

    public static List<(int X, int Y)> WithHue(this RgbaImage image, char hue) =>
        [.. Cells.In(new Int3(image.Width, image.Height, 1)).Select(at => (at.X, at.Y)).Where(at => image.HueAt(at.X, at.Y) == hue)];
}
