using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding.Builtins;

/// <summary>The modifiers that do not concern colour.</summary>
internal static class CellModifiers
{
    public static Builtin[] All =>
    [
        new("on", (0, 0), "Switches the cell on.") { Modify = (_, cell) => cell.SwitchOn() },
        new("off", (0, 0), "Switches the cell off, clearing its colour, material channels and states.")
        {
            Modify = (_, cell) => cell.SwitchOff(),
        },
        new("state(name, value) or state(value)", (1, 2), "Sets a state, and so switches the cell on.") { Modify = SetState },
        new("sdf(value) or sdf(value, variation)", (1, 2), "Sets the cell's signed distance, give or take the variation.")
        {
            Modify = (call, cell) => cell.Set(
                Channel.Distance, call.Count == 1 ? call[0].Number() : Adjustments.Varied(call, call[0].Number(), call[1].Number())),
        },
        new(
            "norm(x, y, z) or norm(x, y, z, vx, vy, vz)", (3, 6),
            "Turns the cell's frame so that this is its normal, each part of it give or take the variation.")
        {
            Modify = SetNormal,
        },
    ];

    private static void SetState(Call call, WriteBuilder cell)
    {
        Context context = call.Context;
        if (call.Count == 1 && call.Arguments[0] is NameSyntax && context.FindState(call.Arguments[0]) is { } lone)
        {
            call.Report(DiagnosticCode.WrongArguments, $"Say what to set '{lone.Name}' to: state({lone.Name}, 1).");
            return;
        }

        if ((call.Count == 1 ? context.Scope.Find("state") as StateSymbol ?? StateSymbol.Default : context.FindState(call.Arguments[0]))
            is not { } state)
        {
            call[0].Mismatch("the name of a state", 0);
            return;
        }

        Operand value = context.Operand(call.Arguments[^1], state.Members);
        if (state.Type == StateType.Int && value.Syntax is NumberSyntax { Value: var written } && !float.IsInteger(written))
            value.Report(DiagnosticCode.WrongType, $"'{state.Name}' is an int, so it cannot hold a fraction.");
        context.Program.Usage.NoteWrite(state);
        cell.SetState(context.Program.States.IndexOf(state, call.Span), state.Type switch
        {
            StateType.Bool => value.Flag(),
            StateType.Enum => value.Member(state.Members!),
            StateType.Int => call.Ir.Floor(value.Number()),
            _ => value.Number(),
        });
    }

    // The shortest turn from +y to the normal. Straight down has no shortest, and takes half a turn about x.
    private static void SetNormal(Call call, WriteBuilder cell)
    {
        (IrBuilder ir, Expr[] normal) = (call.Ir, call.Numbers(0, 3));
        if (call.Count > 3)
        {
            if (ColourParts.PerChannel(call, 3) is not { } variations)
            {
                call.ReportForm();
                return;
            }

            Expr length = ir.Length(normal);
            normal = [.. normal.Select((part, axis) => Adjustments.Varied(call, ir.Divide(part, length), variations[axis], axis))];
        }

        Expr isDown = ir.And(ir.Equal(normal[0], ir.False), ir.Less(normal[1], ir.False), ir.Equal(normal[2], ir.False));
        cell.Set(
            Channel.Frame, ir.Select(isDown, ir.True, normal[2]), ir.False, ir.Negate(normal[0]), ir.Add(ir.Length(normal), normal[1]));
    }
}
