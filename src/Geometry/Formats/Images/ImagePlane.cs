namespace CaLang.Geometry.Formats.Images;

/// <summary>One channel of a picture, a byte for each pixel. Maps are packed and unpacked through these.</summary>
internal sealed record ImagePlane(int Width, int Height, byte[] Levels)
{
    public const int Red = 0, Green = 1, Blue = 2, Alpha = 3;

    public static ImagePlane White { get; } = new(1, 1, [byte.MaxValue]);

    public bool IsWhite => !Levels.AsSpan().ContainsAnyExcept(byte.MaxValue);

    /// <summary>From 0 to 1.</summary>
    public float Mean => (float)(Levels.Sum(level => (long)level) / (255.0 * Levels.Length));

    /// <summary>With no image it is white, which leaves a factor as it is.</summary>
    public static ImagePlane Of(RgbaImage? image, int channel)
    {
        if (image is null)
            return White;
        byte[] levels = new byte[image.Width * image.Height];
        for (int pixel = 0; pixel < levels.Length; pixel++)
            levels[pixel] = image.Pixels[4 * pixel + channel];
        return new ImagePlane(image.Width, image.Height, levels);
    }

    public static ImagePlane BrightnessOf(RgbaImage? image)
    {
        ImagePlane plane = Of(image, Green);
        byte[] bytes = image?.Pixels ?? [];
        for (int at = 0; at < bytes.Length; at += 4)
            plane.Levels[at / 4] = (byte)((77 * bytes[at + Red] + 150 * bytes[at + Green] + 29 * bytes[at + Blue]) >> 8);
        return plane;
    }

    /// <summary>A picture as wide and as high as any of its channels. Smaller ones are stretched.</summary>
    public static RgbaImage Join(ImagePlane red, ImagePlane green, ImagePlane blue, ImagePlane alpha)
    {
        ImagePlane[] planes = [red, green, blue, alpha];
        var image = new RgbaImage(planes.Max(plane => plane.Width), planes.Max(plane => plane.Height));
        foreach ((int channel, ImagePlane plane) in planes.Index())
        {
            byte[] levels = plane.StretchedTo(image.Width, image.Height);
            for (int pixel = 0; pixel < levels.Length; pixel++)
                image.Pixels[4 * pixel + channel] = levels[pixel];
        }

        return image;
    }

    /// <summary>Each level put through a function from 0 to 1.</summary>
    public ImagePlane Through(Func<double, double> curve)
    {
        byte[] table = [.. Enumerable.Range(0, 256).Select(level => (byte)(Math.Clamp(curve(level / 255.0), 0, 1) * 255 + 0.5))];
        return this with { Levels = Array.ConvertAll(Levels, level => table[level]) };
    }

    public ImagePlane Times(float factor) => factor == 1 ? this : Through(level => level * factor);

    /// <summary>The two pixels of a row of <paramref name="from"/> round the centre of one of <paramref name="to"/>.</summary>
    private static (int Before, int After, float Share) Neighbours(int at, int from, int to)
    {
        float place = Math.Clamp((at + 0.5f) * from / to - 0.5f, 0, from - 1);
        return ((int)place, Math.Min((int)place + 1, from - 1), place - (int)place);
    }

    private byte[] StretchedTo(int width, int height)
    {
        if ((width, height) == (Width, Height))
            return Levels;
        byte[] levels = new byte[width * height];
        if (Levels is [byte only])
        {
            Array.Fill(levels, only);
            return levels;
        }

        (int, int, float)[] columns = [.. Enumerable.Range(0, width).Select(x => Neighbours(x, Width, width))];
        for (int y = 0; y < height; y++)
        {
            (int above, int below, float down) = Neighbours(y, Height, height);
            for (int x = 0; x < width; x++)
            {
                (int left, int right, float across) = columns[x];
                float top = Mix(Levels[above * Width + left], Levels[above * Width + right], across);
                float bottom = Mix(Levels[below * Width + left], Levels[below * Width + right], across);
                levels[y * width + x] = (byte)(Mix(top, bottom, down) + 0.5f);
            }
        }

        return levels;

        static float Mix(float from, float to, float share) => from + (to - from) * share;
    }
}
