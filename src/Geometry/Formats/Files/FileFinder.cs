using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Files;

/// <summary>Looks for the files that a model names, whose paths were written on another machine.</summary>
internal sealed class FileFinder(string model, WorkContext context)
{
    private const int MostSteps = 32, MostLevelsUp = 3, MostLevelsDown = 4, MostFolders = 500, MostEntries = 50_000;

    private static readonly EnumerationOptions Listing = new() { IgnoreInaccessible = true, AttributesToSkip = 0 };

    /// <summary>A folder whose name holds one of these is likely to be for textures.</summary>
    private static readonly string[] TextureWords =
        ["textur", "material", "image", "picture", "skin", "asset", "resource", "shared", "common", ".fbm"];

    /// <summary>So is one with such a name.</summary>
    private static readonly string[] TextureNames = ["tex", "map", "maps", "bitmaps", "img", "mat", "mats", "art", "gfx", "source", "src"];

    /// <summary>Folders in which unrelated things lie side by side.</summary>
    private static readonly string[] Heaps = ["Downloads", "Desktop", "Documents", "tmp", "temp", "home", "Users"];

    private readonly Dictionary<string, string[]> listings = [];

    /// <summary>The images of the pack that the model came in, by their names less extensions, nearest first.</summary>
    private ILookup<string, string> Pack => field ??= SearchPack().ToLookup(StemOf, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The files that a name may mean, best first: whatever its slashes and letter case, and then by ever less of its path, beside
    /// the model or in a folder of textures.
    /// </summary>
    public IEnumerable<string> Named(string name, string namedIn)
    {
        if (StepsOf(name) is not [.., string last] steps)
            return [];
        string[] folders = [FolderOf(namedIn), FolderOf(model)];
        IEnumerable<string[]> routes = Enumerable.Range(0, steps.Length).TakeLast(MostSteps).Select(skipped => steps[skipped..])
            .Concat([["textures", last], ["..", "textures", last], ["..", "texture", last]]);

        // A path that starts with two slashes would reach across the network.
        name = Tidy(name);
        bool isLocal = Path.IsPathFullyQualified(name) && name is not [_, '/' or '\\', ..];
        return routes.SelectMany(route => folders.Select(folder => Follow(folder, route)))
            .Prepend(isLocal ? Path.GetFullPath(name) : null).OfType<string>().Where(IsUsable);
    }

    /// <summary>The pack's images of that file name, best first. Any other kind of file would too likely be another model's.</summary>
    public IEnumerable<string> InPack(string name) => StepsOf(name) is [.., string last] steps && RankOf(last) >= 0
        ? Pack[StemOf(last)].Where(file => IsSame(Path.GetFileName(file), last) && IsUsable(file))
            .OrderByDescending(file => Likeness(steps, file))
        : [];

    /// <summary>The pack's images of that name with any extension, in place of its own or after it, best first.</summary>
    public IEnumerable<string> Namesakes(string name) => StepsOf(name) is [.., string last] steps
        ? Pack[last].Concat(Pack[StemOf(last)]).Where(IsUsable).GroupBy(FolderOf).SelectMany(folder => folder.OrderBy(RankOf))
            .OrderByDescending(file => Likeness(steps, file))
        : [];

    private static string Tidy(string name) => name.Trim().Trim('"');

    private static string[] StepsOf(string name) =>
        name.Contains('\0') ? [] : Tidy(name).Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);

    private static string StemOf(string file) => Path.GetFileNameWithoutExtension(file);

    private static string FolderOf(string file) => Path.GetDirectoryName(Path.GetFullPath(file))!;

    private static bool IsSame(string? first, string? second) => string.Equals(first, second, StringComparison.OrdinalIgnoreCase);

    private static int RankOf(string file) => Array.IndexOf(ImageReader.Extensions, Path.GetExtension(file).ToLowerInvariant());

