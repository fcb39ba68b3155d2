using CaLang.Ir;
using static CaLang.Binding.Builtin;

namespace CaLang.Binding.Builtins;

/// <summary>Functions of numbers, and chance.</summary>
internal static class MathBuiltins
{
    private const int Many = 64;

    public static Builtin[] All =>
    [
        Plain("true", "A condition that always holds.", call => new TruthValue(call.Ir.True)),
        Plain("false", "A condition that never holds.", call => new TruthValue(call.Ir.False)),
        Plain("pi", "3.14159…", call => new NumberValue(call.Ir.Number(MathF.PI))),
        new("if(condition, a, b)", (3, 3), "a where the condition holds, and b elsewhere.") { Evaluate = Choose },
        Function("abs(a)", 1, "a without its sign.", (ir, x) => ir.Abs(x[0])),
        Function("floor(a)", 1, "a rounded down.", (ir, x) => ir.Floor(x[0])),
        Function("round(a)", 1, "The nearest whole number; halves go up.", (ir, x) => ir.Round(x[0])),
        Function("mod(a, b)", 2, "The remainder of a / b, with the sign of b.", (ir, x) => ir.Mod(x[0], x[1])),
        Function("clamp(a, low, high)", 3, "a kept between low and high.", (ir, x) => ir.Clamp(x[0], x[1], x[2])),
        Function("sqrt(a)", 1, "The square root; 0 for a negative number.", (ir, x) => ir.Apply(Op.Sqrt, x[0])),
        Function("pow(a, b)", 2, "a to the power b.", (ir, x) => ir.Pow(x[0], x[1])),
        Function("exp(a)", 1, "e to the power a.", (ir, x) => ir.Exp(x[0])),
        Function("log(a)", 1, "The natural logarithm; 0 unless a is more than 0.", (ir, x) => ir.Log(x[0])),
        Function("atan2(y, x)", 2, "The angle of the point (x, y), from -pi to pi.", (ir, x) => ir.Atan2(x[0], x[1])),
        Function(
            "smoothstep(from, to, a)", 3, "0 until a reaches from and 1 once it reaches to, with a smooth curve between.",
            (ir, x) => ir.SmoothStep(x[0], x[1], x[2])),
        Function("sin(radians)", 1, "The sine.", (ir, x) => ir.Sin(x[0])),
        Function("cos(radians)", 1, "The cosine.", (ir, x) => ir.Cos(x[0])),
        new("length(x, y, …)", (1, Many), "The length of a vector.")
        {
            Evaluate = call => new NumberValue(call.Ir.Length(call.Numbers(0, call.Count))),
        },
        new("mix(a, b, t)", (3, 3), "The number or colour that fraction of the way from a to b.") { Evaluate = Mix },
        new(
            "min(a, b, …) or min(shape, value) or min(shape, value, condition)", (2, Many),
            "The smallest of the numbers, or of a value over the on cells of a shape.")
        {
            Evaluate = call => Extreme(call, Reduction.Min, call.Ir.Min),
        },
        new(
            "max(a, b, …) or max(shape, value) or max(shape, value, condition)", (2, Many),
            "The largest of the numbers, or of a value over the on cells of a shape.")
        {
            Evaluate = call => Extreme(call, Reduction.Max, call.Ir.Max),
        },
        new("random() or random(a, b)", (0, 2), "A number from 0 up to 1, or from a up to b, drawn afresh for each cell and pass.")
        {
            Evaluate = Random,
        },
        new("hash(a, …)", (1, Many), "A number from 0 up to 1 that depends only on the arguments, and not on the seed.")
        {
            Evaluate = Hash,
        },
        Plain(
            "seed", "A number from 0 up to 1 that depends only on the seed, for use in hash.",
            call => new NumberValue(call.Ir.Uniform(UniformKind.Seed))),
    ];

    private static Builtin Function(string form, int arity, string summary, Func<IrBuilder, Expr[], Expr> lower) =>
        new(form, (arity, arity), summary) { Evaluate = call => new NumberValue(lower(call.Ir, call.Numbers(0, arity))) };

    private static Value Choose(Call call)
    {
        (IrBuilder ir, Expr condition) = (call.Ir, call[0].Truth());
        Operand yes = call.Context.Operand(call.Arguments[1], call.Context.Expected);
        Operand no = call.Context.Operand(call.Arguments[2], (yes.Value as EnumValue)?.Type ?? call.Context.Expected);
        return yes.Value switch
        {
            _ when condition is Constant && yes.Value.Described == no.Value.Described => (condition == ir.True ? yes : no).Value,
            TruthValue truth => new TruthValue(ir.Or(ir.And(condition, truth.Expr), ir.And(ir.Not(condition), no.Truth()))),
            NumberValue number => new NumberValue(ir.Select(condition, number.Expr, no.Number())),
            EnumValue member => member with { Expr = ir.Select(condition, member.Expr, no.Member(member.Type)) },
            ColourValue or TextValue => new ColourValue([.. yes.Colour().Rgb.Zip(no.Colour().Rgb, (a, b) => ir.Select(condition, a, b))]),
            _ when call[0].IsError => ErrorValue.Instance,
            _ => yes.Mismatch("a number, a colour, a condition or a member of an enum", ErrorValue.Instance),
        };
    }

    private static Value Mix(Call call)
    {
        Expr amount = call[2].Number();
        return call[0].IsColour || (call[0].IsError && call[1].IsColour)
            ? new ColourValue([.. call[0].Colour().Rgb.Zip(call[1].Colour().Rgb, (from, to) => call.Ir.Mix(from, to, amount))])
            : new NumberValue(call.Ir.Mix(call[0].Number(), call[1].Number(), amount));
    }

    // After a mistake in the first argument there is no telling which form was meant; the shape form accepts more.
    private static Value Extreme(Call call, Reduction reduction, Func<Expr, Expr, Expr> pick) =>
        call[0].Value is ShapeValue || (call[0].IsError && call.Count == 2) ? Reductions.OfNumber(call, reduction)
        : call[0].IsError ? ErrorValue.Instance
        : new NumberValue(call.Numbers(0, call.Count).Aggregate(pick));

    private static Value Random(Call call) => call.Count switch
    {
        0 => new NumberValue(call.Context.Draw(call.Span)),
        2 => new NumberValue(call.Ir.Mix(call[0].Number(), call[1].Number(), call.Context.Draw(call.Span))),
        _ => call.ReportForm(),
    };

    private static NumberValue Hash(Call call) =>
        new(call.Ir.Apply(Op.Hash, [.. Enumerable.Range(0, call.Count)
            .Select(i => call[i].Value is ScalarValue scalar ? scalar.Expr : call[i].Number())]));
}
