using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry;

/// <summary>A pixel of an <see cref="RgbaImage"/> as one word, red lowest.</summary>
internal static class Texel
{
    public const uint Opaque = 0xFF00_0000;

    /// <summary>An opaque texel from channels of 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector3 colour)
    {
        Vector3 levels = Vector3.ClampNative(colour, Vector3.Zero, Vector3.One) * 255 + new Vector3(0.5f);
        Vector128<uint> whole = Vector128.ConvertToInt32Native(levels.AsVector128Unsafe()).AsUInt32();
        return whole[0] | (whole[1] << 8) | (whole[2] << 16) | Opaque;
    }

    public static Vector3 Unpack(uint texel) => new Vector3((byte)texel, (byte)(texel >> 8), (byte)(texel >> 16)) / 255;
}
