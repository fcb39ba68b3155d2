using CaLang.Diagnostics;
using CaLang.Ir;

namespace CaLang.Binding.Builtins;

/// <summary>Lowers <c>life("B3/S23")</c> to one pass.</summary>
internal static class LifeStep
{
    public static Builtin Builtin =>
        new("life(\"B3/S23\")", (1, 1), "One step of a Life-like rule, in any standard notation.")
        {
            Run = call => call.Context.AddRules(call.Span, Lower(call)),
        };

    private static List<Clause> Lower(Call call)
    {
        if (call[0].Text() is not { } text)
            return [];
        try
        {
            var rule = LifeNotation.Parse(text, isFlat: call.Context.Program.Space.FlatAxes != default);
            ShapeValue shape = rule.Neighbours == LifeNeighbours.Moore ? Shapes.Moore(call) : Shapes.Touching(call, (int)rule.Neighbours);
            int most = rule.Survive.Concat(rule.Birth).DefaultIfEmpty().Max();
            if (most <= shape.Shape.Offsets.Length)
                return Clauses(call, rule, shape);
            string advice = most > 26 ? " Unless the grid is flat, separate the counts with commas." : "";
            throw new FormatException($"A cell has {shape.Shape.Offsets.Length} neighbours here, so it cannot count {most}.{advice}");
        }
        catch (FormatException fault)
        {
            call[0].Report(DiagnosticCode.BadRuleString, $"\"{text}\" is not a rule. {fault.Message}");
            return [];
        }
    }

    private static List<Clause> Clauses(Call call, LifeNotation rule, ShapeValue shape)
    {
        (Context context, IrBuilder ir) = (call.Context, call.Ir);
        int index = context.Program.States.IndexOf(StateSymbol.Default, call.Span);
        context.Program.Usage.NoteWrite(StateSymbol.Default);
        (Expr on, Expr state, Expr liveState) = (context.IsOn, context.Load(Channel.State, index), ir.Number(rule.States - 1));

        // A cell that was merely switched on has state 0, and counts as live.
        Expr dying = rule.States == 2 ? ir.False : ir.And(ir.Less(ir.False, state), ir.Less(state, liveState));
        Expr live = ir.And(on, ir.Not(dying));
        Expr count = Reductions.Reduce(context, shape, Reduction.Sum, live, ir.True);
        Expr CountIn(int[] counts) => ir.Or(counts.Select(allowed => ir.Equal(count, ir.Number(allowed))));

        List<Clause> clauses =
        [
            Becomes(ir.And(ir.Not(on), CountIn(rule.Birth)), liveState),
            Becomes(ir.And(live, ir.Not(CountIn(rule.Survive))), ir.Number(rule.States - 2)),
            Becomes(ir.And(live, ir.Not(ir.Equal(state, liveState))), liveState),
            Becomes(ir.And(on, dying, ir.LessOrEqual(state, ir.True)), ir.False),
            Becomes(ir.And(on, dying), ir.Max(ir.Add(state, -1), ir.True)),
        ];
        return clauses.FindAll(clause => clause.Condition != ir.False);

        Clause Becomes(Expr condition, Expr next)
        {
            var cell = new WriteBuilder(context with { Facts = condition.Conjuncts() });
            if (next == ir.False)
                cell.SwitchOff();
            else
                cell.SetState(index, next);
            return new Clause(condition, [cell.Build()]);
        }
    }
}
