using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding.Rules;

/// <summary>
/// Binds what follows a rule's arrow. Each pair of braces is a group, and the modifiers of a group that reach the
/// same cell are one block. Blocks rank in the order of their first modifiers.
/// </summary>
internal sealed class Modifiers
{
    private readonly List<(WriteBuilder Block, SourceSpan First)> blocks = [];

    public static List<Write> Bind(ExpressionSyntax? syntax, Context context)
    {
        var modifiers = new Modifiers();
        modifiers.Apply(syntax, context, []);
        List<Write> writes = modifiers.blocks.ConvertAll(entry => entry.Block.Build());
        var targets = new HashSet<Place>();
        for (int i = writes.Count - 1; i >= 0; i--)
        {
            SourceSpan first = modifiers.blocks[i].First;
            if (writes[i].Values.Any(value => value.Depth > Limits.IrDepth))
                throw new LimitException(first, $"These modifiers are more than {Limits.IrDepth} operations deep, which is the limit.");
            if (!targets.Add(writes[i].Target))
                context.Program.Usage.OverriddenBlocks.Add(first);
        }

        return writes;
    }

    /// <summary>Returns the context for the modifiers that follow, which a move without braces changes.</summary>
    private Context Apply(ExpressionSyntax? syntax, Context context, Dictionary<Int3, WriteBuilder> group)
    {
        if (syntax is null)
            return context;
        using ProgramBuilder.Level level = context.Program.Enter(syntax.Span);
        (ExpressionSyntax meant, Context where) = context.Resolve(syntax);
        switch (meant)
        {
            case AndSyntax sequence:
                _ = sequence.Terms.Aggregate(where, (moved, term) => Apply(term, moved, group));
                break;
            case GroupSyntax brackets:
                Apply(brackets.Inner, where, group);
                break;
            case MoveSyntax move when where.Inside(move) is var inside:
                if (inside.Volume == 0)
                    Apply(move.Body, inside, []);
                else
                    where.Report(DiagnosticCode.Misplaced, move.Way.Span, "An input can be read, but not changed.");
                break;
            case DirectionSyntax step:
                return context.Moved(Int3.Along(step.Axis, step.Sign), syntax.Span);
            case NameSyntax or CallSyntax:
                return context.Moved(ApplyCall(new Call(meant, where), meant, group), syntax.Span);
            case ComparisonSyntax { Operator: Comparison.Equal, Left: NameSyntax name } assignment:
                where.Report(
                    DiagnosticCode.WrongType, meant.Span,
                    $"This compares. To set a state, write state({name.Name}, {assignment.Right.Span.Text}).");
                break;
            default:
                where.Report(
                    DiagnosticCode.WrongType, meant.Span,
                    "This is a test or a value, but a modifier is needed here, such as on, off, colour(…) or state(…).");
                break;
        }

        return context;
    }

    /// <summary>Returns the step to take, if the call turns out to be a direction.</summary>
    private Int3 ApplyCall(Call call, ExpressionSyntax syntax, Dictionary<Int3, WriteBuilder> group)
    {
        Context context = call.Context;
        if (call.Symbol is DeclaredSymbol { Syntax: MacroSyntax { IsModifier: true } macro } callee)
        {
            if (context.Expand(callee, call) is { } body)
                Apply(macro.Body, body, group);
        }
        else if (call.Symbol is DeclaredSymbol { Syntax: MacroSyntax })
        {
            context.ReportMisuse(
                call.Callee, call.Symbol,
                $"It gives a test or a value; one that changes cells is written '{call.Symbol.Name}: -> modifiers;'.");
        }
        else if (MayBeBuiltin(call) && context.FindBuiltin(call.Callee, BuiltinRole.Modifier) is { } builtin)
        {
            if (call.Fits(builtin))
                builtin.Modify!(call, BlockAt(call, group));
        }
        else if (call.Symbol is StateSymbol state)
        {
            context.ReportMisuse(call.Callee, state, $"To set it, write state({state.Name}, 1).");
        }
        else if (call.Symbol is null && call.Callee.Name != "at")
        {
            call.ReportUnknown(BuiltinRole.Modifier);
        }
        else
        {
            Operand way = context.Operand(syntax);
            return (way.Value as DirectionValue)?.Offset ?? way.Mismatch<Int3>("a modifier", default);
        }

        return default;
    }

    // A plain value cannot be called, so `param glow` leaves glow(2) working. An unused macro's parameter may stand for anything.
    private static bool MayBeBuiltin(Call call) =>
        call.Symbol is null || (call.Count > 0 && call.Symbol is not ConstantSymbol { Value: ErrorValue });

    private WriteBuilder BlockAt(Call call, Dictionary<Int3, WriteBuilder> group)
    {
        if (!group.TryGetValue(call.Context.Offset, out WriteBuilder? block))
        {
            group[call.Context.Offset] = block = new WriteBuilder(call.Context);
            blocks.Add((block, call.Span));
        }

        return block;
    }
}
