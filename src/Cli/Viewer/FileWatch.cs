namespace CaLang.Cli.Viewer;

/// <summary>Enough of a file to tell that it has been saved. A missing file has one too.</summary>
internal readonly record struct FileStamp(string Path, DateTime Written, long Length)
{
    public bool IsCurrent => this == Of(Path);

    public static FileStamp Of(string path)
    {
        try
        {
            var file = new FileInfo(path);
            file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            return new FileStamp(path, file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new FileStamp(path, default, -1);
        }
    }
}

/// <summary>Notices saves. It looks and does not listen, which works on shared drives and with editors that save by renaming.</summary>
internal sealed class FileWatch
{
    public static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(25);

    private readonly Dictionary<string, FileStamp> stamps = [];
    private bool wasChanging;

    public void Add(IEnumerable<string> paths)
    {
        lock (stamps)
        {
            foreach (string path in paths)
                stamps.TryAdd(path, FileStamp.Of(path));
        }
    }

    /// <summary>True once for each save, at the first look that finds the files at rest, so that none is read half written.</summary>
    public bool HasSeenSave()
    {
        lock (stamps)
        {
            List<FileStamp> changed = [.. stamps.Keys.Select(FileStamp.Of).Where(stamp => stamp != stamps[stamp.Path])];
            changed.ForEach(stamp => stamps[stamp.Path] = stamp);
            bool hasSettled = wasChanging && changed.Count == 0;
            wasChanging = changed.Count > 0;
            return hasSettled;
        }
    }
}
