using System.Numerics;
using CaLang.Runtime;

namespace CaLang.Geometry.Texturing;

/// <summary>Finds about the largest scale at which charts fit a texture, packing them from the largest down.</summary>
internal sealed class AtlasPacker
{
    // Shares of a texture that charts and gutters fill: usually, and at best.
    private const float Usual = 0.84f, Tightest = 0.97f;

    // Shares inside triangles: one that is worth a last try, one that is worth cutting charts for, and one that ends the search.
    private const float LeastFill = 0.655f, FairFill = 0.68f, GoodFill = 0.72f;

    // Beyond so many, there are crumbs enough for every gap.
    private const int MostChartsToCut = 5000;

    private readonly Chart[] charts;
    private readonly ChartTotals totals;
    private readonly int width, height;
    private readonly bool wholeScale;
    private readonly Gutter gutter;
    private readonly WorkContext context;

    private AtlasPacker(Chart[] charts, int width, int height, bool wholeScale, WorkContext context)
    {
        (this.charts, this.width, this.height, this.wholeScale, this.context) = (charts, width, height, wholeScale, context);
        totals = ChartTotals.Of(charts);
        gutter = Gutter.For(totals, Texels);
    }

    private float Texels => (float)width * height;

    private bool MayCut => !wholeScale && charts.Length <= MostChartsToCut;

    private int Columns => width / gutter.Block;

    private int Rows => height / gutter.Block;

    /// <summary>
    /// Null if there are too many charts for the texture, or they need less than <paramref name="leastScale"/> texels to a cell.
    /// <paramref name="wholeScale"/> makes cells cover whole texels, if they can.
    /// </summary>
    public static AtlasLayout? Pack(Chart[] charts, int width, int height, bool wholeScale, WorkContext context, float leastScale = 0)
    {
        // Charts of less than about two texels a side would show less than vertex colours do.
        if (charts.Length * 16L > (long)width * height)
            return null;
        var packer = new AtlasPacker(charts, width, height, wholeScale, context);
        return packer.FirstToFit(leastScale) is ({ } layout, float share) ? packer.Improve(layout, share) : null;
    }

    // Long thin charts need room early too.
    private static float Urgency(Chart chart) => -chart.Size.X * (chart.Size.Y + chart.Size.X / 8);

    private (AtlasLayout? Layout, float Share) FirstToFit(float least)
    {
        if (least > ScaleToTake(Tightest * Texels))
            return default;
        float scale = MathF.Min(LargestScale(), ScaleToTake(Usual * Texels));
        for (int tried = 1; ; tried++)
        {
            scale = MathF.Max(least, Rounded(scale));
            bool lastChance = scale == least;
            (AtlasLayout? layout, float share) = TryScale(scale, cutting: lastChance && MayCut && FillAt(scale) < GoodFill);
            if (layout is not null || lastChance)
                return (layout, share);

            // Aiming ever lower makes the next try likely to fit.
            scale = ScaleToTake(TexelsAt(scale) / share * (1 - 0.015f * tried * tried));
        }
    }

    private AtlasLayout Improve(AtlasLayout best, float share)
    {
        float roomy = Rounded(MathF.Min(LargestScale(), ScaleToTake(TexelsAt(best.Scale) / share * 0.985f)));
        if (best.Fill < GoodFill && roomy > best.Scale * 1.01f)
            best = TryScale(roomy, cutting: false).Layout ?? best;
        float most = FillAt(ScaleToTake(Tightest * Texels));
        for (float fill = MathF.Min(FairFill, most); MayCut && fill > best.Fill + 0.015f; fill -= MathF.Max(0.022f, (fill - best.Fill) / 6))
            best = TryScale(MathF.Sqrt(fill * Texels / totals.Area), cutting: true).Layout ?? best;
        if (MayCut && best.Fill < LeastFill && LeastFill < most)
            best = TryScale(MathF.Sqrt(LeastFill * Texels / totals.Area), cutting: true).Layout ?? best;
        return best;
    }

    private float FillAt(float scale) => totals.Area * scale * scale / Texels;

    private float Rounded(float scale) => wholeScale && scale >= 1 ? MathF.Floor(scale) : scale;

    private float TexelsAt(float scale) => totals.Area * scale * scale + gutter.Texels(totals, scale);

    /// <summary>The inverse of <see cref="TexelsAt"/>.</summary>
    private float ScaleToTake(float texels)
    {
        double corners = gutter.Texels(totals, 0), sides = (double)totals.Outline * gutter.Block, spare = Math.Max(0, texels - corners);
        return (float)(2 * spare / (sides + Math.Sqrt(sides * sides + 4 * totals.Area * spare) + 1e-20));
    }

    /// <summary>Beyond it, one chart is too large, or all are together.</summary>
    private float LargestScale()
    {
        var room = new Vector2(Columns * gutter.Block - 2 * gutter.Inset, Rows * gutter.Block - 2 * gutter.Inset);
        float scale = ScaleToTake(Tightest * Texels);
        foreach (Chart chart in charts)
            scale = MathF.Min(scale, MathF.Min(room.X / chart.Size.X, room.Y / chart.Size.Y));
        return scale;
    }

    /// <summary>
    /// The layout if it fits, and the share of the height that it needs. With <paramref name="cutting"/>, a chart that finds no gap
    /// is cut in two, and its halves wait their turn.
    /// </summary>
    private (AtlasLayout? Layout, float Share) TryScale(float scale, bool cutting)
    {
        const float Overflow = 1.5f;
        var traced = new ((Chart, Footprint[]), float)[charts.Length];
        context.For(charts.Length, NewTracer, (index, tracer) =>
            traced[index] = ((charts[index], tracer.Trace(charts[index])), Urgency(charts[index])));
        var waiting = new PriorityQueue<(Chart Chart, Footprint[] Footprints), float>(traced);

        var grid = new BlockGrid(Columns, cutting ? Rows : (int)(Rows * Overflow));
        (List<Chart> placed, List<ChartPlace> places, FootprintTracer halfTracer) = ([], [], NewTracer());
        while (waiting.TryDequeue(out (Chart Chart, Footprint[] Footprints) next, out _))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (grid.Place(next.Footprints) is { } place)
            {
                placed.Add(next.Chart);
                places.Add(place);
                continue;
            }

            if (!cutting || next.Chart.Triangles.Length == 1)
                return (null, Overflow);
            foreach (Chart half in next.Chart.Halves())
                waiting.Enqueue((half, halfTracer.Trace(half)), Urgency(half));
        }

        float share = places.Select(place => place.Bottom).DefaultIfEmpty(1).Max() / (float)Rows;
        return (share <= 1 ? new AtlasLayout(width, height, gutter, scale, FillAt(scale), [.. placed], [.. places]) : null, share);

        FootprintTracer NewTracer() => new(gutter, scale, longest: Columns);
    }
}
