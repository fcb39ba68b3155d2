using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>Binds <c>+ - * /</c>. Colours add to colours, and are scaled by colours or numbers.</summary>
internal static class Arithmetic
{
    public static Value Bind(ArithmeticSyntax syntax, Context context)
    {
        Operand result = context.Operand(syntax.First);
        foreach ((char op, ExpressionSyntax next) in syntax.Rest)
            result = new Operand(Combine(result, op, context.Operand(next)), syntax, context);
        return result.Value;
    }

    public static Value Negate(Operand operand) => operand.Value is DirectionValue direction
        ? new DirectionValue(-direction.Offset)
        : new NumberValue(operand.Context.Ir.Negate(operand.Number()));

    public static Expr Apply(IrBuilder ir, char op, Expr left, Expr right) => op switch
    {
        '+' => ir.Add(left, right),
        '-' => ir.Subtract(left, right),
        '*' => ir.Multiply(left, right),
        _ => ir.Divide(left, right),
    };

    private static Value Combine(Operand left, char op, Operand right)
    {
        IrBuilder ir = left.Context.Ir;
        if (left.IsError || right.IsError)
            return ErrorValue.Instance;
        if (!left.IsColour && !(right.IsColour && op == '*'))
            return new NumberValue(Apply(ir, op, left.Number(), right.Number()));
        return new ColourValue([.. Channels(left).Zip(Channels(right), (a, b) => Apply(ir, op, a, b))]);

        Expr[] Channels(Operand operand) =>
            operand.Value is NumberValue { Expr: var scale } && op is '*' or '/' ? [scale, scale, scale] : operand.Colour().Rgb;
    }
}
