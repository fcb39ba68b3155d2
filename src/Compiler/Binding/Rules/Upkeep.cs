using CaLang.Ir;
using CaLang.Text;

namespace CaLang.Binding.Rules;

/// <summary>The passes that <c>where</c> and private states need. They are rules like any other, so no engine knows of them.</summary>
internal static class Upkeep
{
    private static readonly PassRole Role = new() { IsUpkeep = true };

    /// <summary>Notes where the condition holds, in on and off cells alike, and narrows the context to there.</summary>
    public static Pass MarkRegion(SourceSpan source, Expr condition, ref Context context)
    {
        (IrBuilder ir, int depth) = (context.Ir, (context.Region?.Depth ?? 0) + 1);
        int region = context.Program.States.IndexOf(new RegionState(depth));
        Expr holds = ir.And(context.Region is var (outer, _) ? IsSet(ir, outer) : ir.True, condition);
        context = context with { Region = (region, depth) };
        return context.Program.AddPass(source, [Sets([region], ir.True, holds), Sets([region], ir.False, IsSet(ir, region))], Role);
    }

    /// <summary>Clears a stage's states, so that a later call can have their room.</summary>
    public static Pass Free(List<StateSymbol> states, Context context)
    {
        (IrBuilder ir, int[] slots) = (context.Ir, [.. states.Select(state => state.Slot!.Value)]);
        states.ForEach(context.Program.States.Free);
        return context.Program.AddPass(states[0].Declared!, [Sets(slots, ir.False, ir.Or(slots.Select(slot => IsSet(ir, slot))))], Role);
    }

    private static Expr IsSet(IrBuilder ir, int state) => ir.NotZero(ir.Load(new Field(Channel.State, state), Place.Here));

    private static Clause Sets(int[] states, Expr value, Expr condition) => new(
        condition,
        [new Write(Place.Here) { Assignments = [.. states.Select(state => new Assignment(new Field(Channel.State, state), [value]))] }]);
}
