using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// Sends rays to find the light round points of a picture. Neighbouring points send their few rays in different directions,
/// repeating every <see cref="Period"/> points, so that the mean over any such square has seen every direction once and has no
/// noise (Keller and Heidrich, "Interleaved Sampling", 2001).
/// </summary>
internal sealed class LightProbe(MeshView scene, Daylight light, int sunRaysEach, int skyRaysEach)
{
    public const int Period = 5;

    private const int Places = Period * Period;

    // Farther things hide no sky, or the inside of a cave would be black.
    private const float SkyReach = 0.45f;

    // The sky that a point is taken to have when no rays are spent on it.
    private const float UsualSky = 0.7f;

    private static readonly Vector2[] MirrorRays = Spread.OverDisc(Places);

    private readonly Vector3[] sunRays = Array.ConvertAll(
        Spread.OverDisc(sunRaysEach * Places), disc => Vector3.Normalize(Spread.Around(light.Sun, new(Daylight.SunRadius * disc, 1))));

    private readonly Vector3[] skyRays = Array.ConvertAll(
        Spread.OverDisc(skyRaysEach * Places), disc => new Vector3(disc, MathF.Sqrt(1 - disc.LengthSquared())));

    /// <summary>The shares of the sun (X) and of the sky (Y) that the rays of grid point (x, y) find open.</summary>
    public Vector2 Openness(Vector3 origin, Vector3 normal, int x, int y)
    {
        int place = PlaceOf(x, y);
        float sunlit = 0, open = 0;
        for (int ray = place; ray < sunRays.Length; ray += Places)
            sunlit += Sunlight(origin, normal, sunRays[ray]);
        for (int ray = place; ray < skyRays.Length; ray += Places)
            open += scene.Passes(origin, Spread.Around(normal, skyRays[ray]), SkyReach);
        return new Vector2(sunlit * Places / sunRays.Length, open * Places / skyRays.Length);
    }

    /// <summary>What the ray of grid point (x, y) finds of <see cref="Surroundings.Mirrored"/>.</summary>
    public Vector4 Mirrored(in SurfacePoint point, Vector3 toEye, int x, int y)
    {
        Vector3 ray = Spread.Around(Daylight.MirrorDirection(point, toEye), Ggx.Scatter(MirrorRays[PlaceOf(x, y)], point.Roughness));

        // A bent normal can aim the ray into the surface.
        ray = Vector3.Dot(ray, point.Face) < 0 ? Vector3.Reflect(ray, point.Face) : ray;
        Vector4 seen = default;
        float passed = 0;
        while (scene.See(point.Above, ray, ref passed, out SurfacePoint other))
        {
            seen = Film.Over(seen, Glimpse(other, -ray));
            if (other.Opacity == 1)
                break;
        }

        // Dimming a glint keeps one lucky ray from leaving a speck.
        return new Vector4(seen.AsVector3() / MathF.Max(1, Vectors.Largest(seen.AsVector3()) / 2), seen.W);
    }

    /// <summary><see cref="Daylight.Shade"/> for a point that has no neighbours to share rays with: its shadows are hard.</summary>
    public Vector4 Glimpse(in SurfacePoint point, Vector3 toEye) =>
        light.Shade(point, new Surroundings(new Vector2(Sunlight(point.Above, point.Face, light.Sun), UsualSky)), toEye);

    // Multiplying scatters the places, so that a part of the square still sees all round.
    private static int PlaceOf(int x, int y) => (x % Period + y % Period * Period) * 7 % Places;

    private float Sunlight(Vector3 origin, Vector3 normal, Vector3 ray) =>
        Vector3.Dot(ray, normal) < -0.2f ? 0 : scene.Passes(origin, ray, float.MaxValue);
}
