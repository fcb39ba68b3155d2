using CaLang.Ir;

namespace CaLang.Runtime.Engines.Simd.Formulas;

/// <summary>
/// Rewrites expressions, without changing any result, into ones that suit bit planes: what the run fixes becomes
/// constant, and reductions of small whole numbers become counts.
/// </summary>
internal sealed class Rewriter(RunState run)
{
    // Past these a reduction is cheaper cell by cell.
    private const int MostValuesToCompare = 16;
    private const int LargestToSumByBits = 255;
    private const int WidestPrefilter = 8;

    private readonly IrBuilder ir = new();
    private readonly Ranges ranges = new(run.Program.Tables, run.RangeOf);
    private readonly Dictionary<Expr, Expr> rewritten = [];
    private readonly Dictionary<Expr, Formula> formulas = [];
    private readonly Dictionary<int, Shape> cubes = [];

    public IrBuilder Ir => ir;

    public Formula FormulaOf(Expr expr) => formulas.TryGetValue(expr, out Formula? known) ? known : formulas[expr] = new Formula(expr, run);

    public Expr Rewrite(Expr expr) => rewritten.TryGetValue(expr, out Expr? known) ? known : rewritten[expr] = Rebuild(expr, Rewrite);

    public Write Rewrite(Write write) => write with
    {
        On = write.On is null ? null : Rewrite(write.On),
        Assignments =
            [.. write.Assignments.Select(assignment => assignment with { Values = Array.ConvertAll(assignment.Values, Rewrite) })],
    };

    /// <summary>Sees a term as a test of cells at tangent offsets, if it cannot hold unless one of them passes.</summary>
    public TangentTest? AsTangentTest(Expr term)
    {
        Formula formula = FormulaOf(term);
        if (term.IsVolatile)
            return null;
        if (formula.Leaves is [Reduce { IsTangent: true, Reduction: Reduction.Any or Reduction.Sum } count]
            && count.Value == ir.True && formula.Evaluate(0) == 0 && ReadsOnlyPlanes(count.Filter, Place.Here))
        {
            Int3[] offsets = Array.ConvertAll(count.Shape.Offsets, offset => count.Centre.Offset + offset);
            return new TangentTest(count.Filter, offsets, Enumerable.Range(1, offsets.Length).All(tally => formula.Evaluate(tally) != 0));
        }

        var moved = new Dictionary<Expr, Expr>();
        Expr MoveHere(Expr expr) => moved.TryGetValue(expr, out Expr? known)
            ? known
            : moved[expr] = expr is Load load ? ir.Load(load.Field, Place.Here) : Rebuild(expr, MoveHere);
        return formula.Leaves is [Load { Place: { IsTangent: true } place }, ..] && ReadsOnlyPlanes(term, place)
            ? new TangentTest(MoveHere(term), [place.Offset], IsWhole: true)
            : null;
    }

    /// <summary>
    /// A test of cells at tangent offsets is costly, but can only hold if it holds somewhere within reach, and that
    /// is quick to find on bit planes. Gives that weaker test, or null if it is not worth making.
    /// </summary>
    public Expr? Prefilter(TangentTest tangent, Expr[] otherTerms)
    {
        int reach = tangent.Offsets.Max(Box.TangentReach);
        if (reach > WidestPrefilter || otherTerms.Contains(tangent.Test))
            return null;
        if (!cubes.TryGetValue(reach, out Shape? cube))
            cubes[reach] = cube = new Shape($"within {reach}", new Int3(-reach), new Int3(reach), _ => true);
        return ir.Reduce(Reduction.Any, cube, Place.Here, isTangent: false, tangent.Test, ir.True);
    }

    /// <summary>Whether a truth holds beyond space, or null if that differs from cell to cell.</summary>
    public bool? ValueOutside(Expr truth)
    {
        bool?[] terms = [.. truth.Conjuncts().Select(FormulaOf)
            .Select(term => !term.UsesStep && term.Leaves.TrueForAll(leaf => leaf is Load load && load.Place == Place.Here)
                ? term.Evaluate([.. term.Leaves.Select(leaf => run.Read(((Load)leaf).Field, new Int3(-1)))]) != 0
                : (bool?)null)];
        return terms.Contains(false) ? false : terms.Contains(null) ? null : true;
    }

    /// <summary>Whether a count or an "any" can be worked out for a whole tile on bit planes.</summary>
    public bool IsSliceable(Reduce reduce) =>
        reduce.Reduction is Reduction.Any or Reduction.Sum && reduce.Value == ir.True && LiesAlongAxes(reduce, reduce.Filter);

    private bool LiesAlongAxes(Reduce reduce, Expr filter) => !reduce.IsTangent && !reduce.Centre.IsTangent && !UsesCentre(filter)
        && (ValueOutside(filter) is not null || Enumerable.Range(0, 3).All(
            axis => run.Wrap[axis] == 1 || Box.Of(reduce) is var box && (box.Low[axis], box.High[axis]) == (0, 0)));

    private bool ReadsOnlyPlanes(Expr truth, Place place) =>
        FormulaOf(truth).Leaves.TrueForAll(leaf => leaf is Load { Field: { IsOn: true } or { IsState: true } } && leaf.PlaceOf() == place);

