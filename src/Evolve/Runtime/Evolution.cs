using System.Collections.Concurrent;
using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Discovery;

/// <summary>
/// A genetic search for a <see cref="LifeRule"/> that turns one volume into another (Mikedakis, 2017, chapter 5).
/// One thread at a time may use it.
/// </summary>
public sealed class Evolution
{
    private readonly EvolutionOptions options;
    private readonly WorkContext context;
    private readonly Population[] populations;
    private readonly Func<RuleJudge> newJudge;
    private readonly ConcurrentBag<RuleJudge> judges = [];
    private FoundRule? fittest;

    /// <summary>
    /// Prepares a search. Only which cells are on matters, and to rules with more than two states, the <c>state</c> of the start's.
    /// The volumes are not changed.
    /// </summary>
    /// <exception cref="InputException">The spaces differ, a volume is empty, an option is out of range, or memory is short.</exception>
    public Evolution(Volume start, Volume goal, EvolutionOptions? options = null, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(goal);
        (this.options, this.context) = (options ?? new EvolutionOptions(), context ?? WorkContext.Default);
        this.options.Check();
        if (start.Space != goal.Space)
            throw new InputException($"The start and the goal must share one space, but have {start.Space} and {goal.Space}.");
        if (start.CountCells() == 0 || goal.CountCells() == 0)
            throw new InputException($"The {(start.CountCells() == 0 ? "start" : "goal")} has no cell inside space.");
        CheckMemory(start.Space.Size, Math.Min(this.context.Threads, this.options.Population), this.options.MostStates);

        var grid = new DenseGrid(start.Space.Size, this.options.Wrap);
        (DenseStart first, ulong[] last) = (DenseStart.Of(start, grid, this.options.MostStates), grid.CellsOf(goal));
        newJudge = () => new RuleJudge(grid, first, last, this.options, this.context.Cancellation);
        judges.Add(newJudge());
        Start = judges.First().JudgeStart();
        populations = [.. StateCounts.Select(
            states => new Population(new Breeder(grid.Neighbours, states, this.options), this.options.Population))];
    }

    /// <summary>How like the goal the start already is, as a rule that takes no steps.</summary>
    public FoundRule Start { get; }

    /// <summary>
    /// The fittest rule so far, even after a cancellation, or <see cref="Start"/> if that is more like the goal; null until a rule has
    /// been tried.
    /// </summary>
    public FoundRule? Best => fittest?.Likeness < Start.Likeness ? Start : fittest;

    /// <summary>How many generations have run.</summary>
    public int Generations { get; private set; }

    /// <summary>Whether a rule has reached the goal exactly, or the generations are used up.</summary>
    public bool IsFinished => fittest is { WrongCells: 0 } || Generations >= options.Generations;

    private IEnumerable<int> StateCounts => Enumerable.Range(options.FewestStates, options.MostStates - options.FewestStates + 1);

    /// <summary>Runs generations until it is finished, and then drops every state and count that the best rule does not need.</summary>
    public FoundRule Run()
    {
        while (!IsFinished)
            Step();
        Shorten();
        return Best!;
    }

    /// <summary>Runs one generation.</summary>
    public void Step()
    {
        foreach (Population population in populations)
            population.Rank(Judge(population.Breed(Repair(population.TakeLeaders()))));
        Generations++;
        context.Report("Evolving", IsFinished ? 1 : (double)Generations / options.Generations);
    }

    private static void CheckMemory(Int3 size, int threads, int mostStates)
    {
        // The start, its states and the goal; and for each thread a run, and the sums of a few planes.
        double arrays = 2 + DenseStart.DyingBits(mostStates) + threads * (RuleRun.ArraysFor(mostStates) + 14.0 / (size.Z + 2));
        double words = DenseGrid.WordsOf(size), bytes = sizeof(ulong) * words * arrays;
        if (words > int.MaxValue / 8 || bytes > 0.75 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new InputException(FormattableString.Invariant(
                $"A space of {size} is too large to evolve in, at {bytes / 1e9:0.0} GB. Use a smaller grid, resolution or margin."));
        }
    }

    private LifeRule[] Repair(FoundRule[] leaders)
    {
        var repairs = new LifeRule[leaders.Length];
        WithJudges(leaders.Length, (index, judge) => repairs[index] = judge.Repair(leaders[index].Rule, leaders[index].Steps));
        return repairs;
    }

    private List<Attempt> Judge(List<LifeRule> rules)
    {
        var judged = new List<Attempt>?[rules.Count];
        try
        {
            WithJudges(rules.Count, (index, judge) => judged[index] = judge.Judge(rules[index]));
            return [.. judged.SelectMany(steps => steps!)];
        }
        finally
        {
            // What was judged before a cancellation counts too.
            foreach (Attempt attempt in judged.SelectMany(steps => steps ?? []).Where(attempt => attempt.Found.Beats(fittest)))
                fittest = attempt.Found;
        }
    }

    private void Shorten()
    {
        LifeRule found = fittest!.Rule;
        Judge([.. StateCounts.Where(states => states != found.States).Select(states => found with { States = states })]);
        for (ulong left = fittest.Rule.Genes; left != 0; left &= left - 1)
            Judge([LifeRule.Of(fittest.Rule.Genes & ~(1UL << BitOperations.TrailingZeroCount(left)), fittest.Rule.States)]);
    }

    private void WithJudges(int count, Action<int, RuleJudge> body) => context.For(count, index =>
    {
        RuleJudge judge = judges.TryTake(out RuleJudge? idle) ? idle : newJudge();
        body(index, judge);
        judges.Add(judge);
    });
}
