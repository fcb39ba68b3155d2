using System.Collections.Concurrent;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Runtime.Engines;
using CaLang.Text;

namespace CaLang.Geometry.Jobs;

/// <summary>Reads each rule file, table, model and image once, and shows it as it was then until told to forget it.</summary>
internal sealed class FileCache
{
    private readonly ConcurrentDictionary<(string FullPath, Type Content), Entry> entries = [];

    public string TextAt(string path, long mostBytes) => Read(path, WorkContext.Default, _ => TextFile.Read(path, mostBytes), _ => []);

    public Model ModelAt(string path, WorkContext context) =>
        Read(path, context, work => Model.Read(path, work), model => model.SourceFiles);

    /// <summary>Red, green and blue, from 0 to 1.</summary>
    public NumberTable[] ImageAt(string path, WorkContext? context = null) =>
        Read(path, context ?? WorkContext.Default, work => ChannelsOf(path, work), channels => channels.OtherFiles).Tables;

    /// <summary>Forgets what has been saved since it was read. A model goes when any of its textures does.</summary>
    public void ForgetChanged() => Forget((_, entry) => !Array.TrueForAll(entry.Stamps, stamp => stamp.IsCurrent));

    /// <summary>Forgets all other files, so that memory does not grow with the number of jobs.</summary>
    public void KeepOnly(IEnumerable<string> paths)
    {
        HashSet<string> wanted = [.. paths.Select(FullPathOf)];
        Forget((fullPath, _) => !wanted.Contains(fullPath));
    }

    // A name that no file can have is left for its reader to explain.
    private static string FullPathOf(string path) => path is "" || path.Contains('\0') ? path : Path.GetFullPath(path);

    private static Channels ChannelsOf(string path, WorkContext context)
    {
        (DeepImage image, string[] otherFiles) = DataImage.Read(path, context, inColour: true);
        return new Channels([TableOf(0), TableOf(1), TableOf(2)], otherFiles);

        NumberTable TableOf(int channel) => new(image.Levels(channel), image.Width, image.Height);
    }

    private T Read<T>(string path, WorkContext context, Func<WorkContext, T> read, Func<T, IEnumerable<string>> sourcesOf)
        where T : class
    {
        Entry entry = entries.GetOrAdd((FullPathOf(path), typeof(T)), _ => new Entry());
        return (T)entry.Content.Get([], context, work =>
        {
            // Taken first, so that a save during the reading counts as a change.
            var before = FileStamp.Of(FullPathOf(path));
            T content = read(work);
            entry.Stamps = [before, .. sourcesOf(content).Select(FileStamp.Of)];
            return content;
        });
    }

    private void Forget(Func<string, Entry, bool> isUnwanted)
    {
        foreach (var unwanted in entries.Where(each => isUnwanted(each.Key.FullPath, each.Value)))
            entries.TryRemove(unwanted);
    }

    private sealed record Channels(NumberTable[] Tables, string[] OtherFiles);

    private sealed class Entry
    {
        public Kept<object> Content { get; } = new();

        public FileStamp[] Stamps { get; set; } = [];
    }
}
