namespace CaLang.Geometry.Formats.Files;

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
