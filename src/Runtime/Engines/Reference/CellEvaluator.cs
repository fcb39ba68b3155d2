using CaLang.Ir;

namespace CaLang.Runtime.Engines.Reference;

/// <summary>Evaluates expressions at one cell, as plainly as it can be written. Each thread needs its own.</summary>
internal sealed class CellEvaluator(RunState run)
{
    // Expressions share their parts, so each is remembered for the length of one visit.
    private readonly (long Visit, float Value)[] remembered = new (long, float)[run.Program.ExprCount];
    private long visits;

    public Visit At(Int3 cell, Int3 shapeOffset = default, float[]? outer = null)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        return new Visit(++visits, cell, shapeOffset, outer ?? []);
    }

    public float Evaluate(Expr expr, in Visit visit)
    {
        if (remembered[expr.Id].Visit != visit.Number)
            remembered[expr.Id] = (visit.Number, Compute(expr, visit));
        return remembered[expr.Id].Value;
    }

    private float Compute(Expr expr, in Visit visit) => expr switch
    {
        Constant constant => constant.Value,
        Load load => run.Read(load.Field, run.Reach(visit.Cell, load.Place)),
        Position position => PositionOf(visit, position.Place)[position.Axis],
        Draw draw => Draws.At(run.DrawKey(draw.Site), PositionOf(visit, draw.Place)),
        Uniform uniform => run.ValueOf(uniform),
        ShapeOffset offset => visit.ShapeOffset[offset.Axis],
        OuterValue outer => visit.Outer[outer.Index],
        Lookup lookup => run.Tables[lookup.Table].At(Evaluate(lookup.Column, visit), Evaluate(lookup.Row, visit)),
        Reduce reduce => Reduce(reduce, visit),
        _ => Apply((Apply)expr, visit),
    };

    private Int3 PositionOf(in Visit visit, Place place) => run.Volume.Layout.PositionOf(run.Reach(visit.Cell, place));

    private float Apply(Apply apply, in Visit visit)
    {
        Span<float> operands = apply.Operands.Length <= 16 ? stackalloc float[apply.Operands.Length] : new float[apply.Operands.Length];
        for (int i = 0; i < operands.Length; i++)
        {
            operands[i] = Evaluate(apply.Operands[i], visit);
            if ((apply.Op, operands[i]) is (Op.And, 0) or (Op.Or, 1))
                return operands[i];
        }

        return Numerics.Evaluate(apply.Op, operands);
    }

    private float Reduce(Reduce reduce, in Visit visit)
    {
        var values = new List<float>();
        float[] outer = new float[reduce.Outer.Length];
        for (int i = 0; i < outer.Length; i++)
            outer[i] = Evaluate(reduce.Outer[i], visit);
        Int3 centre = run.Reach(visit.Cell, reduce.Centre);
        foreach (Int3 offset in reduce.Shape.Offsets)
        {
            Visit inner = At(
                reduce.IsTangent
                    ? run.Reach(visit.Cell, new Place(reduce.Centre.Offset + offset, isTangent: true))
                    : run.Wrapped(centre + offset),
                offset, outer);
            if (Evaluate(reduce.Filter, inner) != 0)
                values.Add(Evaluate(reduce.Value, inner));
        }

        return values.Count == 0 ? 0 : reduce.Reduction switch
        {
            Reduction.Any => 1,
            Reduction.Sum => values.Aggregate((sum, value) => Numerics.Tame(sum + value)),
            Reduction.Min => values.Min(),
            Reduction.Max => values.Max(),
            Reduction.Mode => values.CountBy(value => value).MinBy(tally => (-tally.Value, tally.Key)).Key,
            _ => values.ElementAtOrDefault((int)outer[0]),
        };
    }

    internal readonly record struct Visit(long Number, Int3 Cell, Int3 ShapeOffset, float[] Outer);
}
