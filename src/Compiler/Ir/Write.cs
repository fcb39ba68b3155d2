namespace CaLang.Ir;

/// <summary>What a write stores in one channel, or in one state.</summary>
/// <param name="Field">A <see cref="Field.Whole"/> field of the volume being run on.</param>
/// <param name="Values">As many as its <see cref="Packing"/> takes; none for a state that is cleared.</param>
internal sealed record Assignment(Field Field, Expr[] Values)
{
    /// <summary>It only blanks a finish of a cell that is switched off, which does not count as setting that finish.</summary>
    public bool IsReset { get; init; }
}

/// <summary>
/// What a writer does to one cell; it leaves alone what it does not name. Values are evaluated at the writer. A cell that ends
/// up off keeps no colour or state. One born far outside the starting surface takes the writer's frame, unless given one.
/// </summary>
internal sealed record Write(Place Target)
{
    /// <summary>It is false for an on cell only together with <see cref="ClearsStates"/>.</summary>
    public Expr? On { get; init; }

    /// <summary>Whether every state of the volume that is not assigned becomes 0.</summary>
    public bool ClearsStates { get; init; }

    /// <summary>In the order of <see cref="Channel.All"/>. The colour is always among them if the cell may be born.</summary>
    public IReadOnlyList<Assignment> Assignments { get; init; } = [];

    /// <summary>Plain paint hides the source's colour if any of these holds. Only <see cref="FinishUpkeep"/> reads them.</summary>
    public IReadOnlyList<Expr> PaintsWhen { get; init; } = [];

    public IEnumerable<Expr> Values => Assignments.SelectMany(assignment => assignment.Values).Prepend(On).OfType<Expr>();

    /// <summary>Null if the channel is not assigned.</summary>
    public Expr[]? ValuesOf(Channel channel) => Assignments.FirstOrDefault(assignment => assignment.Field.Channel == channel)?.Values;

    /// <summary>All that it stores, apart from <see cref="On"/>: its assignments, and one for each state that it clears.</summary>
    /// <param name="cellStates">See <see cref="IrProgram.CellStates"/>.</param>
    public IEnumerable<Assignment> Effects(IEnumerable<int> cellStates) => !ClearsStates ? Assignments : Assignments
        .Concat(cellStates
            .Select(state => new Assignment(new Field(Channel.State, state), []))
            .Where(cleared => !Assignments.Any(assignment => assignment.Field == cleared.Field)))
        .OrderBy(effect => effect.Field.Channel.Row).ThenBy(effect => effect.Field.Index);
}
