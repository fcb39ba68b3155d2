using System.Numerics;
using System.Runtime.CompilerServices;
using static CaLang.Runtime.Surveying.Directions;

namespace CaLang.Runtime.Surveying;

/// <summary>How much of some directions each probe cannot see, by a shadow map for each (Williams, 1978).</summary>
internal static class Shadows
{
    // Wide enough that the probes of a surface leave no texel empty, at any angle.
    private const float Texel = 1.5f;

    // Far enough out that a surface does not shade itself within a texel.
    private const float Lift = 2.2f;

    public static float[] OfSky(Shell shell, WorkContext context) => Hidden(Cap(Vector3.UnitY, lowest: 0, count: 48), shell, context);

    /// <summary>Nothing falls quite straight, so this looks within 10° of the direction.</summary>
    public static float[] From(Vector3 way, Shell shell, WorkContext context)
    {
        way /= MathF.Max(MathF.Abs(way.X), MathF.Max(MathF.Abs(way.Y), MathF.Abs(way.Z)));
        return Hidden(Cap(UnitOr(way, Vector3.UnitY), lowest: 0.985f, count: 16), shell, context);
    }

    private static float[] Hidden(Vector3[] ways, Shell shell, WorkContext context)
    {
        Probe[] probes = shell.Probes;
        if (probes.Length == 0)
            return [];
        (Vector3 low, Vector3 high) = (probes[0].Point, probes[0].Point);
        foreach (Probe probe in probes)
            (low, high) = (Vector3.Min(low, probe.Point), Vector3.Max(high, probe.Point));

        // Whole numbers add up alike in any order.
        var tallies = new List<int[]>();
        context.For(
            ways.Length,
            () =>
            {
                lock (tallies)
                {
                    tallies.Add(new int[probes.Length]);
                    return tallies[^1];
                }
            },
            (way, seen) => Look(ways[way], probes, (low + high) / 2, (high - low) / 2 + new Vector3(2 * Lift), seen));
        return [.. Enumerable.Range(0, probes.Length).Select(probe => 1 - Total(probe) / (256f * ways.Length))];

        int Total(int probe)
        {
            int total = 0;
            foreach (int[] seen in tallies)
                total += seen[probe];
            return total;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Look(Vector3 way, Probe[] probes, Vector3 centre, Vector3 reach, int[] seen)
    {
        (Vector3 across, Vector3 up) = Across(way);
        (across, up) = (across / Texel, up / Texel);
        (float halfWidth, float halfHeight) = (Dot(Vector3.Abs(across), reach), Dot(Vector3.Abs(up), reach));
        int width = (int)(2 * halfWidth) + 1;
        float[] nearest = new float[width * ((int)(2 * halfHeight) + 1)];
        Array.Fill(nearest, float.MinValue);
        foreach (ref readonly Probe probe in probes.AsSpan())
        {
            ref float top = ref nearest[TexelOf(probe.Point - centre)];
            top = MathF.Max(top, Dot(probe.Point, way));
        }

        for (int i = 0; i < probes.Length; i++)
        {
            // A direction fades in as the surface turns to face it, so that a curve shows no bands.
            float facing = Math.Clamp(0.5f + 5 * Dot(probes[i].Normal, way), 0, 1);
            Vector3 point = probes[i].Point + probes[i].Normal * Lift;
            if (facing > 0 && nearest[TexelOf(point - centre)] <= Dot(point, way) + 1)
                seen[i] += (int)(256 * facing);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int TexelOf(Vector3 offset) => (int)(Dot(offset, up) + halfHeight) * width + (int)(Dot(offset, across) + halfWidth);
    }
}
