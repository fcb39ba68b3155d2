using CaLang.Ir;

namespace CaLang.Runtime.Discovery;

/// <summary>The operators of Mikedakis (2017), section 5.2, on <see cref="LifeRule.Genes"/>. No rule is handed out twice.</summary>
internal sealed class Breeder
{
    private const double FirstDensity = 0.3;
    private const double CrossoverChance = 0.8;
    private const double MutationChance = 0.9;
    private const double GainChance = 0.1;
    private const double LossChance = 0.2;

    // Keeps a long search within some tens of megabytes.
    private const int MostRemembered = 1 << 20;

    private readonly long seed;
    private readonly int states;
    private readonly long memory;
    private readonly int[] genes;
    private readonly ulong allGenes;
    private readonly HashSet<ulong> tried = [];
    private long draws;

    public Breeder(int neighbours, int states, EvolutionOptions options)
    {
        // No birth from nothing, which would fill all of space.
        genes = [.. Enumerable.Range(0, neighbours + 1), .. Enumerable.Range(32 + 1, neighbours)];
        allGenes = genes.Aggregate(0UL, (all, gene) => all | (1UL << gene));

        // Each number of states has draws of its own.
        (this.states, seed, draws) = (states, options.Seed, (long)(states - 2) << 48);

        // A flat space has so few rules that they can run out.
        memory = Math.Min(MostRemembered / (options.MostStates - options.FewestStates + 1), (1L << genes.Length) / 2);
    }

    public double Draw() => Numerics.Fraction(Draws.Key(seed, (uint)++draws, (int)(draws >> 32)));

    public LifeRule Random() => Untried(SomeGenes(FirstDensity));

    /// <param name="ranking">The fittest first.</param>
    /// <param name="meanLikeness">The fitter the population, the more it mutates, so that it does not stand still.</param>
    public LifeRule Child(IReadOnlyList<Attempt> ranking, double meanLikeness)
    {
        ulong child = Parent(ranking);
        if (Draw() < CrossoverChance)
        {
            // Survival from one parent and birth from the other, as in the paper; or each gene from either.
            ulong kept = Draw() < 0.5 ? uint.MaxValue : SomeGenes(0.5);
            child = (child & kept) | (Parent(ranking) & ~kept);
        }

        if (Draw() < MutationChance * meanLikeness)
        {
            // The paper's rates are the strongest: they change seven genes, where a nearly right rule needs one or two.
            double strength = Draw();
            child = (child & ~SomeGenes(LossChance * strength)) | (~child & SomeGenes(GainChance * strength));
        }

        return Untried(child);
    }

    /// <summary>This rule or, if it has been tried, one a few genes from it.</summary>
    public LifeRule Untried(ulong rule)
    {
        if (tried.Count >= memory)
            tried.Clear();
        for (rule &= allGenes; !tried.Add(rule);)
            rule ^= 1UL << genes[(int)(Draw() * genes.Length)];
        return LifeRule.Of(rule, states);
    }

    // By rank, since most likenesses lie too close together for a choice in proportion to tell them apart.
    private ulong Parent(IReadOnlyList<Attempt> ranking)
    {
        double place = Draw();
        return ranking[(int)(place * place * place * ranking.Count)].Found.Rule.Genes;
    }

    private ulong SomeGenes(double chance) => genes.Aggregate(0UL, (some, gene) => Draw() < chance ? some | (1UL << gene) : some);
}
