namespace CaLang.Geometry.Images;

/// <summary>An 8-bit sRGB picture: rows from the top, four bytes a pixel.</summary>
internal sealed record RgbaImage(int Width, int Height, byte[] Pixels)
{
    public RgbaImage(int width, int height) : this(width, height, new byte[width * height * 4]) { }
}
