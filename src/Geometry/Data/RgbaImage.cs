using System.Numerics;
using System.Runtime.InteropServices;

namespace CaLang.Geometry;

/// <summary>An 8-bit sRGB picture: rows from the top, four bytes a pixel.</summary>
internal sealed record RgbaImage(int Width, int Height, byte[] Pixels)
{
    public RgbaImage(int width, int height) : this(width, height, LargeArray.OfZeros<byte>(width * height * 4)) { }

    /// <summary>One word for each pixel, to copy or compare.</summary>
    public Span<uint> Words => MemoryMarshal.Cast<byte, uint>(Pixels.AsSpan());

    /// <summary>Stores red, green, blue and opacity from 0 to 1. A <paramref name="rounding"/> that varies from 0 to 1 dithers.</summary>
    public void Set(int x, int y, Vector4 colour, float rounding = 0.5f)
    {
        Vector4 levels = colour * byte.MaxValue + new Vector4(rounding);
        Span<byte> pixel = Pixels.AsSpan(4 * (y * Width + x), 4);
        (pixel[0], pixel[1], pixel[2], pixel[3]) = ((byte)levels.X, (byte)levels.Y, (byte)levels.Z, (byte)levels.W);
    }
}