    // Such a value differs with where the shape lies, so one plane cannot hold it.
    private bool UsesCentre(Expr expr) => FormulaOf(expr).Leaves.Exists(leaf => leaf is ShapeOffset or OuterValue);

    private Expr Rebuild(Expr expr, Converter<Expr, Expr> map)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        Expr[] x = Array.ConvertAll(expr.Operands, map);
        return expr switch
        {
            Constant constant => ir.Number(constant.Value),
            Load { Field.IsState: true } load when run.RangeOf(load.Field).IsZero => ir.False,
            Load load => ir.Load(load.Field, load.Place),
            Position position => ir.Position(position.Axis, position.Place),
            Draw draw => ir.Draw(draw.Site, draw.Place),
            Uniform uniform => uniform.IsVolatile ? ir.Uniform(uniform.Kind, uniform.Index) : ir.Number(run.ValueOf(uniform)),
            ShapeOffset offset => ir.ShapeOffset(offset.Axis),
            OuterValue outer => ir.OuterValue(outer.Index),
            Lookup lookup => ir.Lookup(lookup.Table, x[0], x[1]),
            Reduce reduce => Simplify(reduce, x[0], x[1], x[2..]),
            Apply { Op: Op.And } => ir.And(x),
            Apply { Op: Op.Or } => ir.Or(x),
            Apply { Op: Op.Not } => ir.Not(x[0]),
            Apply { Op: Op.Select } => ir.Select(x[0], x[1], x[2]),
            _ => ir.Apply(((Apply)expr).Op, x),
        };
    }

    private Expr Simplify(Reduce reduce, Expr filter, Expr value, Expr[] outer)
    {
        (Shape shape, filter) = TrimShape(reduce.Shape, filter);

        // Cells beyond space count too, so a count of them all is the same everywhere.
        Expr Over(Reduction reduction, Expr cells, Expr of) => reduction == Reduction.Sum && cells == ir.True && of == ir.True
            ? ir.Number(shape.Offsets.Length)
            : ir.Reduce(reduction, shape, reduce.Centre, reduce.IsTangent, cells, of, outer);
        Expr Count(Expr test) => Over(Reduction.Sum, ir.And(filter, test), ir.True);
        Expr AnyIs(int number) => Over(Reduction.Any, ir.And(filter, ir.Equal(value, ir.Number(number))), ir.True);

        ValueRange range = ranges.Of(value);
        bool isSmall = range is { IsWhole: true, Low: >= 0 } && value != ir.True && !UsesCentre(value) && LiesAlongAxes(reduce, filter);
        if (isSmall && reduce.Reduction == Reduction.Sum && range.High <= LargestToSumByBits && range.High * shape.Offsets.Length < 1 << 24)
        {
            return Enumerable.Range(0, StateWidths.WidthOf(range))
                .Select(bit =>
                    ir.Multiply(Count(ir.Equal(ir.Mod(ir.Floor(ir.Multiply(value, 1f / (1 << bit))), ir.Number(2)), ir.True)), 1 << bit))
                .Aggregate(ir.False, ir.Add);
        }

        IEnumerable<int> numbers = Enumerable.Range(0, (int)Math.Clamp(range.High + 1, 1, MostValuesToCompare));
        return (isSmall && range.High < MostValuesToCompare, reduce.Reduction) switch
        {
            (true, Reduction.Max) => numbers.Aggregate(ir.False, (lower, number) => ir.Select(AnyIs(number), ir.Number(number), lower)),
            (true, Reduction.Min) =>
                numbers.Reverse().Aggregate(ir.False, (higher, number) => ir.Select(AnyIs(number), ir.Number(number), higher)),
            (true, Reduction.Mode) => numbers.Aggregate(
                (Best: ir.False, Tally: ir.False),
                (lead, number) => Count(ir.Equal(value, ir.Number(number))) is var tally
                    ? (ir.Select(ir.Less(lead.Tally, tally), ir.Number(number), lead.Best), ir.Max(lead.Tally, tally))
                    : lead).Best,
            _ => Over(reduce.Reduction, filter, value),
        };
    }

    // A test of dx, dy and dz alone picks out part of the shape.
    private (Shape Shape, Expr Filter) TrimShape(Shape shape, Expr filter)
    {
        Expr[] ofOffset = Array.FindAll(
            filter.Conjuncts(),
            term => !term.IsVolatile && UsesCentre(term) && FormulaOf(term).Leaves.TrueForAll(leaf => leaf is ShapeOffset));
        if (ofOffset.Length == 0)
            return (shape, filter);
        Formula test = FormulaOf(ir.And(ofOffset));
        HashSet<Int3> kept = [.. shape.Offsets
            .Where(offset => test.Evaluate([.. test.Leaves.Select(leaf => (float)offset[((ShapeOffset)leaf).Axis])]) != 0)];
        return (new Shape($"part of {shape.Name}", shape.Low, shape.High, kept.Contains), ir.And(filter.Conjuncts().Except(ofOffset)));
    }
}
