using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>Binds comparisons, <c>in</c>, and tests within a tolerance.</summary>
internal static class Comparisons
{
    // So that 0.4 is within 0.1 of 0.3, as it is in decimals.
    private const float RoundingSlack = 1e-6f;

    public static Expr Bind(ComparisonSyntax syntax, Context context)
    {
        Operand left = context.Operand(syntax.Left);
        if (syntax.Operator == Comparison.In)
            return IsIn(left, syntax.Right, context);
        return Compare(left, syntax.Operator, context.Operand(syntax.Right, (left.Value as EnumValue)?.Type));
    }

    public static Expr Compare(Operand left, Comparison kind, Operand right)
    {
        IrBuilder ir = left.Context.Ir;
        if (left.IsError || right.IsError)
            return ir.False;
        Expr result = kind switch
        {
            Comparison.Equal => AreEqual(left, right),
            Comparison.NotEqual => ir.Not(AreEqual(left, right)),
            Comparison.Less => IsLess(ir, left.Reading(), right.Reading(), orEqual: false),
            Comparison.LessOrEqual => IsLess(ir, left.Reading(), right.Reading(), orEqual: true),
            Comparison.Greater => IsLess(ir, right.Reading(), left.Reading(), orEqual: false),
            _ => IsLess(ir, right.Reading(), left.Reading(), orEqual: true),
        };
        return ir.And(Exists(left), Exists(right), result);

        Expr Exists(Operand side) => (side.Value as NumberValue)?.Exists ?? (side.Value as ColourValue)?.Exists ?? ir.True;
    }

    /// <summary>Whether a value exists and is within the tolerance of the target, or equal to it if there is none.</summary>
    public static Expr IsNear(IrBuilder ir, NumberValue value, Expr target, Expr? tolerance)
    {
        if (tolerance is null && value.Slack == 0)
            return ir.Equal(value.Expr, target);
        Expr distance = ir.Abs(value.IsHue ? ir.HueStep(target, value.Expr) : ir.Subtract(value.Expr, target));
        return ir.And(value.Exists ?? ir.True, ir.LessOrEqual(distance, ir.Add(tolerance ?? ir.False, value.Slack + RoundingSlack)));
    }

    private static Expr AreEqual(Operand left, Operand right)
    {
        IrBuilder ir = left.Context.Ir;
        switch (left.Value, right.Value)
        {
            case (TextValue, TextValue) or (DirectionValue, DirectionValue):
                return left.Value == right.Value ? ir.True : ir.False;
            case (ColourValue or TextValue, _):
                return ir.And(left.Colour().Rgb.Zip(
                    right.Colour().Rgb, (a, b) => IsNear(ir, new NumberValue(a) { Slack = ColourParts.HalfLevel }, b, null)));
            case (EnumValue member, _):
                return ir.Equal(member.Expr, right.Member(member.Type));
            case (TruthValue truth, _):
                Expr other = truth.IsState ? right.Flag() : right.Truth();
                return other == ir.True ? truth.Expr : other == ir.False ? ir.Not(truth.Expr) : ir.Equal(truth.Expr, other);
            case (NumberValue, NumberValue { Slack: > 0 } rounded):
                return IsNear(ir, rounded, left.Number(), null);
            case (DirectionValue, _):
                return right.Mismatch("a direction", ir.False);
            default:
                return IsNear(ir, left.Reading(), right.Number(), null);
        }
    }

    private static Expr IsLess(IrBuilder ir, NumberValue small, NumberValue large, bool orEqual)
    {
        float slack = Math.Max(small.Slack, large.Slack);
        return orEqual ? ir.LessOrEqual(small.Expr, ir.Add(large.Expr, slack)) : ir.Less(ir.Add(small.Expr, slack), large.Expr);
    }

    private static Expr IsIn(Operand value, ExpressionSyntax items, Context context)
    {
        (items, context) = context.Resolve(items);
        using ProgramBuilder.Level level = context.Program.Enter(items.Span);
        switch (items)
        {
            case SetSyntax set:
                return context.Ir.Or(set.Items.Select(item => IsIn(value, item, context)).ToList());
            case RangeSyntax range when value.Value is EnumValue:
                context.Report(DiagnosticCode.WrongType, range.Span, "The members of an enum have no order. List them: {a, b}.");
                return context.Ir.False;
            case RangeSyntax range:
                return context.Ir.And(
                    Compare(value, Comparison.GreaterOrEqual, context.Operand(range.Low)),
                    Compare(value, Comparison.LessOrEqual, context.Operand(range.High)));
            default:
                return Compare(value, Comparison.Equal, context.Operand(items, (value.Value as EnumValue)?.Type));
        }
    }
}
