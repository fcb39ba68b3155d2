namespace CaLang.Geometry.Formats.Images;

/// <summary>A picture of 16 bits a sample, with rows from the top.</summary>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Channels">Samples in a pixel: grey first if there are fewer than three, and otherwise red, green and blue.</param>
/// <param name="Samples">Pixel by pixel.</param>
internal sealed record DeepImage(int Width, int Height, int Channels, ushort[] Samples)
{
    public static DeepImage Of(GreyImage image) => new(image.Width, image.Height, 1, image.Levels);

    public static DeepImage Of(RgbaImage image)
    {
        ushort[] samples = new ushort[image.Width * image.Height * 3];
        for (int sample = 0; sample < samples.Length; sample++)
            samples[sample] = (ushort)(257 * image.Pixels[sample + sample / 3]);
        return new DeepImage(image.Width, image.Height, 3, samples);
    }

    public static void FillWithBrightness(GreyImage image, ReadOnlySpan<ushort> samples, int channels)
    {
        for (int pixel = 0, at = 0; pixel < image.Levels.Length; pixel++, at += channels)
        {
            image.Levels[pixel] =
                channels < 3 ? samples[at] : (ushort)((77 * samples[at] + 150 * samples[at + 1] + 29 * samples[at + 2]) >> 8);
        }
    }

    public GreyImage ToGrey()
    {
        if (Channels == 1)
            return new GreyImage(Width, Height, Samples);
        var grey = new GreyImage(Width, Height);
        FillWithBrightness(grey, Samples, Channels);
        return grey;
    }

    /// <summary>Red, green or blue, from 0 to 1.</summary>
    public float[] Levels(int channel)
    {
        float[] levels = new float[Width * Height];
        for (int pixel = 0, at = Channels < 3 ? 0 : channel; pixel < levels.Length; pixel++, at += Channels)
            levels[pixel] = Samples[at] / (float)ushort.MaxValue;
        return levels;
    }

    /// <summary>As it is meant to be seen, given an EXIF orientation from 1 to 8.</summary>
    public DeepImage Upright(int orientation)
    {
        if (orientation == 1)
            return this;
        bool transposed = orientation >= 5, fromRight = orientation is 2 or 3 or 7 or 8, fromBottom = orientation is 3 or 4 or 6 or 7;
        (int width, int height) = transposed ? (Height, Width) : (Width, Height);
        ushort[] turned = new ushort[Samples.Length];
        for (int pixel = 0; pixel < width * height; pixel++)
        {
            (int column, int row) = transposed ? (pixel / width, pixel % width) : (pixel % width, pixel / width);
            int stored = (fromBottom ? Height - 1 - row : row) * Width + (fromRight ? Width - 1 - column : column);
            Samples.AsSpan(stored * Channels, Channels).CopyTo(turned.AsSpan(pixel * Channels));
        }

        return new DeepImage(width, height, Channels, turned);
    }
}
