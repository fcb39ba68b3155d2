using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Which texels of an image are opaque enough to show. It counts those of any box at once (Crow, "Summed-Area Tables for Texture
/// Mapping", 1984).
/// </summary>
internal sealed class Stencil
{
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

    /// <summary>Whether any, and whether all, of the texels that a filter reads for a triangle of UVs show. Both err towards some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (bool Any, bool All) Under(in Facet uvs)
    {
        (Vector2 min, Vector2 max) = TexelsOf(uvs, reach: reader.Pixelated ? 0 : 0.5f);
        Span<(int First, int End)> across = stackalloc (int, int)[2], down = stackalloc (int, int)[2];
        Runs(min.X, max.X, width, reader.Wraps.U, across);
        Runs(min.Y, max.Y, height, reader.Wraps.V, down);
        (bool any, bool all) = (false, true);
        for (int box = 0; box < 4; box++)
        {
            ((int left, int right), (int top, int bottom)) = (across[box & 1], down[box >> 1]);
            int shown = sums[bottom * (width + 1) + right] - sums[bottom * (width + 1) + left]
                - sums[top * (width + 1) + right] + sums[top * (width + 1) + left];
            (any, all) = (any || shown > 0, all && shown == (right - left) * (bottom - top));
        }

        return (any, all);
    }

    /// <summary>For a triangle with both kinds of texel under it: false if it is so small that the filter decides, and that hides it.</summary>
    public bool MayShow(in Facet uvs)
    {
        (Vector2 min, Vector2 max) = TexelsOf(uvs, reach: 0);
        return (max - min).LengthSquared() > 1 || Shows(uvs.Centre) || Shows(uvs.A) || Shows(uvs.B) || Shows(uvs.C);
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
        double shift = wrap == Wrap.Clamp ? 0 : 2.0 * size * Math.Floor(from / (2.0 * size)), limit = wrap == Wrap.Clamp ? size - 1 : 4 * size;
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

    private (Vector2 Min, Vector2 Max) TexelsOf(in Facet uvs, float reach) => (
        uvs.Bounds.Min.AsVector2() * new Vector2(width, height) - new Vector2(reach),
        uvs.Bounds.Max.AsVector2() * new Vector2(width, height) + new Vector2(reach));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Shows(int x, int y) => reader.Image.Pixels[4 * (y * width + x) + 3] >= 255 * leastAlpha;

    private bool Shows(Vector3 uv) => reader.At(uv.AsVector2()).W >= leastAlpha;
}
