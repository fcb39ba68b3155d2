using System.Numerics;
using CaLang.Geometry;

namespace ExampleTiles;

/// <summary>A height map: a range of mountains along the north and west, and a plain that sinks to a lake.</summary>
internal static class Valley
{
    private const int Side = 64;
    private const float LakeLevel = 0.06f;

    public static GreyImage Build()
    {
        float[] heights = [.. Enumerable.Range(0, Side * Side).Select(pixel => HeightAt(new Vector2(pixel % Side, pixel / Side) / Side))];
        float highest = heights.Max();
        return new GreyImage(
            Side, Side, Array.ConvertAll(heights, height => (ushort)(MathF.Max(LakeLevel, height / highest) * ushort.MaxValue)));
    }

    private static float HeightAt(Vector2 at)
    {
        Vector2 bent = at + 0.07f * new Vector2(Noise.Cloudy(new Vector3(4 * at, 3)), Noise.Cloudy(new Vector3(4 * at, 8)));
        float mountains = Hill(0.22f, 0.2f, 0.2f) + 0.8f * Hill(0.6f, 0.12f, 0.16f)
            + 0.55f * Hill(0.1f, 0.6f, 0.15f) + 0.35f * Hill(0.92f, 0.2f, 0.13f);
        float ridges = 1 - MathF.Abs(Noise.Smooth(new Vector3(8 * bent, 1))) - 0.5f * MathF.Abs(Noise.Smooth(new Vector3(15 * bent, 5)));
        float plain = 0.19f + 0.06f * Noise.Smooth(new Vector3(5 * at, 2));
        return plain + mountains * (0.5f + 0.5f * ridges) - 0.24f * Hill(0.66f, 0.62f, 0.12f) - 0.2f * Hill(0.86f, 0.74f, 0.1f);

        float Hill(float x, float y, float radius) => MathF.Exp(-Vector2.DistanceSquared(bent, new Vector2(x, y)) / (radius * radius));
    }
}
