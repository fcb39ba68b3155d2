using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// Reflection from tiny mirrors whose slopes spread as far as the square of the roughness, as in glTF (Walter and others,
/// "Microfacet Models for Refraction through Rough Surfaces", 2007). A share of reflected light is given as a pair: X is
/// multiplied by the surface's colour when seen face-on, and Y is added.
/// </summary>
internal static class Ggx
{
    private const int Steps = 16;
    private const float LeastCosine = 0.02f;

    private static readonly Vector2[] Totals = Tabulate();

    /// <summary>What goes to the eye of a distant light, where a white matt surface that faced the light would send 1.</summary>
    public static Vector2 OfLight(Vector3 normal, Vector3 toEye, Vector3 toLight, float slope)
    {
        float lit = Vector3.Dot(normal, toLight), facing = MathF.Max(LeastCosine, Vector3.Dot(normal, toEye));
        if (lit <= 0)
            return default;

        Vector3 half = (toEye + toLight).UnitOr(normal);
        float aligned = Vector3.Dot(normal, half), squared = slope * slope, falloff = 1 + aligned * aligned * (squared - 1);
        return Fresnel(Vector3.Dot(half, toEye)) * (squared / (falloff * falloff) * Visibility(lit, facing, squared) * lit);
    }

    /// <summary>What goes to the eye of an even light from all round (Karis, "Real Shading in Unreal Engine 4", 2013).</summary>
    public static Vector2 OfSurroundings(float facing, float roughness)
    {
        float column = Math.Clamp(facing, 0, 1) * Steps, row = Math.Clamp(roughness, 0, 1) * Steps;
        int left = Math.Min((int)column, Steps - 1), top = Math.Min((int)row, Steps - 1), at = top * (Steps + 1) + left;
        return Vector2.Lerp(
            Vector2.Lerp(Totals[at], Totals[at + 1], column - left),
            Vector2.Lerp(Totals[at + Steps + 1], Totals[at + Steps + 2], column - left),
            row - top);
    }

    /// <summary>
    /// The factor that restores the light which bounces more than once among the mirrors, given <see cref="OfSurroundings"/>
    /// (Turquin, "Practical Multiple Scattering Compensation for Microfacet Models", 2019).
    /// </summary>
    public static Vector3 Rebounds(Vector3 colour, Vector2 total) => Vector3.One + colour * (1 / (total.X + total.Y) - 1);

    /// <summary>Takes even points of the unit disc to the directions in which a ray that came straight down the z axis leaves.</summary>
    public static Vector3 Scatter(Vector2 disc, float roughness)
    {
        // Mirrors steeper than 45° would send it into the surface.
        float slope = roughness * roughness;
        Vector3 mirror = MirrorAt(disc / MathF.Sqrt(1 + slope * slope), slope);
        return 2 * mirror.Z * mirror - Vector3.UnitZ;
    }

    private static Vector3 MirrorAt(Vector2 disc, float slope) =>
        Vector3.Normalize(new Vector3(slope * disc, MathF.Sqrt(1 - disc.LengthSquared())));

    // Schlick, "An Inexpensive BRDF Model for Physically-based Rendering", 1994.
    private static Vector2 Fresnel(float cosine)
    {
        float grazing = Math.Clamp(1 - cosine, 0, 1), white = grazing * grazing * grazing * grazing * grazing;
        return new Vector2(1 - white, white);
    }

    // Heitz, "Understanding the Masking-Shadowing Function in Microfacet-Based BRDFs", 2014.
    private static float Visibility(float lit, float facing, float slopeSquared) => 0.5f / (
        lit * MathF.Sqrt(slopeSquared + (1 - slopeSquared) * facing * facing)
        + facing * MathF.Sqrt(slopeSquared + (1 - slopeSquared) * lit * lit));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2[] Tabulate()
    {
        Vector2[] discs = Spread.OverDisc(512), totals = new Vector2[(Steps + 1) * (Steps + 1)];
        for (int at = 0; at < totals.Length; at++)
        {
            float facing = MathF.Max(LeastCosine, (float)(at % (Steps + 1)) / Steps), roughness = (float)(at / (Steps + 1)) / Steps;
            float slope = roughness * roughness;
            Vector3 toEye = new(MathF.Sqrt(1 - facing * facing), 0, facing);
            foreach (Vector2 disc in discs)
            {
                Vector3 mirror = MirrorAt(disc, slope);
                float cosine = Vector3.Dot(mirror, toEye), lit = 2 * cosine * mirror.Z - facing;
                if (lit > 0)
                    totals[at] += Fresnel(cosine) * (4 * Visibility(lit, facing, slope * slope) * lit * cosine / mirror.Z / discs.Length);
            }
        }

        return totals;
    }
}
