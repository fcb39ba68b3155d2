using CaLang.Ir;

namespace CaLang.Runtime.Engines.Simd.Scheduling;

/// <summary>What decides where one pass has work, and how things stood when it last ran.</summary>
internal sealed class Front(IReadOnlyList<Clause> clauses, Footprint footprint, int[] cellStates)
{
    public IEnumerable<Expr> Conditions => clauses.Select(clause => clause.Condition);

    public Footprint Footprint { get; } = footprint;

    /// <summary>The channels that the pass reads or writes.</summary>
    public ChannelSet Watched { get; } = clauses.SelectMany(clause => clause.Writes)
        .Aggregate(footprint.Channels, (all, write) => all | ChannelSet.Of(write, cellStates));

    /// <summary>The first change in the log that the pass has not seen.</summary>
    public long NextChange { get; set; } = -1;

    /// <summary>The tiles in which luck had a say.</summary>
    public List<int> LiveTiles { get; } = [];
}
