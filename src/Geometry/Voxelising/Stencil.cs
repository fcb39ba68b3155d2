using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Which texels of an image are opaque enough to show. It counts those of any box at once (Crow, "Summed-Area Tables for Texture
/// Mapping", 1984).
/// </summary>
internal sealed class Stencil
{
    // An even, fine pattern has about as much to show in any box, and must not lose pieces by chance.
    private const double Slack = 0.75;

    private readonly MapReader reader;
    private readonly float leastAlpha;
    private readonly int width, height;

    // For each corner between texels, how many show above it and to its left.
    private readonly int[] sums;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Stencil(MapReader reader, float leastAlpha, CancellationToken cancellation)
    {
        (this.reader, this.leastAlpha, width, height) = (reader, leastAlpha, reader.Image.Width, reader.Image.Height);
        sums = LargeArray.OfZeros<int>((width + 1) * (height + 1));
        for (int y = 0; y < height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0, inRow = 0, corner = (y + 1) * (width + 1) + 1; x < width; x++, corner++)
                sums[corner] = sums[corner - width - 1] + (inRow += Shows(x, y) ? 1 : 0);
        }
    }

    public bool HidesAny => sums[^1] < width * height;

    /// <summary>The share that shows of the texels that a filter may read within a box of UVs.</summary>
    public double ShareUnder(Bounds uvs) => ShareOf(uvs, new Vector2(reader.Pixelated ? 0 : 0.5f));

    /// <summary>
    /// For a small triangle with both kinds of texel under it. It stays if it has more to show than the space round it: so it does
    /// on the inner side of an outline, and on a line however thin.
    /// </summary>
    public bool Keeps(in Facet uvs)
    {
        Vector2 texels = uvs.Bounds.Size.AsVector2() * new Vector2(width, height);
        return texels.LengthSquared() <= 1
            ? reader.At(uvs.Centre.AsVector2()).W >= leastAlpha
            : ShareOf(uvs.Bounds, default) is > 0 and var own && own >= Math.Min(0.5, Slack * ShareOf(uvs.Bounds, texels));
    }

    /// <summary>A copy of an image that lies as this one does, whose hidden texels have the colours of those near them that show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RgbaImage Bleed(RgbaImage colours)
    {
        bool[] shown = new bool[colours.Width * colours.Height];
        int[] columns = [.. Enumerable.Range(0, colours.Width).Select(x => (int)((x + 0.5) * width / colours.Width))];
        for (int y = 0; y < colours.Height; y++)
        {
            for (int x = 0, row = (int)((y + 0.5) * height / colours.Height); x < colours.Width; x++)
                shown[y * colours.Width + x] = Shows(columns[x], row);
        }

        RgbaImage bled = colours with { Pixels = [.. colours.Pixels] };
        PushPull.Fill(bled, shown);
        return bled;
    }

    /// <summary>The two runs of texels, perhaps the same, that a span of places comes to once it is wrapped.</summary>
    private static void Runs(float from, float to, int size, Wrap wrap, Span<(int First, int End)> runs)
    {
        // Whole repeats come off first, since a place may be too large for an int.
        (double shift, int limit) = wrap == Wrap.Clamp ? (0, size - 1) : (2.0 * size * Math.Floor(from / (2.0 * size)), 4 * size);
        (int first, int last) = ((int)Math.Clamp(from - shift, 0, limit), (int)Math.Clamp(to - shift, 0, limit));
        (first, last) = last - first >= size ? (0, size - 1) : (first, last);
        int edge = last / size * size;
        (runs[0], runs[1]) = first >= edge ? (Run(first, last), Run(first, last)) : (Run(first, edge - 1), Run(edge, last));

        (int, int) Run(int one, int other)
        {
            (one, other) = (MapReader.Place(one, size, wrap), MapReader.Place(other, size, wrap));
            return (Math.Min(one, other), Math.Max(one, other) + 1);
        }
    }

    /// <summary>Of the texels that a box of UVs touches, once it has grown by some texels on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ShareOf(Bounds uvs, Vector2 margin)
    {
        Span<(int First, int End)> across = stackalloc (int, int)[2], down = stackalloc (int, int)[2];
        Runs(uvs.Min.X * width - margin.X, uvs.Max.X * width + margin.X, width, reader.Wraps.U, across);
        Runs(uvs.Min.Y * height - margin.Y, uvs.Max.Y * height + margin.Y, height, reader.Wraps.V, down);
        (double shown, double all) = (0, 0);
        for (int box = 0; box < 4; box++)
        {
            ((int left, int right), (int top, int bottom)) = (across[box & 1], down[box >> 1]);
            shown += sums[bottom * (width + 1) + right] - sums[bottom * (width + 1) + left]
                - sums[top * (width + 1) + right] + sums[top * (width + 1) + left];
            all += (right - left) * (bottom - top);
        }

        return shown / all;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Shows(int x, int y) => reader.Image.Pixels[4 * (y * width + x) + 3] >= 255 * leastAlpha;
}
