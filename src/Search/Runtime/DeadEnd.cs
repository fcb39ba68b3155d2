using CaLang.Ir;

namespace CaLang.Runtime.Discovery;

/// <summary>Tells when the rest of a run can change nothing, so that stopping there leaves exactly the cells of a whole run.</summary>
internal sealed class DeadEnd
{
    private readonly Pass? lastOfSteadyLoop;

    public DeadEnd(IrProgram program)
    {
        IReadOnlyList<ScheduleNode> body = program.Schedule;
        while (body is [.., Repeat { Count: 1 } once])
            body = once.Body;
        if (body is [.., Repeat { Body: [.., Pass last] } loop] && loop.Body.All(node => node is Pass pass && pass.Clauses.All(IsSteady)))
            lastOfSteadyLoop = last;
    }

    /// <summary>Whether a round that ended with this pass, and changed nothing, would only be repeated from now on.</summary>
    public bool FollowsIdleRound(Pass? last) => last is not null && last == lastOfSteadyLoop;

    // Luck and `step` may colour a birth: any birth is a change, so an idle round had none, and the next will have none.
    private static bool IsSteady(Clause clause) => !clause.Condition.IsVolatile
        && clause.Writes.All(write => !write.Values.Any(value => value.IsVolatile) || IsBirth(clause, write));

    private static bool IsBirth(Clause clause, Write write) => write.Target == Place.Here && write.On is Constant { Value: 1 }
        && clause.Condition.Conjuncts().Any(term =>
            term is Apply { Op: Op.Not, Operands: [Load { Field: { IsOn: true, Volume: 0 } } load] } && load.Place == Place.Here);
}
