namespace CaLang.Runtime.Discovery;

/// <summary>A rule after some number of steps.</summary>
/// <param name="Found">How like the goal it is.</param>
/// <param name="Detail">
/// How well its faces line up with the goal's, from −1 to 1. A solid lump of the right size has a high likeness, and traps a search
/// that follows only that; but it has no detail in common with the goal, whereas a nearly right rule has.
/// </param>
internal sealed record Attempt(FoundRule Found, double Detail);

/// <summary>Runs rules from a start and compares each step with a goal. Each thread needs its own.</summary>
internal sealed class RuleJudge(DenseGrid grid, DenseStart start, ulong[] goal, EvolutionOptions options, CancellationToken cancellation)
{
    private const int FirstBirthGene = 32;

    private readonly RuleRun run = new(grid, start, options.MostStates);
    private readonly (long On, long, long Faces, long) wanted = grid.Compare(goal, goal);

    /// <summary>The rule after each step, until it reaches the goal or dies out.</summary>
    public List<Attempt> Judge(LifeRule rule)
    {
        run.Begin(rule);
        var attempts = new List<Attempt>();
        for (int step = 1; step <= options.Steps; step++)
        {
            Step();
            attempts.Add(Measure(run.On, rule, step, out long on));
            if (on == 0 || attempts[^1].Found.WrongCells == 0)
                break;
        }

        return attempts;
    }

    /// <summary>The start as it is: no steps, of a rule under which every cell survives and none is born.</summary>
    public FoundRule JudgeStart() =>
        Measure(start.On, new LifeRule((2u << grid.Neighbours) - 1, 0) { States = options.FewestStates }, steps: 0, out _).Found;

    /// <summary>
    /// Takes a rule's steps as they are, and gives the genes that would bring the last nearest the goal. An off cell ends up on if it
    /// is born in the last step, and a live one if it survives the step that lies <c>States - 1</c> from the end. Each gene decides
    /// cells of its own there, so one count of those cells settles them all. Genes that decide no cell stay.
    /// </summary>
    public LifeRule Repair(LifeRule rule, int steps)
    {
        run.Begin(rule);
        ulong genes = rule.Genes;
        for (int left = steps; left > 0; left--)
        {
            (bool showsBirths, bool showsSurvival) = (left == 1, left == rule.States - 1);
            (long Cells, long InGoal)[] tallies = showsBirths || showsSurvival ? run.Tally(goal) : [];
            for (int gene = 0; gene < tallies.Length; gene++)
            {
                (long decided, long inGoal) = tallies[gene];
                if (decided > 0 && (gene < FirstBirthGene ? showsSurvival : showsBirths))
                    genes = 2 * inGoal > decided ? genes | (1UL << gene) : genes & ~(1UL << gene);
            }

            if (left > 1)
                Step();
        }

        return LifeRule.Of(genes, rule.States);
    }

    private Attempt Measure(ulong[] cells, LifeRule rule, int steps, out long on)
    {
        (on, long hits, long faces, long agreement) = grid.Compare(cells, goal);
        (long missing, long extra, long air) = (wanted.On - hits, on - hits, Math.Max(1, grid.Size.Product - wanted.On));
        double likeness = 1 - ((double)missing / wanted.On + (double)extra / air) / 2;
        return new Attempt(new FoundRule(rule, steps, likeness, missing + extra), 2.0 * agreement / (faces + wanted.Faces));
    }

    private void Step()
    {
        cancellation.ThrowIfCancellationRequested();
        run.Step();
    }
}
