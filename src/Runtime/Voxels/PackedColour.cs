using System.Numerics;

namespace CaLang.Runtime.Voxels;

/// <summary>An sRGB colour in one word: ten bits a channel, red lowest.</summary>
internal static class PackedColour
{
    public const int ChannelBits = 10;
    public const int Full = (1 << ChannelBits) - 1;
    public const uint White = (1u << (3 * ChannelBits)) - 1;

    // A product, not a quotient: every GPU rounds products exactly.
    public const float Unit = 1f / Full;

    public static uint Pack(Vector3 colour) => Level(colour.X) | (Level(colour.Y) << ChannelBits) | (Level(colour.Z) << (2 * ChannelBits));

    public static Vector3 Unpack(uint colour) => new(Channel(colour, 0), Channel(colour, 1), Channel(colour, 2));

    public static float Channel(uint colour, int channel) => (int)((colour >> (channel * ChannelBits)) & Full) * Unit;

    private static uint Level(float value) => value > 0 ? (uint)(int)(MathF.Min(value, 1) * Full + 0.5f) : 0;
}
