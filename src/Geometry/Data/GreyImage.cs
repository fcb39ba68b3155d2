namespace CaLang.Geometry;

/// <summary>A 16-bit greyscale picture, such as a heightmap: rows from the top, 0 for black and 65,535 for white.</summary>
internal sealed record GreyImage(int Width, int Height, ushort[] Levels)
{
    public GreyImage(int width, int height) : this(width, height, new ushort[width * height]) { }
}
