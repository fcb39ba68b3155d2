namespace CaLang.Ir;

/// <summary>Finds conditions that no cell can meet, such as <c>age == 1 age == 2</c> or <c>off moss</c>.</summary>
internal static class Contradictions
{
    /// <summary>Narrows each value by the terms that compare it with a constant, then sees whether all terms can still hold.</summary>
    public static bool CannotHold(Expr condition, IReadOnlyList<TableSpec> tables, int[] surveys)
    {
        Expr[] terms = condition.Conjuncts();
        var general = new Ranges(tables, _ => ValueRange.Anything);
        var narrowed = new Dictionary<Expr, ValueRange>();
        foreach (Expr term in terms)
        {
            if (BoundsFrom(term) is var (value, low, high))
                Narrow(value, low, high);
        }

        // The states of an off cell are 0, though it has its surveys.
        IEnumerable<Load> loads = ExprWalk.Of(terms, intoShapes: false).OfType<Load>();
        foreach (Load state in loads.Where(load => load.Field.IsState && !surveys.Contains(load.Field.Index)))
        {
            if (terms.Any(term => term is Apply { Op: Op.Not, Operands: [Load { Field.IsOn: true } on] }
                && (on.Place, on.Field.Volume) == (state.Place, state.Field.Volume)))
                Narrow(state, 0, 0);
        }

        return narrowed.Values.Any(range => range.Low > range.High)
            || new Ranges(tables, _ => ValueRange.Anything, narrowed).Of(condition).IsZero;

        void Narrow(Expr value, double low, double high)
        {
            ValueRange range = narrowed.TryGetValue(value, out ValueRange? known) ? known : general.Of(value);
            narrowed[value] = range with { Low = Math.Max(range.Low, low), High = Math.Min(range.High, high) };
        }
    }

    private static (Expr Value, double Low, double High)? BoundsFrom(Expr term) => term switch
    {
        Apply { Op: Op.Equal, Operands: [var value, Constant bound] } => (value, bound.Value, bound.Value),
        Apply { Op: Op.Less, Operands: [var value, Constant bound] } => (value, double.MinValue, MathF.BitDecrement(bound.Value)),
        Apply { Op: Op.Less, Operands: [Constant bound, var value] } => (value, MathF.BitIncrement(bound.Value), double.MaxValue),
        Apply { Op: Op.LessOrEqual, Operands: [var value, Constant bound] } => (value, double.MinValue, bound.Value),
        Apply { Op: Op.LessOrEqual, Operands: [Constant bound, var value] } => (value, bound.Value, double.MaxValue),
        _ => null,
    };
}
