using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// A warm sun over the camera's left shoulder, and a cool sky. Neighbouring points of a picture send their few rays in
/// different directions, repeating every <see cref="Period"/> points, so that the mean over any such square has seen
/// every direction once and has no noise (Keller and Heidrich, "Interleaved Sampling", 2001).
/// </summary>
internal sealed class Daylight
{
    public const int Period = 5;

    private const int Places = Period * Period;
    private const float SunRadius = 0.11f;

    // Farther things hide no sky, or the inside of a cave would be black.
    private const float SkyReach = 0.45f;

    private static readonly Vector3 SunColour = new(1.5f, 1.38f, 1.18f);
    private static readonly Vector3 SkyColour = new(0.47f, 0.53f, 0.63f);
    private static readonly Vector3 FloorColour = new(0.21f, 0.2f, 0.19f);
    private static readonly Vector3 FillColour = new(0.19f, 0.19f, 0.19f);
    private static readonly Vector3 RimColour = new(0.34f, 0.4f, 0.5f);

    private readonly TriangleTree tree;
    private readonly Vector3 sun, rim;
    private readonly Vector3[] sunRays, skyRays;

    public Daylight(TriangleTree tree, Camera camera, int sunRaysEach, int skyRaysEach)
    {
        this.tree = tree;
        sun = camera.Bearing(-0.8f, 0.86f, 0.46f);
        rim = camera.Bearing(0.85f, 0.25f, -0.45f);
        sunRays = Spiral(sunRaysEach, disc => Vector3.Normalize(Around(sun, new Vector3(SunRadius * disc, 1))));
        skyRays = Spiral(skyRaysEach, disc => new Vector3(disc, MathF.Sqrt(1 - disc.LengthSquared())));
    }

    /// <summary>The shares of the sun (X) and of the sky (Y) that the rays of grid point (x, y) find open.</summary>
    public Vector2 Openness(Vector3 origin, Vector3 normal, int x, int y)
    {
        // Multiplying scatters the places, so that a part of the square still sees all round.
        int place = (x % Period + y % Period * Period) * 7 % Places, sunlit = 0, open = 0;
        for (int ray = place; ray < sunRays.Length; ray += Places)
            sunlit += Vector3.Dot(sunRays[ray], normal) < -0.2f || tree.IsBlocked(origin, sunRays[ray], float.MaxValue) ? 0 : Places;
        for (int ray = place; ray < skyRays.Length; ray += Places)
            open += tree.IsBlocked(origin, Around(normal, skyRays[ray]), SkyReach) ? 0 : Places;
        return new Vector2((float)sunlit / sunRays.Length, (float)open / skyRays.Length);
    }

    /// <summary>The light that leaves a point along <paramref name="toEye"/>.</summary>
    public Vector3 Shade(in SurfacePoint point, Vector2 openness, Vector3 toEye)
    {
        Vector3 normal = point.Normal;
        float facing = Math.Clamp(Vector3.Dot(normal, toEye), 0, 1), grazing = 1 - facing;
        Vector3 direct = SunColour * (openness.X * MathF.Max(0, Vector3.Dot(normal, sun)));
        Vector3 sky = Vector3.Lerp(FloorColour, SkyColour, 0.5f + 0.5f * normal.Y)
            + RimColour * MathF.Max(0, Vector3.Dot(normal, rim)) + FillColour * facing * facing;

        // No real surface is as white as a white pixel, and one that was would show no shape.
        float peak = MathF.Max(point.Albedo.X, MathF.Max(point.Albedo.Y, point.Albedo.Z));
        Vector3 albedo = point.Albedo / (1 + peak);

        // Light that bounces in a hollow takes the hollow's colour again: a geometric series.
        float open = 0.06f + 0.94f * openness.Y;
        Vector3 ambient = sky * open / (Vector3.One - 0.7f * (1 - open) * albedo);

        float gloss = MathF.Max(0, Vector3.Dot(normal, Vector3.Normalize(sun + toEye)));
        for (int squaring = 0; squaring < 5; squaring++)
            gloss *= gloss;
        float sheen = 0.012f + 0.1f * grazing * grazing * grazing * grazing;
        Vector3 highlight = (1 - peak) * gloss * (0.3f * albedo + (0.4f * albedo + new Vector3(0.05f)) * gloss * gloss);
        return albedo * (direct + ambient) + highlight * direct + sheen * openness.Y * sky;
    }

    // Vogel's sunflower spiral: evenly spread points of the unit disc.
    private static Vector3[] Spiral(int raysEach, Func<Vector2, Vector3> lift) => [.. Enumerable.Range(0, raysEach * Places).Select(index =>
    {
        (double sin, double cos) = double.SinCosPi(index * (3 - Math.Sqrt(5)));
        return lift(MathF.Sqrt((index + 0.5f) / (raysEach * Places)) * new Vector2((float)cos, (float)sin));
    })];

    // Turns +z to the axis (Duff and others, "Building an Orthonormal Basis, Revisited", 2017).
    private static Vector3 Around(Vector3 axis, Vector3 local)
    {
        float sign = MathF.CopySign(1, axis.Z), a = -1 / (sign + axis.Z), b = axis.X * axis.Y * a;
        return local.X * new Vector3(1 + sign * axis.X * axis.X * a, sign * b, -sign * axis.X)
            + local.Y * new Vector3(b, sign + axis.Y * axis.Y * a, -axis.Y)
            + local.Z * axis;
    }
}
