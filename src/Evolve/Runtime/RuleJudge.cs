namespace CaLang.Runtime.Discovery;

/// <summary>A rule after some number of steps.</summary>
/// <param name="Found">How like the goal it is.</param>
/// <param name="Detail">
/// How well its faces line up with the goal's, from −1 to 1. A solid lump of the right size has a high likeness, and traps a search
/// that follows only that; but it has no detail in common with the goal, whereas a nearly right rule has.
/// </param>
internal sealed record Attempt(FoundRule Found, double Detail);

/// <summary>Runs rules from a start and compares each step with a goal. Each thread needs its own.</summary>
internal sealed class RuleJudge(DenseGrid grid, ulong[] start, ulong[] goal, int mostSteps, CancellationToken cancellation)
{
    private readonly LifeKernel kernel = new(grid);
    private readonly (long On, long, long Faces, long) wanted = grid.Compare(goal, goal);
    private ulong[] cells = grid.NewCells();
    private ulong[] spare = grid.NewCells();

    /// <summary>The rule after each step, until it reaches the goal or dies out.</summary>
    public List<Attempt> Judge(LifeRule rule)
    {
        start.CopyTo(cells, 0);
        long air = Math.Max(1, grid.Size.Product - wanted.On);
        var attempts = new List<Attempt>();
        for (int step = 1; step <= mostSteps; step++)
        {
            Step(rule);
            (long on, long hits, long faces, long agreement) = grid.Compare(cells, goal);
            (long missing, long extra) = (wanted.On - hits, on - hits);
            double likeness = 1 - ((double)missing / wanted.On + (double)extra / air) / 2;
            attempts.Add(new Attempt(new FoundRule(rule, step, likeness, missing + extra), 2.0 * agreement / (faces + wanted.Faces)));
            if (on == 0 || missing + extra == 0)
                break;
        }

        return attempts;
    }

    /// <summary>
    /// Takes all but the last of a rule's steps as they are, and gives the rule that would make the best last step. Each gene
    /// decides cells of its own, so one count of those cells settles them all. Genes that decide no cell stay.
    /// </summary>
    public LifeRule Repair(LifeRule rule, int steps)
    {
        start.CopyTo(cells, 0);
        for (int step = 1; step < steps; step++)
            Step(rule);
        (long Cells, long InGoal)[] tallies = kernel.Tally(cells, goal);
        ulong genes = rule.Genes;
        for (int gene = 0; gene < tallies.Length; gene++)
        {
            (long decided, long inGoal) = tallies[gene];
            if (decided > 0)
                genes = 2 * inGoal > decided ? genes | (1UL << gene) : genes & ~(1UL << gene);
        }

        return new LifeRule(genes);
    }

    private void Step(LifeRule rule)
    {
        cancellation.ThrowIfCancellationRequested();
        kernel.Step(rule, cells, spare);
        (cells, spare) = (spare, cells);
    }
}
