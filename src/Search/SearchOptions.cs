using CaLang.Geometry.Selecting;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Discovery;

/// <summary>What a <see cref="Search"/> runs: one trial for every combination of the varied values and the seeds.</summary>
public sealed record SearchOptions
{
    /// <summary>The rule files, in the order they run.</summary>
    public required IReadOnlyList<RuleFile> Rules { get; init; }

    /// <summary>The model's file; null if the rules declare a grid.</summary>
    public string? ModelPath { get; init; }

    /// <summary>The params to vary. The last changes fastest.</summary>
    public IReadOnlyList<(string Param, ValueList Values)> Vary { get; init; } = [];

    /// <summary>The seeds to try for each combination; null for just that of <see cref="Run"/>.</summary>
    public ValueList? Seeds { get; init; }

    /// <summary>What every trial is compiled with.</summary>
    public CompileOptions Compile { get; init; } = new();

    /// <summary>How the model becomes cells.</summary>
    public LoadOptions Load { get; init; } = new();

    /// <summary>What is <c>selected</c> at the start.</summary>
    public IReadOnlyList<Selection> Selections { get; init; } = [];

    /// <summary>What every trial is run with.</summary>
    public RunOptions Run { get; init; } = new();

    internal ValueList AllSeeds => Seeds ?? ValueList.Parse(FormattableString.Invariant($"{Run.Seed}"));

    /// <summary>What all the trials have in common.</summary>
    internal JobOptions Job =>
        new() { Rules = Rules, ModelPath = ModelPath, Compile = Compile, Load = Load, Selections = Selections, Run = Run };

    /// <summary>Finds the mistakes that need no file to be read, and gives the number of trials.</summary>
    internal int CountTrials()
    {
        if (!AllSeeds.AreSeeds)
            throw InputException.InOptions($"Seeds are whole numbers, which '{Seeds}' are not.");
        if (Load.Grid is not null || Load.Skin is not null)
            throw InputException.InOptions(
                "A search takes its grid and skin from the rules, so that a command can reproduce each trial.");
        var named = new HashSet<string>(Compile.Settings.Keys);
        if (Vary.Select(each => each.Param).FirstOrDefault(param => !named.Add(param)) is { } twice)
            throw InputException.InOptions($"'{twice}' is varied, so it cannot also be set, or varied again.");
        double trials = Vary.Aggregate((double)AllSeeds.Count, (product, each) => product * each.Values.Count);
        return trials <= ValueList.MostValues
            ? (int)trials
            : throw InputException.InOptions(
                FormattableString.Invariant($"{trials:N0} trials are past the limit of ten million in a search."));
    }

    /// <summary>The values and the seed of a trial, counting from 1.</summary>
    internal (string[] Values, long Seed) SettingsOf(int trial)
    {
        ValueList seeds = AllSeeds;
        (int rest, int index) = Math.DivRem(trial - 1, seeds.Count);
        long seed = long.Parse(seeds[index], System.Globalization.CultureInfo.InvariantCulture);
        string[] values = new string[Vary.Count];
        for (int param = values.Length - 1; param >= 0; param--)
        {
            (rest, index) = Math.DivRem(rest, Vary[param].Values.Count);
            values[param] = Vary[param].Values[index];
        }

        return (values, seed);
    }
}
