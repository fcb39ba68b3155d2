using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Counting;
using CaLang.Runtime.Engines.Simd.Formulas;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>Chooses, for each part of a pass's conditions, the cheapest kind of <see cref="Mask"/> that can do it.</summary>
internal sealed class MaskPlanner(RunState run, Rewriter rewriter, LinkCache links, Dictionary<(Box, bool IsPacked), Window> windows)
{
    // Below this a chance rejects so many cells that it should come before the costly terms.
    private const float RareChance = 0.05f;

    private readonly Dictionary<Expr, Mask> masks = [];
    private readonly Dictionary<Expr, Expr> subjects = [];
    private readonly Dictionary<Expr, SlicedNumber?> numbers = [];
    private readonly Dictionary<Expr, (Plane Plane, int Cost)> planes = [];

    public RunState Run => run;

    public Rewriter Rewriter => rewriter;

    public LinkCache Links => links;

    public List<AxisMask> AxisMasks { get; } = [];

    /// <summary>The size of <see cref="Tile.Counts"/>.</summary>
    public int CountSlots { get; private set; }

    /// <summary>
    /// The terms of a condition in the order to try them, each with whether its answer can change while the cells do not.
    /// </summary>
    public List<(Mask Mask, bool IsVolatile)> TermsOf(Expr condition)
    {
        Expr[] terms = condition.Conjuncts();
        terms = [.. terms.Concat(terms.Select(term => Prefilter(term, terms)).OfType<Expr>()).Distinct()];

        // Terms on one number, such as the two ends of a range, make one table, or work it out once.
        IEnumerable<Expr> merged = terms.GroupBy(SubjectOf).Select(group => rewriter.Ir.And(group));
        List<(Mask Mask, bool IsVolatile)> planned =
            [.. merged.Select(term => (term == condition ? PlanWhole(term) : Plan(term), term.IsVolatile))];
        bool IsRare(Mask mask) => mask is ChanceMask { Chance: < RareChance };
        return [.. planned.OrderBy(term => term.IsVolatile && !IsRare(term.Mask)).ThenBy(term => IsRare(term.Mask) ? 99 : term.Mask.Cost)];
    }

    /// <summary>A leaf as bit planes, if it can be had that way.</summary>
    public SlicedNumber? NumberOf(Expr leaf) => numbers.TryGetValue(leaf, out SlicedNumber? known) ? known : numbers[leaf] = leaf switch
    {
        Load { Place: { IsTangent: false, Offset: var offset } } load when PlanesOf(load.Field) is { } stored =>
            new StoredNumber(stored, offset == default ? null : WindowOver(new Box(offset, offset), isPacked: false), offset.X),
        Reduce reduce when rewriter.IsSliceable(reduce) => CountOf(reduce),
        _ => null,
    };

    /// <summary>Code for the tile's own cells, which shares its counts with the masks.</summary>
    public LaneProgram InLanes(Expr[] roots) => new(roots, run, links, NumberOf);

    private static bool SuitsLinks(TangentTest tangent) => tangent.IsWhole && LinkMask.Suits(tangent.Offsets);

    private Expr? Prefilter(Expr term, Expr[] otherTerms) =>
        rewriter.AsTangentTest(term) is { } tangent && !SuitsLinks(tangent) ? rewriter.Prefilter(tangent, otherTerms) : null;

    private Mask Plan(Expr truth) => masks.TryGetValue(truth, out Mask? known) ? known : masks[truth] = truth switch
    {
        Apply { Op: Op.Not } => new NotMask(Plan(truth.Operands[0])),
        Apply { Op: Op.Or } when IsOnSeveralNumbers(truth) =>
            new NotMask(Plan(rewriter.Ir.And(truth.Operands.Select(rewriter.Ir.Not)))),
        _ => TermsOf(truth) is var terms && terms.Count == 1 ? terms[0].Mask : new AllMask([.. terms.Select(term => term.Mask)]),
    };

    /// <summary>The one leaf of a term, or the one number that it compares with constants; otherwise the term itself.</summary>
    private Expr SubjectOf(Expr term) => subjects.TryGetValue(term, out Expr? known) ? known : subjects[term] = term switch
    {
        { IsVolatile: true } => term,
        Apply { Op: Op.Not or Op.And or Op.Or } when Array.ConvertAll(term.Operands, SubjectOf) is var each
            && Array.TrueForAll(each, subject => subject == each[0]) => each[0],
        Apply { Op: Op.Equal or Op.Less or Op.LessOrEqual, Operands: [var number, Constant] } => SubjectOf(number),
        Apply { Op: Op.Equal or Op.Less or Op.LessOrEqual, Operands: [Constant, var number] } => SubjectOf(number),
        _ => rewriter.FormulaOf(term).Leaves is [var only] ? only : term,
    };

