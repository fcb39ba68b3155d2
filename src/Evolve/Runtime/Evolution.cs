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
    private const int Patience = 20;
    private const int GenomesForRepair = 13;
    private const double ShareByLikeness = 0.25;

    private readonly EvolutionOptions options;
    private readonly WorkContext context;
    private readonly Breeder breeder;
    private readonly Func<RuleJudge> newJudge;
    private readonly ConcurrentBag<RuleJudge> judges = [];
    private readonly HashSet<(LifeRule, int Steps)> repaired = [];

    // Two rankings of the fittest so far. Parents stay in them until they are beaten, which is the elitism.
    private List<Attempt> byLikeness = [];
    private List<Attempt> byDetail = [];
    private int generationsWithoutGain;

    /// <summary>Prepares a search. Only which cells are on matters, and the volumes are not changed.</summary>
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
        CheckMemory(start.Space.Size, Math.Min(this.context.Threads, this.options.Population));

        var grid = new DenseGrid(start.Space.Size, this.options.Wrap);
        (ulong[] first, ulong[] last) = (grid.CellsOf(start), grid.CellsOf(goal));
        newJudge = () => new RuleJudge(grid, first, last, this.options.Steps, this.context.Cancellation);
        breeder = new Breeder(grid.Neighbours, this.options.Seed);
    }

    /// <summary>The fittest rule so far, even after a cancellation; null until one has been tried.</summary>
    public FoundRule? Best { get; private set; }

    /// <summary>How many generations have run.</summary>
    public int Generations { get; private set; }

    /// <summary>Whether the goal has been reached exactly, or the generations are used up.</summary>
    public bool IsFinished => Best is { WrongCells: 0 } || Generations >= options.Generations;

    /// <summary>Runs generations until it is finished, and then drops every count that the best rule does not need.</summary>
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
        Rank(Judge(Breed()));
        Generations++;
        context.Report("Evolving", IsFinished ? 1 : (double)Generations / options.Generations);
    }

    private static void CheckMemory(Int3 size, int threads)
    {
        // The start and the goal; and for each thread two more, and the sums of a few planes.
        double words = DenseGrid.WordsOf(size), bytes = sizeof(ulong) * words * (2 + threads * (2 + 14.0 / (size.Z + 2)));
        if (words > int.MaxValue / 8 || bytes > 0.75 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new InputException(FormattableString.Invariant(
                $"A space of {size} is too large to evolve in, at {bytes / 1e9:0.0} GB. Use a smaller grid, resolution or margin."));
        }
    }

    private List<LifeRule> Breed()
    {
        if (byDetail.Count == 0)
            return [.. Enumerable.Range(0, options.Population).Select(_ => breeder.Random())];

        FoundRule[] leaders = [.. byDetail.Select(each => each.Found)
            .Where(found => repaired.Add((found.Rule, found.Steps))).Take(options.Population / GenomesForRepair)];
        var repairs = new LifeRule[leaders.Length];
        WithJudges(leaders.Length, (index, judge) => repairs[index] = judge.Repair(leaders[index].Rule, leaders[index].Steps));

        List<LifeRule> children = [.. repairs.Select(rule => breeder.Untried(rule.Genes))];
        double mean = byLikeness.Average(each => each.Found.Likeness);
        while (children.Count < options.Population)
            children.Add(breeder.Child(breeder.Draw() < ShareByLikeness ? byLikeness : byDetail, mean));
        return children;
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
            foreach (Attempt attempt in judged.SelectMany(steps => steps ?? []).Where(attempt => attempt.Found.Beats(Best)))
                Best = attempt.Found;
        }
    }

    private void Rank(List<Attempt> attempts)
    {
        (double, double)? Leads() => byDetail.Count == 0 ? null : (byDetail[0].Detail, byLikeness[0].Found.Likeness);
        (double, double)? before = Leads();

        // Rules that score alike differ only in genes that do nothing, and would crowd out the rest.
        byLikeness = [.. byLikeness.Concat(attempts).OrderByDescending(each => each.Found.Fitness)
            .DistinctBy(each => each.Found.Rule).DistinctBy(each => each.Found.Likeness).Take(options.Population)];

        // The numbers of steps take turns, since short runs score well sooner whether or not they are right.
        byDetail = [.. byDetail.Concat(attempts).OrderByDescending(each => each.Detail).DistinctBy(each => each.Detail)
            .GroupBy(each => each.Found.Steps).SelectMany(sameSteps => sameSteps.Index())
            .OrderBy(placed => placed.Index).Select(placed => placed.Item).Take(options.Population)];

        generationsWithoutGain = Leads() == before ? generationsWithoutGain + 1 : 0;
        if (generationsWithoutGain < Patience)
            return;
        (byLikeness, byDetail) = ([], []);
        repaired.Clear();
    }

    private void Shorten()
    {
        for (ulong left = Best!.Rule.Genes; left != 0; left &= left - 1)
            Judge([new LifeRule(Best.Rule.Genes & ~(1UL << BitOperations.TrailingZeroCount(left)))]);
    }

    private void WithJudges(int count, Action<int, RuleJudge> body) => context.For(count, index =>
    {
        RuleJudge judge = judges.TryTake(out RuleJudge? idle) ? idle : newJudge();
        body(index, judge);
        judges.Add(judge);
    });
}
