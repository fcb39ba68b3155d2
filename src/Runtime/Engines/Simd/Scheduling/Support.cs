using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Formulas;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>
/// Finds what must be present for a condition to hold, such as a cell with moss one step away, and so the only tiles
/// where it can. It looks at the volume as it is now, and serves for one pass.
/// </summary>
internal sealed class Support(RunState run, Rewriter rewriter, Occupancy occupancy)
{
    private readonly Dictionary<Expr, List<Need>?> known = [];

    /// <summary>Adds every tile in which one of the conditions may hold. False, with nothing added, if that may be any tile.</summary>
    public bool TryAdd(IEnumerable<Expr> conditions, TilesToVisit tiles)
    {
        if (Either(conditions.Select(Of)) is not { } needs || CostOf(needs) > 4L * run.Grid.Count)
            return false;
        foreach ((List<int> used, Box reach) in needs)
        {
            foreach (int tile in used)
                tiles.AddReaders(tile, new Box(default, run.Grid.ExtentOf(tile) - new Int3(1)), reach);
        }

        return true;
    }

    private static double CostOf(List<Need> needs) => needs.Sum(need => (double)need.Tiles.Count * TilesToVisit.Spread(need.Reach));

    // Needs on the same tiles are joined, which keeps the list short however large the condition.
    private static List<Need>? Either(IEnumerable<List<Need>?> choices)
    {
        var reaches = new Dictionary<List<int>, Box>();
        foreach (List<Need>? choice in choices)
        {
            if (choice is null)
                return null;
            foreach ((List<int> tiles, Box reach) in choice)
                reaches[tiles] = reaches.TryGetValue(tiles, out Box other) ? other.Union(reach) : reach;
        }

        return [.. reaches.Select(entry => new Need(entry.Key, entry.Value))];
    }

    /// <summary>The expression is 0 unless one of the needs is met; null if no such list is known.</summary>
    private List<Need>? Of(Expr expr) => known.TryGetValue(expr, out List<Need>? needs) ? needs : known[expr] = expr switch
    {
        Apply { Op: Op.And } => expr.Operands.Select(Of).OfType<List<Need>>().MinBy(CostOf),
        Apply { Op: Op.Or } => Either(expr.Operands.Select(Of)),
        Load { Field.IsOn: true } when run.OutsideOn => null,
        Load { Field: { IsOn: true } or { IsState: true } } load => [new Need(occupancy.Of(load.Field), Box.Of(load.Place))],
        Reduce reduce => Of(reduce.Filter)?.ConvertAll(need => need with { Reach = need.Reach + Box.Of(reduce) }),
        Apply or Lookup or Constant => OfFormula(expr, rewriter.FormulaOf(expr)),
        _ => null,
    };

    // With every leaf that has needs at 0, is the whole 0, whatever the step, the draws and the other leaves are?
    private List<Need>? OfFormula(Expr expr, Formula formula)
    {
        List<Expr> needy = formula.Leaves.FindAll(leaf => Of(leaf) is not null);
        bool isZero = needy.Count == formula.Leaves.Count && !formula.UsesStep
            ? formula.Evaluate(new float[needy.Count]) == 0
            : new Ranges(run.Program.Tables, run.RangeOf, needy.ToDictionary(leaf => leaf, _ => ValueRange.Zero)).Of(expr).IsZero;
        return isZero ? Either(needy.Select(Of)) : null;
    }

    /// <summary>One of these tiles lies at one of these offsets.</summary>
    private sealed record Need(List<int> Tiles, Box Reach);
}
