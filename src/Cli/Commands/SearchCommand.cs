using System.CommandLine;
using System.Diagnostics;
using CaLang.Cli.Arguments;
using CaLang.Cli.Reporting;
using CaLang.Geometry;
using CaLang.Geometry.Discovery;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;
using static System.FormattableString;

namespace CaLang.Cli.Commands;

/// <summary><c>calang search</c>.</summary>
internal sealed class SearchCommand : ICommand
{
    private readonly Argument<string[]> paths = Options.Paths(
        "RULES.ca[:N] MODEL", "Rule files and a model, as for run. Or just the folder of a search, to write its table and sheet afresh.");
    private readonly Option<string[]> vary = Options.Repeated("--vary", "NAME=VALUES", "Try a param at 1..100, 0.1..0.5:0.05 or a,b,c.");
    private readonly Option<string> seeds = Options.Text("--seeds", "VALUES", "Try each of these seeds, such as 1..10.");
    private readonly Option<string> output = Options.Text("--output", "DIR", "The folder for the results. A search in it resumes.", "-o");
    private readonly Option<(int Number, int Count)?> shard = Options.Parsed(
        "--shard", "I/N", "Run only share I of N. The default comes from mpirun or srun.", "I/N, from 1/N to N/N", ParseShard);
    private readonly JobArguments job = new();
    private readonly Option<int?> threads = EngineArguments.Threads();
    private readonly Option<bool> json = Options.Flag("--json", "Print the counts and the time taken as one JSON object.");

    public void Define(Command command)
    {
        command.Add(paths);
        command.AddAll(vary, seeds, output, shard);
        job.AddTo(command);
        command.AddAll(ConfineArgument.Create(), threads, json);
    }

    public ExitCode Run(ParseResult given, Terminal terminal)
    {
        var clock = Stopwatch.StartNew();
        var display = new ProgressDisplay(terminal);
        WorkContext context = display.Context(given.GetValue(threads)) with { ConfinedTo = given.ConfinedTo() };
        SearchResults results;
        string? folder = given.GetValue(output);
        if (given.GetRequiredValue(paths) is [var stored] && folder is null && Directory.Exists(stored))
        {
            results = SearchResults.Merge(folder = stored, context);
        }
        else
        {
            SearchOptions options = ReadOptions(given, terminal);
            Shard share = given.GetValue(shard) is var (number, count) ? new Shard(number, count) : Shard.FromEnvironment();
            if (string.IsNullOrEmpty(folder))
                throw new UsageException("Name a folder for the results, with -o DIR.");
            try
            {
                results = display.While(() => Search.Run(options, folder, share, context));
            }
            catch (OperationCanceledException)
            {
                return terminal.Fail(ExitCode.Interrupted, "Interrupted. Finished trials are saved, and the same command resumes.");
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        terminal.Out.WriteLine(given.GetValue(json) ? ToJson(results, seconds) : Terminal.Printable(ToSentence(results, folder, seconds)));
        return ExitCode.Success;
    }

    private static (int, int)? ParseShard(string text) =>
        Array.ConvertAll(text.Split('/'), part => Options.ParseWhole(part, 1, int.MaxValue)) is [int number, int count] && number <= count
            ? (number, count)
            : null;

    private static IEnumerable<(string Name, int Count)> Classes(SearchResults results) =>
        ClassNames.All.Select(kind => (kind.Name(), results.Trials.Count(trial => trial.Growth.Class == kind)));

    private static string ToSentence(SearchResults results, string folder, double seconds) =>
        Invariant($"Wrote {Path.Combine(folder, "index.html")}: {results.Trials.Count:N0} of {results.Planned:N0} trials, ")
        + Invariant($"{results.NewTrials:N0} of them new, in {seconds:0.0} s.{Environment.NewLine}")
        + string.Join(", ", Classes(results).Select(kind => Invariant($"{kind.Name} {kind.Count:N0}")));

    private static string ToJson(SearchResults results, double seconds) => Json.Write(json =>
    {
        json.WriteNumber("planned", results.Planned);
        json.WriteNumber("finished", results.Trials.Count);
        json.WriteNumber("new", results.NewTrials);
        json.WriteObject("classes", () => Classes(results).ToList().ForEach(kind => json.WriteNumber(kind.Name, kind.Count)));
        json.WriteObject("seconds", () => json.WriteNumber("total", Math.Round(seconds, 6)));
    });

    private SearchOptions ReadOptions(ParseResult given, Terminal terminal)
    {
        JobOptions each = job.Read(given.GetRequiredValue(paths), given, terminal);
        var options = new SearchOptions
        {
            Rules = each.Rules,
            ModelPath = each.ModelPath,
            Vary = UsageException.Guard(() => given.Pairs(vary).ConvertAll(pair => (pair.Name, ValueList.Parse(pair.Value)))),
            Seeds = given.GetValue(seeds) is { } list ? UsageException.Guard(() => ValueList.Parse(list)) : null,
            Compile = each.Compile,
            Load = each.Load,
            Selections = each.Selections,
            Run = each.Run,
        };
        if (options.Vary.Count == 0 && options.Seeds is null)
            throw new UsageException("Say what to try, with --vary NAME=1..100 or --seeds 1..100.");
        if (options.Seeds is not null && given.GetResult("--seed") is not null)
            throw new UsageException("Give --seed or --seeds, not both.");
        each.CheckRun();
        return options;
    }
}
