using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>Binds a state, or another number that a cell has: bare it is a value, and with arguments a test.</summary>
internal static class Readings
{
    public static Value TestState(Call call, StateSymbol state)
    {
        (Context context, IrBuilder ir) = (call.Context, call.Ir);
        context.Program.Usage.NoteRead(state, call.Callee.Span);
        if (context.Volume != 0 && state.IsPrivate)
            return call.Report(DiagnosticCode.Misplaced, $"'{state.Name}' is private to its stage, so no input has it.");

        // An input brings its own states.
        if (context.Volume != 0)
            context.Program.Usage.NoteWrite(state);

        Expr stored = context.Load(Channel.State, context.Program.States.IndexOf(state, call.Span));
        Value value = state.Type switch
        {
            StateType.Bool => new TruthValue(ir.NotZero(stored)) { IsState = true },
            StateType.Enum => new EnumValue(stored, state.Members!),
            _ => new NumberValue(stored),
        };
        if (call.Count > (value is NumberValue ? 2 : 1))
        {
            bool isBuiltin = context.Program.Builtins.Find(state.Name, BuiltinRole.Value) is not null;
            string hiding = isBuiltin ? " It hides the built-in of that name." : "";
            return call.Report(
                DiagnosticCode.WrongArguments,
                $"'{state.Name}' is a state, tested as {state.Name}(value{(value is NumberValue ? " [, tolerance]" : "")}).{hiding}");
        }

        if (value is NumberValue number)
            return TestNumber(call, number);
        return call.Count == 0
            ? value
            : new TruthValue(Comparisons.Compare(
                new Operand(value, call.Callee, context), Comparison.Equal, context.Operand(call.Arguments[0], state.Members)));
    }

    public static Value TestNumber(Call call, NumberValue number) => call.Count == 0
        ? number with { IsReading = true }
        : new TruthValue(Comparisons.IsNear(call.Ir, number, call[0].Number(), call.Count > 1 ? call[1].Number() : null));
}
