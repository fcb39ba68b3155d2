using CaLang.Runtime;
using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Discovery;

/// <summary>The files of a search. Any number of processes may share them, and any may be killed at any moment.</summary>
internal sealed class SearchFolder(string root, WorkContext context)
{
    public const string Thumbnails = "thumbnails";
    private const string Manifest = "search.json";
    private const string Logs = "trials";

    // Locks and drafts. Nothing in it is of any worth once no search is running.
    private const string Scratch = ".scratch";

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(30);

    public string PathOf(params string[] names) => Path.Combine([root, .. names]);

    /// <summary>Makes a new folder for this search, or checks that the folder holds this very search.</summary>
    public void Adopt(SearchManifest manifest)
    {
        if (root == "" || File.Exists(root))
            throw new InputException($"A search needs a folder, and '{root}' is not one.");

        // In this order, since another shard writes the manifest before any other file.
        bool isUsed = Directory.Exists(root) && Directory.EnumerateFileSystemEntries(root).Any(path => Path.GetFileName(path)[0] != '.');
        if (isUsed && !File.Exists(PathOf(Manifest)))
            throw InputException.InFile(root, null, "this folder holds other files and no search. Choose a new or empty folder.");
        using (Lock())
        {
            if (!File.Exists(PathOf(Manifest)))
                Replace(Manifest, manifest.Write);
        }

        if (ReadManifest().DifferencesFrom(manifest) is [_, ..] differences)
        {
            throw InputException.InFile(root, null,
                $"it holds a different search: {string.Join("; ", differences)}. Resume it as it was, or choose another folder.");
        }

        Directory.CreateDirectory(PathOf(Logs));
        Directory.CreateDirectory(PathOf(Thumbnails));
    }

    public SearchManifest ReadManifest() => File.Exists(PathOf(Manifest))
        ? SearchManifest.Read(PathOf(Manifest))
        : throw InputException.InFile(root, null, $"there is no search here: {Manifest} is missing.");

    /// <summary>The trials of every shard, each once, in order.</summary>
    public List<Trial> ReadTrials(SearchManifest manifest)
    {
        var trials = new Dictionary<int, Trial>();
        string[] logs = Directory.Exists(PathOf(Logs)) ? Directory.GetFiles(PathOf(Logs), "*.log") : [];
        foreach (Trial trial in logs.Order(StringComparer.Ordinal).SelectMany(log => TrialLog.Read(log, manifest, context)))
        {
            if (!trials.TryAdd(trial.Number, trial) && IsWhole(trial))
                trials[trial.Number] = trial;
        }

        return [.. trials.Values.OrderBy(trial => trial.Number)];
    }

    /// <summary>A machine that loses power may keep a trial's line and lose its picture.</summary>
    public bool IsWhole(Trial trial) =>
        trial.Thumbnail is not { } name || (new FileInfo(PathOf(name)) is { Exists: true } file && file.Length == trial.ThumbnailBytes);

    /// <summary>Keeps other processes from running this shard, until it is disposed or this process ends.</summary>
    public IDisposable Claim(Shard shard) => TryLock(NameOf(shard))
        ?? throw InputException.InFile(root, null, $"another process is running this {(shard == Shard.Whole ? "search" : "shard")}.");

    public TrialLog OpenLog(Shard shard) => new(PathOf(Logs, NameOf(shard) + ".log"));

    /// <summary>No draft is needed: a picture counts only once its trial is in a log.</summary>
    public void WriteThumbnail(string name, byte[] png)
    {
        using var file = new FileStream(PathOf(name), FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        file.Write(png);
    }

    /// <summary>Waits for the right to <see cref="Replace"/> files.</summary>
    public IDisposable Lock()
    {
        var waiting = System.Diagnostics.Stopwatch.StartNew();
        for (; waiting.Elapsed < LongestWait; context.Cancellation.WaitHandle.WaitOne(20))
        {
            if (TryLock("folder") is { } held)
                return held;
            context.Cancellation.ThrowIfCancellationRequested();
        }

        throw InputException.InFile(root, null, "another process has kept this folder locked for half an hour.");
    }

    /// <summary>Writes a text file that appears whole or not at all.</summary>
    public void Replace(string name, Action<TextWriter> write)
    {
        // A name of its own, for file systems that ignore locks.
        string draft = PathOf(Scratch, $"{Guid.NewGuid():N}.tmp");
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                using (var writer = new StreamWriter(file, leaveOpen: true) { NewLine = "\n" })
                    write(writer);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, PathOf(name), overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string NameOf(Shard shard) => FormattableString.Invariant($"{shard.Number}-of-{shard.Count}");

    private FileStream? TryLock(string name)
    {
        Directory.CreateDirectory(PathOf(Scratch));
        string path = PathOf(Scratch, name + ".lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }
}
