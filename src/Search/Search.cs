using System.Collections.Concurrent;
using CaLang.Diagnostics;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Discovery;

/// <summary>Runs a program over many values of its params and seeds, and sorts what grows.</summary>
public static class Search
{
    /// <summary>
    /// Runs the trials that <paramref name="folder"/> does not hold yet, and writes its table and contact sheet. Each trial is kept
    /// as soon as it ends, so a search that is cancelled or killed goes on from there when it is run again.
    /// </summary>
    /// <param name="options">What to run.</param>
    /// <param name="folder">A new or empty folder, or one that holds this same search.</param>
    /// <param name="shard">The share to run; null for all. Processes that run other shares may use the same folder.</param>
    /// <param name="context">Threads, progress, warnings and cancellation.</param>
    /// <exception cref="InputException">
    /// An input is wrong, or the folder holds something else; or, after the rest have run, some trials did not compile.
    /// </exception>
    public static SearchResults Run(SearchOptions options, string folder, Shard? shard = null, WorkContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(folder);
        (shard, context) = (shard ?? Shard.Whole, WarningOnce(context ?? WorkContext.Default));
        int[] share = [.. Enumerable.Range(1, options.CountTrials()).Where(shard.Has)];
        var runner = new TrialRunner(options, context);
        var manifest = SearchManifest.Of(options, runner.SourceFiles);
        var files = new SearchFolder(folder, context);
        files.Adopt(manifest);

        using IDisposable claim = files.Claim(shard);
        var refused = new ConcurrentDictionary<int, Diagnostic>();
        int[] waiting;
        SearchResults results;
        try
        {
            using TrialLog log = files.OpenLog(shard);
            IEnumerable<Trial> kept = files.ReadTrials(manifest).Where(trial => shard.Has(trial.Number) && files.IsWhole(trial));
            waiting = [.. share.Except(kept.Select(trial => trial.Number))];
            int done = share.Length - waiting.Length, threads = Math.Max(1, context.Threads / Math.Max(1, waiting.Length));
            context.For(waiting.Length, index =>
            {
                Compilation compilation = runner.Compile(waiting[index]);
                if (compilation.Program is { } program)
                    Keep(runner.Run(waiting[index], program, threads), files, log);
                else
                    refused[waiting[index]] = compilation.Diagnostics.First(found => found.Severity == Severity.Error);
                context.Report("Searching", (double)Interlocked.Increment(ref done) / share.Length);
            });
        }
        finally
        {
            results = SearchResults.Merge(folder, context with { Cancellation = default });
        }

        results.NewTrials = waiting.Length;
        return refused.IsEmpty ? results : throw Refusal(options, refused);
    }

    private static void Keep((Trial Trial, byte[] Png) result, SearchFolder files, TrialLog log)
    {
        if (result.Trial.Thumbnail is { } name)
            files.WriteThumbnail(name, result.Png);
        log.Append(result.Trial);
    }

    private static InputException Refusal(SearchOptions options, ConcurrentDictionary<int, Diagnostic> refused)
    {
        int first = refused.Keys.Min();
        string settings = string.Join(' ', options.Vary.Zip(options.SettingsOf(first).Values, (each, value) => $"{each.Param}={value}"));
        return new InputException(
            $"{Words.Count(refused.Count, "trial")} did not compile; the others are saved. The first has {settings}:\n{refused[first]}");
    }

    private static WorkContext WarningOnce(WorkContext context)
    {
        var given = new ConcurrentDictionary<string, bool>();
        return context with
        {
            Warning = message =>
            {
                if (given.TryAdd(message, true))
                    context.Warn(message);
            },
        };
    }
}
