using System.Numerics;
using CaLang.Geometry;

namespace ExampleTiles;

/// <summary>The signed distance from a point to a shape's outline: negative inside.</summary>
internal delegate float Shape(Vector2 at);

/// <summary>One tile's pixels. Points run from (0, 0) in the north-west to (1, 1), and colours are sRGB.</summary>
internal sealed class Canvas
{
    public const int Side = 48;

    // Fewer levels make the sheet a good deal smaller, and do not show.
    private const float Levels = 51;

    private readonly Vector3[] pixels = new Vector3[Side * Side];

    public static Vector3 Colour(int hex) => new Vector3(hex >> 16, (hex >> 8) & 255, hex & 255) / 255;

    public static Shape Disc(Vector2 centre, float radius) => at => Vector2.Distance(at, centre) - radius;

    public static Shape Box(Vector2 centre, Vector2 half) => at =>
    {
        Vector2 beyond = Vector2.Abs(at - centre) - half;
        return Vector2.Max(beyond, Vector2.Zero).Length() + MathF.Min(0, MathF.Max(beyond.X, beyond.Y));
    };

    public static float FromBorder(Vector2 at) => 0.5f - MathF.Max(MathF.Abs(at.X - 0.5f), MathF.Abs(at.Y - 0.5f));

    public void Fill(Shape shape, Vector3 colour, float opacity = 1, float blur = 1) => Fill(shape, _ => colour, opacity, blur);

    /// <summary>The outline fades over <paramref name="blur"/> pixels.</summary>
    public void Fill(Shape shape, Func<Vector2, Vector3> colour, float opacity = 1, float blur = 1)
    {
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            Vector2 at = new Vector2(pixel % Side + 0.5f, pixel / Side + 0.5f) / Side;
            if (Math.Clamp(0.5f - shape(at) * Side / blur, 0, 1) is > 0 and var covered)
                pixels[pixel] = Vector3.Lerp(pixels[pixel], colour(at), covered * opacity);
        }
    }

    public void CopyTo(RgbaImage image, int left, int top)
    {
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            Vector3 colour = Vector3.Round(Vector3.Clamp(pixels[pixel], Vector3.Zero, Vector3.One) * Levels) / Levels;
            image.Set(left + pixel % Side, top + pixel / Side, new Vector4(colour, 1));
        }
    }
}
