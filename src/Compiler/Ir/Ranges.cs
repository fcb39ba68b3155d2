namespace CaLang.Ir;

/// <summary>Bounds on what an expression can be.</summary>
internal sealed record ValueRange(double Low, double High, bool IsWhole)
{
    public static ValueRange Anything { get; } = new(-Numerics.Largest, Numerics.Largest, false);

    public static ValueRange Truth { get; } = new(0, 1, true);

    public static ValueRange Zero { get; } = new(0, 0, true);

    public bool IsZero => Low == 0 && High == 0;

    public ValueRange Union(ValueRange other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High), IsWhole && other.IsWhole);
}

/// <summary>Interval arithmetic over expressions. It finds how narrow a state's storage can be, and rules that cannot match.</summary>
internal sealed class Ranges(
    IReadOnlyList<TableSpec> tables, Func<Field, ValueRange> stateRange, Dictionary<Expr, ValueRange>? given = null)
{
    private readonly Dictionary<Expr, ValueRange> known = given ?? [];

    public ValueRange Of(Expr expr)
    {
        if (!known.TryGetValue(expr, out ValueRange? range))
        {
            // Floats round monotonically, so the rounded bounds hold for the rounded results.
            range = Find(expr);
            known[expr] = range = new ValueRange(Numerics.Tame((float)range.Low), Numerics.Tame((float)range.High), range.IsWhole);
        }

        return range;
    }

    private static ValueRange Decided(bool always, bool never) => new(always ? 1 : 0, never ? 0 : 1, true);

    private ValueRange Find(Expr expr) => expr switch
    {
        Constant constant => new(constant.Value, constant.Value, float.IsInteger(constant.Value)),
        Load load => load.Field.IsState ? stateRange(load.Field) : load.Field.Channel.Range,
        Draw => new(0, 1 - Numerics.FractionUnit, false),
        Position or ShapeOffset => ValueRange.Anything with { IsWhole = true },
        Uniform { Kind: UniformKind.Step } => new(0, int.MaxValue, true),
        Lookup lookup when tables[lookup.Table].Entries is { } entries =>
            new(entries.Min(), entries.Max(), Array.TrueForAll(entries, float.IsInteger)),
        Reduce reduce => OfReduce(reduce),
        Apply apply => OfApply(apply.Op, Array.ConvertAll(apply.Operands, Of)),
        _ => ValueRange.Anything,
    };

    private ValueRange OfReduce(Reduce reduce)
    {
        if (Of(reduce.Filter).IsZero)
            return ValueRange.Zero;
        ValueRange each = Of(reduce.Value).Union(ValueRange.Zero);
        if (reduce.Reduction != Reduction.Sum)
            return each;

        // A long sum of fractions can round past its exact bound.
        double count = reduce.Shape.Offsets.Length;
        if (!each.IsWhole || Math.Max(-each.Low, each.High) * count > 1 << 24)
            count *= 2;
        return each with { Low = each.Low * count, High = each.High * count };
    }

    private static ValueRange OfApply(Op op, ValueRange[] x)
    {
        ValueRange a = x[0];
        ValueRange b = x[Math.Min(1, x.Length - 1)];
        bool whole = a.IsWhole && b.IsWhole;
        return op switch
        {
            Op.Add => new(a.Low + b.Low, a.High + b.High, whole),
            Op.Subtract => new(a.Low - b.High, a.High - b.Low, whole),
            Op.Multiply => Spanning(whole, a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High),
            Op.Divide when b.Low > 0 => Spanning(whole: false, a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High),
            Op.Min => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High), whole),
            Op.Max => new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High), whole),
            Op.Floor => new(Math.Floor(a.Low), Math.Floor(a.High), true),
            Op.Abs => new(Math.Max(0, Math.Max(a.Low, -a.High)), Math.Max(-a.Low, a.High), a.IsWhole),
            Op.Sqrt => ValueRange.Anything with { Low = 0 },
            Op.Less => Decided(a.High < b.Low, a.Low >= b.High),
            Op.LessOrEqual => Decided(a.High <= b.Low, a.Low > b.High),
            Op.Equal => Decided(
                a.Low == a.High && a.Low == b.Low && b.Low == b.High,
                a.High < b.Low || b.High < a.Low || (a.IsWhole && b.Low == b.High && b.Low % 1 != 0)),
            Op.Not => new(1 - a.High, 1 - a.Low, true),
            Op.And => new(x.Min(term => term.Low), x.Min(term => term.High), true),
            Op.Or => new(x.Max(term => term.Low), x.Max(term => term.High), true),
            Op.Select => b.Union(x[2]),
            Op.Hash => new(0, 1 - Numerics.FractionUnit, false),
            _ => ValueRange.Anything,
        };
    }

    private static ValueRange Spanning(bool whole, params double[] ends) => new(ends.Min(), ends.Max(), whole);
}
