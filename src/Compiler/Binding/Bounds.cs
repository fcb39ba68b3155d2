using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>The range of a param, or of a parameter.</summary>
/// <param name="Low">Its least value.</param>
/// <param name="High">Its greatest.</param>
/// <param name="IsProvisional">Whether an end is <see cref="Operand.IsProvisional"/>.</param>
internal sealed record Bounds(float Low, float High, bool IsProvisional)
{
    /// <summary>Null if there is none, or if it has a mistake, which is reported.</summary>
    public static Bounds? Of(RangeSyntax? range, Context context)
    {
        if (range is null)
            return null;
        int faults = context.Program.Faults;
        (Operand low, Operand high) = (context.Operand(range.Low), context.Operand(range.High));
        static float End(Operand end) => end.Constant("An end of a range", -Numerics.Largest, Numerics.Largest);
        var bounds = new Bounds(End(low), End(high), low.IsProvisional || high.IsProvisional);
        if (bounds.Low > bounds.High && !bounds.IsProvisional && context.Program.Faults == faults)
            context.Report(DiagnosticCode.OutOfRange, range.Span, "This range is empty. Write the smaller end first.");
        return context.Program.Faults == faults ? bounds : null;
    }

    /// <summary>Reports a value that lies outside. One that differs from cell to cell passes.</summary>
    public void Check(string name, Operand value)
    {
        if (value.Number() is Constant { Value: var number } && value.Value is NumberValue && (number < Low || number > High)
            && !IsProvisional && !value.IsProvisional)
        {
            value.Report(
                DiagnosticCode.OutOfRange,
                $"'{name}' runs from {Words.Number(Low)} to {Words.Number(High)}, but this is {Words.Number(number)}{value.AtThisScale}");
        }
    }
}
