using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>The centre of the shape that is being bound, and what <c>centre{…}</c> has read there.</summary>
internal sealed class ShapeCentre(Context at)
{
    private const string Misuse = "'centre{…}' reads the centre of a shape, so it belongs inside count, sum or the like.";

    private readonly Context at = at;
    private readonly List<Expr> values = [];

    public static Value Read(NameSyntax word, ExpressionSyntax body, Context context)
    {
        context.FindBuiltin(word, BuiltinRole.Value);
        if (context.Centre is not { } centre)
        {
            // A macro that nothing uses is checked as if in a shape.
            return context.InShape
                ? context.Operand(body, context.Expected).Value
                : context.Report(DiagnosticCode.Misplaced, word.Span, Misuse);
        }

        Context there = context with
        {
            Offset = centre.at.Offset,
            InShape = centre.at.InShape,
            Centre = centre.at.Centre,
            Facts = centre.at.Facts,
            Mentions = null,
        };
        return there.Operand(body, context.Expected).Value switch
        {
            TruthValue truth => truth with { Expr = centre.CarryTruth(truth.Expr)! },
            NumberValue number => number with { Expr = centre.Carry(number.Expr), Exists = centre.CarryTruth(number.Exists) },
            EnumValue member => member with { Expr = centre.Carry(member.Expr) },
            ColourValue colour =>
                colour with { Rgb = Array.ConvertAll(colour.Rgb, centre.Carry), Exists = centre.CarryTruth(colour.Exists) },
            var constant => constant,
        };
    }

    /// <inheritdoc cref="Reduce.Outer"/>
    public Expr[] Outer(Expr? choice = null) => [choice ?? at.Ir.False, .. values];

    private Expr Carry(Expr value)
    {
        if (value is Constant)
            return value;
        if (!values.Contains(value))
            values.Add(value);
        return at.Ir.OuterValue(1 + values.IndexOf(value));
    }

    private Expr? CarryTruth(Expr? truth) => truth is null ? null : at.Ir.NotZero(Carry(truth));
}
