namespace CaLang.Geometry.Texturing;

/// <summary>
/// Charts own whole square blocks of texels: all that come within half a block of them. That is just what a bilinear filter reads
/// from the mip level whose texels are blocks, so down to that level no chart shows in another.
/// </summary>
/// <param name="Block">The side of a block in texels, a power of two.</param>
internal readonly record struct Gutter(int Block)
{
    private const int LargestBlock = 16;

    // The share of a texture that gutters may take, and the share that is worth giving for the first mip level.
    private const float Affordable = 0.15f, Bearable = 0.5f;

    /// <summary>Texels from the top left of a chart's box to the chart: whole ones, so that cubes stay on the grid.</summary>
    public int Inset => Math.Max(1, Block / 2);

    /// <summary>The widest that leaves most of a texture to the charts.</summary>
    public static Gutter For(ChartTotals charts, float texels)
    {
        float scale = MathF.Sqrt(0.7f * texels / charts.Area);
        int block = LargestBlock;
        while (block > 1 && new Gutter(block).Texels(charts, scale) > texels * (block > 2 ? Affordable : Bearable))
            block /= 2;
        return new Gutter(block);
    }

    /// <summary>About how many texels it takes, at a scale in texels to a cell.</summary>
    public float Texels(ChartTotals charts, float scale) => (charts.Outline * scale + 4 * Block * charts.Count) * Block;
}

/// <summary>Sums over the charts of an atlas, in cells.</summary>
internal readonly record struct ChartTotals(int Count, float Area, float Outline)
{
    public static ChartTotals Of(Chart[] charts) =>
        new(charts.Length, MathF.Max(1e-12f, charts.Sum(chart => chart.Area)), charts.Sum(chart => chart.Outline));
}
