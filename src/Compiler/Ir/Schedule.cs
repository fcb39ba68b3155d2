using CaLang.Text;

namespace CaLang.Ir;

/// <summary>A step of a program.</summary>
internal abstract class ScheduleNode;

/// <summary>Runs its body up to <see cref="Count"/> times.</summary>
internal sealed class Repeat(int count, int depth, bool untilStable, bool untilEdge, IReadOnlyList<ScheduleNode> body) : ScheduleNode
{
    public int Count { get; } = count;

    /// <summary>How many repeats enclose it; which <see cref="UniformKind.Step"/> it drives.</summary>
    public int Depth { get; } = depth;

    public bool UntilStable { get; } = untilStable;

    public bool UntilEdge { get; } = untilEdge;

    public IReadOnlyList<ScheduleNode> Body { get; } = body;
}

/// <summary>
/// One synchronous pass. Every cell of space takes the first clause whose condition holds. Of the writes that
/// reach one target, the later in the pass wins, and then that of the writer with the smallest (z, y, x).
/// </summary>
internal sealed class Pass(int index, SourceSpan source, IReadOnlyList<Clause> clauses, PassRole role = default) : ScheduleNode
{
    /// <summary>Counts from 0 within a program.</summary>
    public int Index { get; } = index;

    public SourceSpan Source { get; } = source;

    public IReadOnlyList<Clause> Clauses { get; } = clauses;

    public PassRole Role { get; } = role;

    /// <inheritdoc cref="PassRole.Resurfaces"/>
    public bool Resurfaces => Role.Resurfaces;

    public IEnumerable<Write> Writes => Clauses.SelectMany(clause => clause.Writes);

    /// <summary>The finishes that its modifiers set, leaving out rules that are switched off.</summary>
    public Channel[] FinishesSet { get; } =
    [
        .. clauses.Where(clause => clause.Condition is not Constant { Value: 0 }).SelectMany(clause => clause.Writes)
            .SelectMany(write => write.Assignments).Where(assignment => assignment is { Field.Channel.IsFinish: true, IsReset: false })
            .Select(assignment => assignment.Field.Channel).Distinct(),
    ];

    public IEnumerable<Expr> Roots => Clauses.Select(clause => clause.Condition).Concat(Writes.SelectMany(write => write.Values));
}

/// <summary>What there is to a pass beside its clauses.</summary>
internal readonly record struct PassRole
{
    /// <summary>Whether it is a <c>resurface;</c>, which has no clauses. The runtime carries it out, and no engine sees it.</summary>
    public bool Resurfaces { get; init; }

    /// <summary>The state of a <c>where</c>. A write is dropped if that is 0 at its target.</summary>
    public int? Region { get; init; }

    /// <summary>Whether it only marks a region or frees private states, which <c>until stable</c> does not take for a change.</summary>
    public bool IsUpkeep { get; init; }

    /// <summary>What the runtime says if no cell has the state. Such a pass has no clauses.</summary>
    public (int State, string Text)? Warning { get; init; }
}

/// <summary>A rule. Which cells it visits and its chance are part of the condition.</summary>
internal sealed record Clause(Expr Condition, IReadOnlyList<Write> Writes);
