using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>The range of a param, or of a parameter.</summary>
internal sealed record Bounds(float Low, float High)
{
    /// <summary>Null if there is none, or if it has a mistake, which is reported.</summary>
    public static Bounds? Of(RangeSyntax? range, Context context)
    {
        if (range is null)
            return null;
        int faults = context.Program.Faults;
        float End(ExpressionSyntax end) => context.Operand(end).Constant("An end of a range", -Numerics.Largest, Numerics.Largest);
        var bounds = new Bounds(End(range.Low), End(range.High));
        if (bounds.Low > bounds.High && context.Program.Faults == faults)
            context.Report(DiagnosticCode.OutOfRange, range.Span, "This range is empty. Write the smaller end first.");
        return context.Program.Faults == faults ? bounds : null;
    }

    /// <summary>Reports a value that lies outside. One that differs from cell to cell passes.</summary>
    public void Check(string name, Operand value)
    {
        if (value.Number() is Constant { Value: var number } && value.Value is NumberValue && (number < Low || number > High))
        {
            value.Report(
                DiagnosticCode.OutOfRange,
                $"'{name}' runs from {Words.Number(Low)} to {Words.Number(High)}, but this is {Words.Number(number)}.");
        }
    }
}
