using CaLang.Geometry.Jobs;
using CaLang.Runtime;
using static System.FormattableString;

namespace CaLang.Geometry.Discovery;

/// <summary>What the folder of a search holds so far.</summary>
public sealed class SearchResults
{
    private readonly SearchManifest manifest;

    private SearchResults(SearchFolder folder)
    {
        manifest = folder.ReadManifest();
        Trials = folder.ReadTrials(manifest);
    }

    /// <summary>The params that were varied.</summary>
    public IReadOnlyList<string> Params => manifest.Params;

    /// <summary>The finished trials of all shards, in order.</summary>
    public IReadOnlyList<Trial> Trials { get; }

    /// <summary>How many trials the whole search has.</summary>
    public int Planned => manifest.Trials;

    /// <summary>How many trials the call that gave these results ran itself.</summary>
    public int NewTrials { get; internal set; }

    internal string Title => $"{manifest.Options.GetValueOrDefault("rules")} {manifest.Options.GetValueOrDefault("--vary")}".Trim();

    /// <summary>Reads a folder, whether its search is finished, stopped or still running. It needs none of the rules.</summary>
    /// <exception cref="InputException">The folder holds no search, or one from a later release.</exception>
    public static SearchResults Read(string folder, WorkContext? context = null) =>
        new(new SearchFolder(folder, context ?? WorkContext.Default));

    /// <summary>Reads a folder, and writes its <c>results.csv</c> and <c>index.html</c> afresh.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static SearchResults Merge(string folder, WorkContext? context = null)
    {
        var files = new SearchFolder(folder, context ?? WorkContext.Default);
        files.ReadManifest();

        // Reading under the lock means that the last shard to write has seen all the others.
        using IDisposable held = files.Lock();
        var results = new SearchResults(files);
        files.Replace("results.csv", writer => ResultsTable.Write(writer, results));
        ContactSheet.Write(files, results);
        return results;
    }

    /// <summary>The command that makes a trial again, for a POSIX shell in the folder where the search was first started.</summary>
    public string CommandFor(Trial trial)
    {
        ArgumentNullException.ThrowIfNull(trial);
        var own = new JobOptions { Run = new RunOptions { Seed = trial.Seed }, Outputs = [Invariant($"trial-{trial.Number}.png")] };
        IEnumerable<(string, string?)> varied = Params.Zip(trial.Values, RunCommandLine.Setting);
        return RunCommandLine.Join([.. manifest.Command, .. RunCommandLine.WordsOf([.. varied, .. RunCommandLine.OptionsOf(own)])]);
    }
}
