using System.Numerics;

namespace ExampleModels;

/// <summary>Value noise, from −1 to 1.</summary>
internal static class Noise
{
    public static float Hash(int x, int y = 0, int z = 0)
    {
        uint bits = (uint)(x * 374_761_393 + y * 668_265_263 + z * 1_274_126_177);
        bits = (bits ^ (bits >> 15)) * 0x2C1B3C6D;
        bits = (bits ^ (bits >> 13)) * 0x297A2D39;
        return (int)(bits ^ (bits >> 16)) / (float)int.MaxValue;
    }

    public static float Smooth(Vector3 point)
    {
        (int x, int y, int z) = ((int)MathF.Floor(point.X), (int)MathF.Floor(point.Y), (int)MathF.Floor(point.Z));
        Vector3 weight = point - new Vector3(x, y, z);
        weight *= weight * (new Vector3(3) - 2 * weight);
        return float.Lerp(Layer(z), Layer(z + 1), weight.Z);

        float Layer(int depth) => float.Lerp(Row(y, depth), Row(y + 1, depth), weight.Y);
        float Row(int height, int depth) => float.Lerp(Hash(x, height, depth), Hash(x + 1, height, depth), weight.X);
    }

    /// <summary>Four octaves.</summary>
    public static float Cloudy(Vector3 point) =>
        (8 * Smooth(point) + 5 * Smooth(2.1f * point) + 3 * Smooth(4.3f * point) + 2 * Smooth(8.9f * point)) / 14;

    /// <summary>0 up to <paramref name="from"/>, 1 from <paramref name="to"/> on, and a slope between.</summary>
    public static float Ramp(float from, float to, float value) => Math.Clamp((value - from) / (to - from), 0, 1);
}
