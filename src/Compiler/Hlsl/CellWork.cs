using CaLang.Ir;

namespace CaLang.Hlsl;

/// <summary>The most work that a pass can be for one cell, where reading a channel is 1. No test is taken to cut it short.</summary>
internal sealed class CellWork(IReadOnlyList<TableSpec> tables, Func<Field, ValueRange> stateRange)
{
    private const double Operation = 1 / 8.0;

    // A link reads a frame, and the layers of up to six cells.
    private const double Link = 12;

    // For the write itself and for each value in it. A wish is noted, reserved and applied, and may need a page.
    private const double Store = 4;

    private readonly Ranges ranges = new(tables, stateRange);
    private readonly Dictionary<Reduce, double> reductions = [];

    public double Of(Pass pass, Func<Write, int> storesOf) => 1 + Of(pass.Roots) + pass.Clauses
        .Select(clause => clause.Writes.Sum(write => Of(write.Target) + Store * (1 + storesOf(write)))).DefaultIfEmpty().Max();

    private static double Of(Place place) => place.IsTangent ? 1 + Link * Box.LinksIn(place.Offset) : 0;

    private double Of(IEnumerable<Expr> roots) => ExprWalk.Of(roots, intoShapes: false).Sum(expr => Of(expr.PlaceOf()) + expr switch
    {
        Reduce reduce => reductions.TryGetValue(reduce, out double known) ? known : reductions[reduce] = Sweeps(reduce) * Sweep(reduce),
        Load or Lookup or Draw => 1,
        Constant => 0,
        _ => Operation,
    });

    private double Sweep(Reduce reduce) => reduce.Shape.Offsets.Length * (1 + Of([reduce.Filter, reduce.Value]))
        + (reduce.IsTangent ? reduce.Shape.Offsets.Sum(offset => Of(new Place(reduce.Centre.Offset + offset, isTangent: true))) : 0);

    // The mode goes over its shape once for each value in it.
    private double Sweeps(Reduce reduce) => reduce.Reduction != Reduction.Mode ? 1 : Math.Min(
        reduce.Shape.Offsets.Length,
        ranges.Of(reduce.Value) is { IsWhole: true } range ? range.High - range.Low + 1 : double.PositiveInfinity);
}
