using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>The texels that belong to one chart, padding included.</summary>
internal readonly record struct AtlasBox(int X, int Y, int Width, int Height);

/// <summary>Gives each chart a padded box of its own in a square texture, on shelves from the tallest down, as large as will fit.</summary>
internal sealed class AtlasLayout
{
    private readonly Vector2[] sizes;
    private readonly int[] order;

    private AtlasLayout(Chart[] charts, int side)
    {
        Side = side;
        Padding = Math.Clamp((int)(side / Math.Sqrt(charts.Length) / 12), 1, Math.Max(4, side / 512));
        Boxes = new AtlasBox[charts.Length];
        sizes = new Vector2[charts.Length];
        order = new int[charts.Length];
        float[] keys = new float[charts.Length];
        for (int chart = 0; chart < charts.Length; chart++)
            (sizes[chart], order[chart], keys[chart]) = (charts[chart].Size, chart, -charts[chart].Size.Y);
        Array.Sort(keys, order);
    }

    public int Side { get; }

    /// <summary>Texels between a chart and the edge of its box.</summary>
    public int Padding { get; }

    /// <summary>Texels to a cell.</summary>
    public float Scale { get; private set; }

    public AtlasBox[] Boxes { get; }

    /// <summary>
    /// Null if there are too many charts for the texture. <paramref name="wholeScale"/> makes cells cover whole texels, if they can.
    /// </summary>
    public static AtlasLayout? Pack(Chart[] charts, int side, bool wholeScale)
    {
        var layout = new AtlasLayout(charts, side);

        // Charts of less than about two texels a side would show less than vertex colours do.
        if (charts.Length * 16L > (long)side * side || !layout.TryScale(0))
            return null;
        float fits = 0, tooLarge = side / MathF.Sqrt(layout.sizes.Sum(size => size.X * size.Y) + 1e-9f);
        for (int step = 0; step < 12; step++)
        {
            float middle = (fits + tooLarge) / 2;
            (fits, tooLarge) = layout.TryScale(middle) ? (middle, tooLarge) : (fits, middle);
        }

        if (!(wholeScale && fits >= 1 && layout.TryScale(MathF.Floor(fits))))
            layout.TryScale(fits);
        return layout;
    }

    /// <summary>Where a point of a chart lies, in texels from the corner of its box.</summary>
    public Vector2 InBox(Vector2 flat) => flat * Scale + new Vector2(Padding);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryScale(float scale)
    {
        Scale = scale;
        int x = 0, y = 0, shelfHeight = 0;
        foreach (int chart in order)
        {
            int width = Texels(sizes[chart].X), height = Texels(sizes[chart].Y);
            if (x + width > Side)
                (x, y, shelfHeight) = (0, y + shelfHeight, 0);
            if (width > Side || y + height > Side)
                return false;
            Boxes[chart] = new AtlasBox(x, y, width, height);
            (x, shelfHeight) = (x + width, Math.Max(shelfHeight, height));
        }

        return true;

        int Texels(float cells) => (int)Math.Clamp(MathF.Ceiling(cells * scale), 1, Side) + 2 * Padding;
    }
}
