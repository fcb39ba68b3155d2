using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>
/// A bound expression, with ways to take it as the type that its place needs. Each reports a mismatch at the
/// author's own words, and then gives a harmless stand-in.
/// </summary>
internal readonly record struct Operand(Value Value, ExpressionSyntax Syntax, Context Context)
{
    /// <summary>Whether it comes from the model's scale, so that its author cannot have made it whole.</summary>
    public bool IsScaled { get; init; }

    /// <summary>Whether it is only a guess, because the model is not known yet. No limit applies to it until then.</summary>
    public bool IsProvisional => IsScaled && Context.Program.Options.Scale is null;

    /// <summary>Ends a sentence that gives its value.</summary>
    public string AtThisScale => IsScaled ? " at this resolution." : ".";

    public SourceSpan Span => Syntax.Span;

    public bool IsError => Value is ErrorValue;

    public bool IsColour => Value is ColourValue or TextValue;

    private IrBuilder Ir => Context.Ir;

    public Expr Truth() => Value switch
    {
        TruthValue truth => truth.Expr,
        NumberValue { IsReading: true } reading => Ir.NotZero(reading.Expr),
        NumberValue or EnumValue => Mismatch("a condition", Ir.False, " Compare it with something."),
        DirectionValue => Mismatch("a condition", Ir.False, $" Say what to test there: {Span.Text}{{on}}."),
        _ => Mismatch("a condition", Ir.False),
    };

    public Expr Number() => Reading().Expr;

    public NumberValue Reading() => Value as NumberValue
        ?? Mismatch("a number", new NumberValue(Ir.False), Value is TruthValue ? " To count it, write if(condition, 1, 0)." : "");

    /// <summary>A number that, if it is written out as a constant, must lie from 0 to 1.</summary>
    public Expr Fraction(string what) => Within(what, 0, 1);

    /// <summary>A number that, if it is written out as a constant, must lie in this range.</summary>
    public Expr Within(string what, float low, float high)
    {
        Expr number = Number();
        if (number is Constant { Value: var value } && (value < low || value > high)
            && Syntax is NumberSyntax or NegativeSyntax or NameSyntax && !IsScaled)
            Report(
                DiagnosticCode.OutOfRange,
                $"{what} runs from {Words.Number(low)} to {Words.Number(high)}, but this is {Words.Number(value)}.");
        return number;
    }

    public ColourValue Colour()
    {
        if (Value is not TextValue text)
            return Value as ColourValue ?? Mismatch("a colour", new ColourValue([Ir.False, Ir.False, Ir.False]));
        if (NamedColours.Parse(text.Text) is { } colour)
            return NamedColours.ValueOf(colour, Ir);
        Report(
            DiagnosticCode.BadColour,
            $"\"{text.Text}\" is not a colour. Write, say, \"#4a7f2c\"." + Spelling.Suggest(text.Text, NamedColours.Names));
        return new ColourValue([Ir.False, Ir.False, Ir.False]);
    }

    public Expr Member(EnumType type) =>
        Value is EnumValue member && member.Type == type ? member.Expr : Mismatch(new EnumValue(Ir.False, type).Described, Ir.False);

    /// <summary>The value of a bool state: a condition, 0 or 1.</summary>
    public Expr Flag() => Value is NumberValue { Expr: Constant { Value: 0 or 1 } flag } ? flag
        : Value is TruthValue or NumberValue { IsReading: true } ? Truth() : Mismatch("a condition, 0 or 1", Ir.False);

    public string? Text() => (Value as TextValue)?.Text ?? Mismatch<string?>("text in quotes", null);

    public ShapeValue? Shape() => Value as ShapeValue ?? Mismatch<ShapeValue?>("a shape, such as moore or ball(3),", null);

    /// <summary>
    /// A number known before the run, from <paramref name="low"/> to <paramref name="high"/>; otherwise <paramref name="low"/>.
    /// </summary>
    public float Constant(string what, double low, double high) => Constant(what, low, high, rounds: false);

    /// <summary>A <see cref="Constant(string, double, double)"/> size in cells, which is rounded if it <see cref="IsScaled"/>.</summary>
    public float Cells(string what, double low, double high) => Constant(what, low, high, rounds: IsScaled);

    public int Whole(string what, int low, int high)
    {
        float value = Cells(what, low, high);
        if (float.IsInteger(value))
            return (int)Math.Clamp((double)value, low, high);
        Report(DiagnosticCode.OutOfRange, $"{what} must be a whole number, but this is {Words.Number(value)}. floor(…) rounds down.");
        return low;
    }

    public ErrorValue Report(DiagnosticCode code, string message) => Context.Report(code, Span, message);

    public T Mismatch<T>(string needed, T standIn, string advice = "")
    {
        if (IsError)
            Context.Program.Fault();
        else
            Report(DiagnosticCode.WrongType, $"This is {Value.Described}, but {needed} is needed here.{advice}");
        return standIn;
    }

    private float Constant(string what, double low, double high, bool rounds)
    {
        if (Number() is not Constant { Value: var value } || Value is not NumberValue)
        {
            if (Value is NumberValue)
                Report(DiagnosticCode.NotConstant, $"{what} must be known before the run, so it can use only numbers and params.");
            return (float)low;
        }

        // At a low resolution, a size that its author meant to be something must not become nothing.
        if (rounds)
            value = Math.Sign(value) * Math.Max(1, MathF.Floor(Math.Abs(value) + 0.5f));
        if (IsProvisional)
            return (float)Math.Clamp(value, low, high);
        if (value >= low && value <= high)
            return value;
        Report(
            DiagnosticCode.OutOfRange,
            $"{what} must be from {Words.Number(low)} to {Words.Number(high)}, which is the limit, "
            + $"but this is {Words.Number(value)}{AtThisScale}");
        return (float)low;
    }
}
