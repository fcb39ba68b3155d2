using System.Numerics;
using static ExampleTiles.Canvas;

namespace ExampleTiles;

/// <summary>The things that stand on the ground, seen from above in light from the south-west.</summary>
internal static class Props
{
    private static readonly Vector2 ToSun = Vector2.Normalize(new Vector2(-1, 0.6f));

    public static void Tree(this Canvas canvas, Vector2 centre, float radius, Vector3 colour) =>
        canvas.Crown(centre, radius, colour, angle => 0.93f + 0.07f * MathF.Sin(6 * angle + 40 * centre.X));

    public static void Pine(this Canvas canvas, Vector2 centre, float radius, Vector3 colour) =>
        canvas.Crown(centre, radius, colour, angle => 1.08f - 0.3f * MathF.Abs(MathF.Sin(3.5f * angle + 40 * centre.X)));

    /// <summary>The ridge of the roof runs along the longer side.</summary>
    public static void House(this Canvas canvas, Vector2 centre, Vector2 half, Vector3 roof)
    {
        Shape outline = Box(centre, half);
        Vector2 across = half.X > half.Y ? Vector2.UnitY : -Vector2.UnitX;
        canvas.Shadow(outline, 0.04f);
        canvas.Fill(Box(centre + 0.018f * ToSun, half), Colour(0xF4EBD8));
        canvas.Fill(outline, at => roof * float.Lerp(0.72f, 1.08f, Noise.Ramp(-0.008f, 0.008f, Vector2.Dot(at - centre, across))));
        canvas.Fill(Box(centre + half * new Vector2(0.45f, -0.45f), new Vector2(0.013f)), Colour(0x4A3A36));
    }

    private static void Crown(this Canvas canvas, Vector2 centre, float radius, Vector3 colour, Func<float, float> reachAt)
    {
        float Outline(Vector2 at) => Vector2.Distance(at, centre) - radius * reachAt(MathF.Atan2(at.Y - centre.Y, at.X - centre.X));
        canvas.Shadow(Outline, 0.035f);
        canvas.Fill(Outline, at =>
        {
            float light = 1 - Vector2.Distance(at, centre + 0.4f * radius * ToSun) / radius;
            return colour * (0.86f + 0.4f * light) + MathF.Max(0, light) * new Vector3(0.07f, 0.04f, 0);
        });
    }

    private static void Shadow(this Canvas canvas, Shape shape, float length) =>
        canvas.Fill(at => shape(at + length * ToSun), Colour(0x16301F), opacity: 0.45f, blur: 2);
}