    // Devices and pipes have no length, but links to them do.
    private static bool IsUsable(string file) =>
        File.Exists(file) && new FileInfo(RealPath.Of(file)) is { Exists: true, Length: > 0, LinkTarget: null };

    private static bool IsHeap(string folder) =>
        Path.GetDirectoryName(folder) is null || Heaps.Contains(Path.GetFileName(folder), StringComparer.OrdinalIgnoreCase)
        || IsSame(folder, Path.TrimEndingDirectorySeparator(Path.GetTempPath()))
        || IsSame(folder, Environment.GetFolderPath(Environment.SpecialFolder.UserProfile));

    /// <summary>How well a file's folders agree with those that were written; failing that, whether one is named for the model.</summary>
    private (int, bool) Likeness(string[] written, string file)
    {
        string[] folders = StepsOf(FolderOf(file));
        return (written.Reverse().Skip(1).Zip(folders.Reverse(), IsSame).TakeWhile(same => same).Count(),
            folders.TakeLast(2).Any(folder => IsSame(StemOf(folder), StemOf(model))));
    }

    /// <summary>
    /// Walks down from the model's folder, and then from those above it. The higher the start, the fewer folders of any name it may
    /// pass through, since they are ever more likely to be another pack's.
    /// </summary>
    private IEnumerable<string> SearchPack()
    {
        var seen = new HashSet<string>();
        var waiting = new Queue<(string Folder, int Depth, int Strangers)>();
        string? start = FolderOf(model);
        int listed = 0;
        for (int up = 0; up <= MostLevelsUp && start is not null && (up == 0 || !IsHeap(start)); up++)
        {
            waiting.Enqueue((start, 0, IsHeap(start) ? 0 : Math.Max(0, 2 - up)));
            while (waiting.TryDequeue(out var at) && seen.Count < MostFolders && listed < MostEntries)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                if (!RealPath.IsAllowed(at.Folder, context.ConfinedTo) || !seen.Add(at.Folder))
                    continue;
                string[] entries = EntriesOf(at.Folder);
                listed += entries.Length;
                if (at.Depth > 0 && !IsForTextures(at.Folder) && entries.Any(IsAnotherModel))
                    continue;
                foreach (string image in entries.Where(entry => RankOf(entry) >= 0))
                    yield return image;
                foreach (string inner in entries.Where(entry => at.Depth < MostLevelsDown && RankOf(entry) < 0 && IsOpenFolder(entry)))
                {
                    // Within a folder of textures, any name will do.
                    if ((IsForTextures(inner) ? Math.Max(at.Strangers, 2) : at.Strangers - 1) is >= 0 and int left)
                        waiting.Enqueue((inner, at.Depth + 1, left));
                }
            }

            start = IsHeap(start) ? null : Path.GetDirectoryName(start);
        }
    }

    private static bool IsOpenFolder(string entry) => Path.GetFileName(entry) is not (['.', ..] or "__MACOSX") && Directory.Exists(entry);

    private bool IsAnotherModel(string entry) => IsSame(Path.GetExtension(entry), Path.GetExtension(model));

    private bool IsForTextures(string folder) => Path.GetFileName(folder) is var name
        && (TextureWords.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase))
            || TextureNames.Contains(name, StringComparer.OrdinalIgnoreCase) || IsSame(name, StemOf(model)));

    private string? Follow(string? folder, string[] route)
    {
        foreach (string step in route)
        {
            if (!Directory.Exists(folder))
                return null;
            string exact = Path.GetFullPath(Path.Join(folder, step));
            folder = Path.Exists(exact) ? exact : Array.Find(EntriesOf(folder), entry => IsSame(Path.GetFileName(entry), step));
        }

        return folder;
    }

    private string[] EntriesOf(string folder) =>
        listings.TryGetValue(folder, out string[]? entries) ? entries
        : listings[folder] = [.. Directory.EnumerateFileSystemEntries(folder, "*", Listing).Order(StringComparer.Ordinal)];
}
