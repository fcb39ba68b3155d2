using System.CommandLine;
using System.Diagnostics;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Diagnostics;
using CaLang.Geometry;
using CaLang.Geometry.Discovery;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;
using static System.FormattableString;

namespace CaLang.Cli.Commands;

/// <summary><c>calang evolve</c>.</summary>
internal sealed class EvolveCommand : ICommand
{
    private readonly Argument<string[]> paths = Options.Paths("START GOAL", "The model to start from, and the one to reach.");
    private readonly Option<string> output = Options.Text("--output", "FILE.ca", "Where to write the best rule.", "-o");
    private readonly Option<Int3?> grid = Options.Parsed(
        "--grid", "X,Y,Z", "The size of space. The default is the start's box and a margin.",
        "three sides, such as 100,100,100", ParseGrid);
    private readonly Option<bool> wrap = Options.Flag("--wrap", "Join the grid's opposite sides.");
    private readonly Option<int?> steps = Options.Whole(
        "--steps", 1, Limits.EvolvedSteps, "The most steps that a rule may take. The default is 10.");
    private readonly Option<(int Fewest, int Most)?> states = Options.Parsed(
        "--states", "N|A..B", "The rule's number of states, or a range to try. The default is 2; with more, cells die slowly.",
        $"a number from 2 to {RuleFinder.MostStates}, or a range such as 2..6", ParseStates);
    private readonly Option<int?> population = Options.Whole(
        "--population", Limits.FewestGenomes, Limits.MostGenomes, "Rules in a generation, for each number of states. The default is 104.");
    private readonly Option<int?> generations = Options.Whole(
        "--generations", 1, int.MaxValue, "The most generations. The default is 500.");
    private readonly Option<long?> seed = EngineArguments.Seed();
    private readonly ModelArguments models = new();
    private readonly Option<int?> threads = EngineArguments.Threads();
    private readonly Option<bool> json = Options.Flag("--json", "Print the rule, its likeness and timings as one JSON object.");

    public void Define(Command command)
    {
        command.Add(paths);
        command.AddAll(output, grid, wrap, steps, states, population, generations, seed);
        models.AddLoadingTo(command);
        command.AddAll(ConfineArgument.Create(), threads, json);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        var clock = Stopwatch.StartNew();
        if (given.GetRequiredValue(paths) is not [string startPath, string goalPath])
            throw new UsageException("evolve takes two models: the start and the goal.");
        if (given.GetValue(output) is not { } path || !path.EndsWith(".ca", StringComparison.OrdinalIgnoreCase))
            throw new UsageException("Name the rule file to write, with -o FILE.ca.");
        if (given.GetValue(wrap) && given.GetValue(grid) is null)
            throw new UsageException("--wrap needs a grid, such as --grid 100,100,100.");

        var display = new ProgressDisplay(terminal);
        WorkContext context = display.Context(given.GetValue(threads)) with { ConfinedTo = given.ConfinedTo() };
        LoadOptions load = models.Load(given) with { Grid = given.GetValue(grid) };
        RuleFinder finder = display.While(() => RuleFinder.Open(startPath, goalPath, path, load, ReadOptions(given), context));

        Evolution evolution = finder.Evolution;
        double loading = clock.Elapsed.TotalSeconds, breeding = 0;
        try
        {
            breeding = display.While(() => Breed(evolution, display));
            evolution.Run();
        }
        catch (OperationCanceledException) when (evolution.Best is { } kept)
        {
            finder.Save(path);
            return terminal.Fail(ExitCode.Interrupted, $"Interrupted. Wrote the best so far to {path}: {RuleFinder.Describe(kept)}.");
        }

        finder.Save(path);
        WarnIfNoGain(evolution.Start, evolution.Best!, terminal);
        double total = clock.Elapsed.TotalSeconds;
        terminal.Out.WriteLine(given.GetValue(json) ? ToJson(evolution, loading, breeding, total) : Terminal.Printable(
            $"Wrote {path}: life(\"{evolution.Best!.Rule}\"), {RuleFinder.Describe(evolution.Best)}; "
            + Invariant($"{Words.Count(evolution.Generations, "generation")} in {total:0.0} s. ")
            + $"The start had {RuleFinder.Describe(evolution.Start)}."));
        return ExitCode.Success;
    }

    private static Int3? ParseGrid(string text) =>
        Array.ConvertAll(text.Split(','), side => Options.ParseWhole(side.Trim(), 1, Limits.SpaceSide)) is [int x, int y, int z]
            ? new Int3(x, y, z)
            : null;

    private static (int, int)? ParseStates(string text) =>
        Array.ConvertAll(text.Split(".."), count => Options.ParseWhole(count.Trim(), 2, RuleFinder.MostStates)) switch
        {
            [int only] => (only, only),
            [int fewest, int most] when fewest <= most => (fewest, most),
            _ => null,
        };

    private static void WarnIfNoGain(FoundRule start, FoundRule best, Terminal terminal)
    {
        if (best.Likeness <= start.Likeness)
            terminal.Warn("No rule was found that is more like the goal than the start already is.");
        else if (best.WrongCells > start.WrongCells)
            terminal.Warn("The rule gets more cells wrong than the start does. Likeness forgives extra cells round a small goal.");
    }

    /// <summary>Runs the generations, telling of each gain, and gives the seconds that they took.</summary>
    private static double Breed(Evolution evolution, ProgressDisplay display)
    {
        var clock = Stopwatch.StartNew();
        while (!evolution.IsFinished)
        {
            double? before = evolution.Best?.Likeness;
            evolution.Step();
            if (evolution.Best!.Likeness != before)
                display.Note(Invariant($"Generation {evolution.Generations}: {RuleFinder.Describe(evolution.Best)}"));
        }

        return clock.Elapsed.TotalSeconds;
    }

    private static string ToJson(Evolution evolution, double loading, double breeding, double total) => Json.Write(json =>
    {
        FoundRule best = evolution.Best!;
        json.WriteString("rule", best.Rule.ToString());
        json.WriteNumber("states", best.Rule.States);
        json.WriteNumber("steps", best.Steps);
        json.WriteNumber("likeness", best.Likeness);
        json.WriteNumber("wrong", best.WrongCells);
        json.WriteObject("start", () =>
        {
            json.WriteNumber("likeness", evolution.Start.Likeness);
            json.WriteNumber("wrong", evolution.Start.WrongCells);
        });
        json.WriteNumber("generations", evolution.Generations);
        json.WriteObject("seconds", () =>
        {
            json.WriteNumber("load", Math.Round(loading, 6));
            json.WriteNumber("generation", Math.Round(breeding / evolution.Generations, 6));
            json.WriteNumber("total", Math.Round(total, 6));
        });
    });

    private EvolutionOptions ReadOptions(ParseResult given)
    {
        var usual = new EvolutionOptions();
        return new EvolutionOptions
        {
            Steps = given.GetValue(steps) ?? usual.Steps,
            FewestStates = given.GetValue(states)?.Fewest ?? usual.FewestStates,
            MostStates = given.GetValue(states)?.Most ?? usual.MostStates,
            Population = given.GetValue(population) ?? usual.Population,
            Generations = given.GetValue(generations) ?? usual.Generations,
            Wrap = given.GetValue(wrap),
            Seed = given.GetValue(seed) ?? 0,
        };
    }
}
