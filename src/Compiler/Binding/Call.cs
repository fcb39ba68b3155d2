using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>A name and its arguments; a bare name has none. Arguments are bound when they are asked for.</summary>
internal sealed class Call
{
    private readonly Operand?[] bound;

    public Call(ExpressionSyntax syntax, Context context, bool isStatement = false)
    {
        (Span, Context) = (syntax.Span, context);
        (Callee, Arguments) = syntax is CallSyntax call ? (call.Callee, call.Arguments) : ((NameSyntax)syntax, []);
        HasBrackets = syntax is CallSyntax;
        bound = new Operand?[Count];

        // A parameter may stand for the name of a table, a state or a macro.
        Symbol = context.Find(Callee, isStatement);
        if (Symbol is not ArgumentSymbol)
            return;
        if (context.Resolve(Callee) is (NameSyntax passed, Context caller) && caller.Find(passed, isStatement) is { } meant)
            Symbol = meant;
        if (isStatement && Symbol is not DeclaredSymbol { Syntax: StageSyntax } && context.Scope.FindStage(Callee.Name) is { } hidden)
            Symbol = context.Program.References[Callee.Span] = hidden;
    }

    public SourceSpan Span { get; }

    public Context Context { get; }

    public NameSyntax Callee { get; }

    /// <summary>What the name is declared to be, or null if it can only be a built-in.</summary>
    public Symbol? Symbol { get; }

    public IReadOnlyList<ExpressionSyntax> Arguments { get; }

    public bool HasBrackets { get; }

    public int Count => Arguments.Count;

    public IrBuilder Ir => Context.Ir;

    /// <summary>The built-in being bound.</summary>
    public Builtin? Builtin { get; private set; }

    public Operand this[int index] => bound[index] ??= Context.Operand(Arguments[index]);

    /// <summary>The arguments from <paramref name="start"/> on, as numbers.</summary>
    public Expr[] Numbers(int start, int count) => [.. Enumerable.Range(start, count).Select(index => this[index].Number())];

    /// <summary>Three constant arguments as a step in cells.</summary>
    public Int3 Offset(int start)
    {
        int Part(int axis) => this[start + axis].Whole("An offset", -Limits.MoveLength, Limits.MoveLength);
        return new Int3(Part(0), Part(1), Part(2));
    }

    /// <summary>Takes this as a call of the built-in. False, after a report, if it has too few or too many arguments.</summary>
    public bool Fits(Builtin builtin)
    {
        Builtin = builtin;
        if (Count >= builtin.Arity.Fewest && Count <= builtin.Arity.Most)
            return true;
        ReportForm();
        return false;
    }

    public ErrorValue ReportForm() => Report(
        DiagnosticCode.WrongArguments,
        $"'{Callee.Name}' cannot take {(Count == 0 ? "no arguments" : Count == 1 ? "this 1 argument" : $"these {Count} arguments")}. "
        + (CallAdvice.Equivalent(Callee.Name) ?? $"Write {Words.Either(Builtin!.Forms)}."));

    public ErrorValue ReportUnknown(BuiltinRole role) => Context.ReportUnknown(Callee, role, HasBrackets ? Arguments : null);

    public ErrorValue Report(DiagnosticCode code, string message) => Context.Report(code, Span, message);
}
