using System.Numerics;
using System.Runtime.CompilerServices;
using static CaLang.Runtime.Surveying.Directions;

namespace CaLang.Runtime.Surveying;

/// <summary>
/// <c>edge</c> and <c>cavity</c>. From each probe it walks over the surface in eight directions, and notes how far the way has turned
/// down or up. A walk never passes through a wall, so what lies behind one has no say.
/// </summary>
internal static class Bends
{
    // Walks keep this far out, where distances are smooth and a sharp edge is a short curve.
    private const float Height = 0.8f;
    private const float LongestStep = 2;

    // Cancelling is heard between runs of probes.
    private const int StepsInRun = 1 << 14;

    // Less than this is the rounding of distances.
    private const float Flat = 0.03f;

    public static (float[] Convex, float[] Concave) Of(Shell shell, float radius, WorkContext context)
    {
        (float[] convex, float[] concave) = (new float[shell.Probes.Length], new float[shell.Probes.Length]);
        int steps = Math.Max(3, (int)MathF.Ceiling(radius / LongestStep));
        context.ForRuns(convex.Length, (first, end) =>
        {
            for (int i = first; i < end; i++)
                (convex[i], concave[i]) = Around(shell.Probes[i], shell, steps, radius / steps);
        }, length: Math.Max(1, StepsInRun / steps));
        return (convex, concave);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Convex, float Concave) Around(Probe probe, Shell shell, int steps, float stride)
    {
        (Vector3 a, Vector3 b) = Across(probe.Normal);
        Vector2 most = default;
        foreach (Vector3 way in (ReadOnlySpan<Vector3>)[a, b, (a + b) * 0.70710678f, (a - b) * 0.70710678f])
            most = Vector2.Max(most, Walk(probe, way, shell, steps, stride) + Walk(probe, -way, shell, steps, stride));
        most = (most - new Vector2(Flat)) / (1 - Flat);
        return (most.X, most.Y);
    }

    /// <summary>The mean turn downwards and upwards, in right angles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2 Walk(Probe from, Vector3 way, Shell shell, int steps, float stride)
    {
        (Vector3 point, Vector3 normal, float turn, Vector2 total) = (from.Point + from.Normal * Height, from.Normal, 0, default);
        for (int step = 0; step < steps && shell.TrySample(point += way * stride, out float distance, out Vector3 slope); step++)
        {
            Vector3 next = UnitOr(slope, -way);
            float sine = Dot(next, way), squared = sine * sine;

            // Near enough to the arcsine. From its height a walk meets a hollow early and an edge late, so a hollow counts later.
            float before = turn;
            turn += sine * (0.6366f + 0.3634f * squared * squared * squared);
            total += new Vector2(Math.Clamp(turn, 0, 1), Math.Clamp(-0.3f * turn - 0.7f * before, 0, 1));
            point -= next * (distance - Height);
            way = UnitOr(way - next * sine, sine < 0 ? normal : -normal);
            normal = next;
        }

        return total / steps;
    }
}
