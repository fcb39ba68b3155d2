using System.Numerics;
using CaLang.Geometry;

namespace ExampleModels;

/// <summary>A rectangle of a texture, in UVs.</summary>
internal readonly record struct Swatch(Vector2 Corner, Vector2 Size)
{
    /// <summary>A point of the swatch, from (0, 0) to (1, 1). It keeps clear of the swatches around.</summary>
    public Vector2 At(Vector2 point) => Corner + Size * (new Vector2(0.02f) + 0.96f * point);
}

/// <summary>A texture that is a grid of variations on one material.</summary>
internal sealed record Swatches(int Columns, int Rows)
{
    public Swatch this[int index] =>
        new(new Vector2((float)(index % Columns) / Columns, (float)(index / Columns % Rows) / Rows), new Vector2(1f / Columns, 1f / Rows));

    /// <summary>Paints each swatch from its number and a point in it, giving sRGB.</summary>
    public RgbaImage Paint(int swatchWidth, int swatchHeight, Func<int, Vector2, Vector3> colourAt)
    {
        var image = new RgbaImage(Columns * swatchWidth, Rows * swatchHeight);
        for (int y = 0, at = 0; y < image.Height; y++)
        {
            for (int x = 0; x < image.Width; x++, at += 4)
            {
                var point = new Vector2((x % swatchWidth + 0.5f) / swatchWidth, (y % swatchHeight + 0.5f) / swatchHeight);
                Vector3 colour = colourAt(y / swatchHeight * Columns + x / swatchWidth, point);

                // Odd levels only: no eye can tell, and the file is a fifth smaller.
                for (int channel = 0; channel < 3; channel++)
                    image.Pixels[at + channel] = (byte)((int)(Math.Clamp(colour[channel], 0, 1) * byte.MaxValue) | 1);
                image.Pixels[at + 3] = byte.MaxValue;
            }
        }

        return image;
    }
}
