using CaLang.Ir;

namespace CaLang.Binding;

/// <summary>Plays the modifiers of one block, in order, on a symbolic cell, and gives what they add up to.</summary>
internal sealed class WriteBuilder
{
    private readonly IrBuilder ir;
    private readonly Place target;
    private readonly Expr wasOn;
    private readonly Expr[] birthColour;
    private readonly List<Assignment> assignments = [];
    private Expr on;
    private bool wasCleared;
    private bool wasPainted;

    public WriteBuilder(Context atTarget)
    {
        (ir, target) = (atTarget.Ir, atTarget.Place);
        on = wasOn = atTarget.IsOn;
        Context writer = atTarget with { Offset = default };
        birthColour = [.. writer.LoadColour().Select(channel => ir.Select(writer.IsOn, channel, ir.True))];
        Colour = target == Place.Here
            ? birthColour
            : [.. atTarget.LoadColour().Zip(birthColour, (own, born) => ir.Select(wasOn, own, born))];
    }

    /// <summary>The cell's colour so far; for an off cell, the one it would be born with.</summary>
    public Expr[] Colour { get; private set; }

    public void SwitchOn() => on = ir.True;

    public void SwitchOff()
    {
        (on, wasCleared, wasPainted, Colour) = (ir.False, true, false, birthColour);
        assignments.RemoveAll(assignment => assignment.Field.IsState);
    }

    /// <summary>Sets the colour, and so switches the cell on, wherever <paramref name="when"/> holds.</summary>
    public void Paint(Expr[] rgb, Expr? when = null)
    {
        when ??= ir.True;
        Colour = [.. rgb.Zip(Colour, (fresh, old) => ir.Select(when, ir.Saturate(fresh), old))];
        (on, wasPainted) = (ir.Or(on, when), true);
    }

    public void SetState(int state, Expr value)
    {
        Assign(new Field(Channel.State, state), [value]);
        on = ir.True;
    }

    /// <summary>Sets a channel that a cell holds whether it is on or off.</summary>
    public void Set(Channel channel, params Expr[] values) => Assign(new Field(channel), values);

    public Write Build()
    {
        bool mayBeBorn = on != ir.False && (wasCleared || on != wasOn);
        Assignment[] colour = on != ir.False && (wasPainted || mayBeBorn) ? [new(new Field(Channel.Colour), Colour)] : [];
        return new Write(target)
        {
            On = on == wasOn ? null : on,
            ClearsStates = wasCleared && wasOn != ir.False,
            Assignments = [.. colour.Concat(assignments).OrderBy(assignment => assignment.Field.Channel.Row)],
        };
    }

    private void Assign(Field field, Expr[] values)
    {
        assignments.RemoveAll(assignment => assignment.Field == field);
        assignments.Add(new Assignment(field, values));
    }
}