    private bool IsOnSeveralNumbers(Expr truth) =>
        rewriter.FormulaOf(truth).Leaves.Count > 1 && (truth.IsVolatile || SubjectOf(truth) is Apply { Op: Op.And or Op.Or });

    private Mask PlanWhole(Expr truth)
    {
        Formula formula = rewriter.FormulaOf(truth);
        if (AxisMask.Suits(formula))
        {
            AxisMasks.Add(new AxisMask(formula, run));
            return AxisMasks[^1];
        }

        if (truth is Apply { Op: Op.Less, Operands: [Draw draw, Constant chance] } && draw.Place == Place.Here)
            return new ChanceMask(draw.Site, chance.Value, run);
        if (rewriter.AsTangentTest(truth) is { } tangent && SuitsLinks(tangent))
            return LinkMaskOf(tangent.Test, tangent.Offsets);
        if (truth is Apply { Op: Op.Not or Op.Or } && IsOnSeveralNumbers(truth))
            return Plan(truth);
        SlicedNumber[] sliced = [.. formula.Leaves.Select(NumberOf).OfType<SlicedNumber>()];
        if (sliced.Length == formula.Leaves.Count && !formula.UsesStep
            && (sliced.Length == 1 || sliced.Sum(number => number.Width) <= DecisionDiagram.MostBits))
            return new TableMask(sliced, formula);
        return new LaneMask(InLanes([truth]));
    }

    private Plane[]? PlanesOf(Field field) => field switch
    {
        { IsOn: true } => [new StoredPlane(run.Volumes[field.Volume].On, run.OutsideOn && field.Volume == 0)],
        { IsState: true } when run.State(field.Index, field.Volume) is { Floats: null } state =>
            [.. state.Planes.Select(plane => new StoredPlane(plane))],
        _ => null,
    };

    private ShapeCount CountOf(Reduce reduce)
    {
        (Plane plane, int cost) = PlaneOf(reduce.Filter);
        run.Cancellation.ThrowIfCancellationRequested();
        if (MooreCount.Suits(reduce, plane, run))
            return new MooreCount(plane, reduce.Shape, run, CountSlots++, Math.Min(cost, 50));
        Window window = WindowOver(Box.Of(reduce), isPacked: true);
        bool onlyAny = reduce.Reduction == Reduction.Any;
        var network = new AdderNetwork(window, reduce.Shape, reduce.Centre.Offset, onlyAny);
        return new NetworkCount(plane, window, network, onlyAny ? 1 : reduce.Shape.Offsets.Length, CountSlots++, Math.Min(cost, 50));
    }

    private Mask LinkMaskOf(Expr test, Int3[] offsets, bool isNegated = false)
    {
        // A negated test is seldom a stored plane, and its opposite often is.
        if (offsets.Length == 1 && test is Apply { Op: Op.Not })
            return new NotMask(LinkMaskOf(test.Operands[0], offsets, isNegated: true));

        // Needing a state rules out whole tiles, which the other tests seldom do.
        // They wait for rare chances and tests of the cell itself.
        int cost = isNegated || test is Load { Field.IsOn: true } ? 100 : 0;
        return new LinkMask(PlaneOf(test).Plane, cost, offsets, WindowOver(LinkMask.ReachOf(offsets), isPacked: true), links);
    }

    private (Plane Plane, int Cost) PlaneOf(Expr filter) =>
        planes.TryGetValue(filter, out (Plane, int) known) ? known : planes[filter] = NewPlane(filter);

    private (Plane Plane, int Cost) NewPlane(Expr filter)
    {
        // A state that is not 0 implies that its cell is on.
        Expr[] terms = filter.Conjuncts();
        Expr on = rewriter.Ir.Load(new Field(Channel.On), Place.Here);
        Expr rest = terms.Length > 1 ? rewriter.Ir.And(terms.Where(term => term != on)) : filter;
        if (rewriter.FormulaOf(rest) is { UsesStep: false, Leaves: [Load load] } formula && load.Place == Place.Here
            && (rest == filter || load.Field is { IsState: true, Volume: 0 })
            && PlanesOf(load.Field) is { } stored && new TableMask([NumberOf(load)!], formula).OnlyBit is { } bit)
        {
            return (stored[bit], 0);
        }

        Mask condition = Plan(filter);
        return (new DerivedPlane(condition, rewriter.ValueOutside(filter) ?? false, run, CountSlots), condition.Cost);
    }

    private Window WindowOver(Box offsets, bool isPacked) => windows.TryGetValue((offsets, isPacked), out Window? known)
        ? known
        : windows[(offsets, isPacked)] = new Window(run, offsets, isPacked ? null : TileGrid.Side);
}
