using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding.Rules;

/// <summary>What the variable of a <c>for</c> stands for in each round.</summary>
internal static class LoopItems
{
    private const int LargestExact = 1 << 24;

    public static IEnumerable<Symbol> Of(ForSyntax loop, Context context)
    {
        (ExpressionSyntax items, context) = context.Resolve(loop.Items);
        if (items is SetSyntax set)
            return set.Items.SelectMany(item =>
                item is RangeSyntax range ? Numbers(loop, range, context) : [new ArgumentSymbol(loop.Variable, item, context)]);
        if (items is RangeSyntax whole)
            return Numbers(loop, whole, context);

        Operand operand = context.Operand(items);
        return operand.Value is ShapeValue { Shape: var shape }
            ? Directions(shape).Select(offset => new ConstantSymbol(loop.Variable, new DirectionValue(offset)))
            : operand.Mismatch<Symbol[]>("sides, faces, a list such as {+x, +y} or a range such as 1..4", []);
    }

    private static IEnumerable<Symbol> Numbers(ForSyntax loop, RangeSyntax range, Context context)
    {
        int faults = context.Program.Faults;
        int End(ExpressionSyntax end) => context.Operand(end).Whole("An end of this range", -LargestExact, LargestExact);
        (int low, int high) = (End(range.Low), End(range.High));
        return Enumerable.Range(low, context.Program.Faults == faults ? Math.Max(0, high - low + 1) : 0)
            .Select(number => new ConstantSymbol(loop.Variable, new NumberValue(context.Ir.Number(number))));
    }

    // As people list them: +x, -x, +y, -y, +z, -z.
    private static IEnumerable<Int3> Directions(Shape shape) =>
        shape.Offsets.OrderBy(offset => (Math.Abs(offset.Z), Math.Abs(offset.Y), Math.Abs(offset.X), -offset.Z, -offset.Y, -offset.X));
}
