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
    private readonly List<Expr> paintsWhen = [];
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
        assignments.RemoveAll(assignment => assignment.Field.IsState || assignment.Field.Channel.IsFinish);
        paintsWhen.Clear();
    }

    /// <summary>Sets the colour, and so switches the cell on, wherever <paramref name="when"/> holds.</summary>
    public void Paint(Expr[] rgb, Expr? when = null)
    {
        when ??= ir.True;
        Colour = [.. rgb.Zip(Colour, (fresh, old) => ir.Select(when, ir.Saturate(fresh), old))];
        (on, wasPainted) = (ir.Or(on, when), true);
        paintsWhen.Add(when);
    }

    /// <summary>Lays a see-through film over the colour, and so switches the cell on.</summary>
    public void Coat(Expr[] rgb, Expr opacity)
    {
        opacity = ir.Saturate(opacity);
        Colour = [.. Colour.Zip(rgb, (old, film) => ir.Mix(old, ir.Saturate(film), opacity))];
        wasPainted = true;
        SetFinish(Channel.Bare, ir.Multiply(Finish(Channel.Bare), ir.Subtract(ir.True, opacity)));
    }

    /// <summary>The cell's value of a finish so far, which is blank for an off cell.</summary>
    public Expr Finish(Channel finish) => assignments.Find(assignment => assignment.Field.Channel == finish)?.Values[0]
        ?? (wasCleared || wasOn == ir.False ? ir.Number(finish.Blank) : ir.Load(new Field(finish), target));

    /// <summary>Sets a finish, and so switches the cell on.</summary>
    public void SetFinish(Channel finish, Expr value)
    {
        Set(finish, value);
        on = ir.True;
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
            PaintsWhen = [.. paintsWhen],
            Assignments = [.. colour.Concat(assignments).OrderBy(assignment => assignment.Field.Channel.Row)],
        };
    }

    private void Assign(Field field, Expr[] values)
    {
        assignments.RemoveAll(assignment => assignment.Field == field);
        assignments.Add(new Assignment(field, values));
    }
}
