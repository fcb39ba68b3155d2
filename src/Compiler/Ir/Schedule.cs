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
internal sealed class Pass(int index, SourceSpan source, IReadOnlyList<Clause> clauses) : ScheduleNode
{
    /// <summary>Counts from 0 within a program.</summary>
    public int Index { get; } = index;

    public SourceSpan Source { get; } = source;

    public IReadOnlyList<Clause> Clauses { get; } = clauses;

    public IEnumerable<Write> Writes => Clauses.SelectMany(clause => clause.Writes);

    public IEnumerable<Expr> Roots => Clauses.Select(clause => clause.Condition).Concat(Writes.SelectMany(write => write.Values));
}

/// <summary>A rule. Which cells it visits and its chance are part of the condition.</summary>
internal sealed record Clause(Expr Condition, IReadOnlyList<Write> Writes);

/// <summary>
/// What a writer does to one cell; null leaves a part alone. Values are evaluated at the writer. A cell that ends up
/// off keeps no colour or state. One born far outside the starting surface takes the writer's frame, unless given one.
/// </summary>
internal sealed record Write(Place Target)
{
    /// <summary>It is false for an on cell only together with <see cref="ClearsStates"/>.</summary>
    public Expr? On { get; init; }

    /// <summary>Whether every state of the volume becomes 0 before <see cref="States"/> are stored.</summary>
    public bool ClearsStates { get; init; }

    /// <summary>Red, green and blue. Always given if the cell may be born.</summary>
    public Expr[]? Colour { get; init; }

    public IReadOnlyList<(int State, Expr Value)> States { get; init; } = [];

    public Expr? Distance { get; init; }

    /// <summary>A quaternion (x, y, z, w) of any length.</summary>
    public Expr[]? Frame { get; init; }

    public IEnumerable<Expr> Values =>
        ((Expr?[])[On, .. Colour ?? [], .. States.Select(store => store.Value), Distance, .. Frame ?? []]).OfType<Expr>();
}
