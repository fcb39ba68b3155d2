using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Files;

/// <summary>A model's file while it is read. It finds the files that the model names, and remembers all that were opened.</summary>
internal sealed class ModelFile(string path, WorkContext context)
{
    private const int MostWarnings = 20;
    private const long LargestImage = 1L << 30;

    private static readonly EnumerationOptions Listing = new() { IgnoreInaccessible = true, AttributesToSkip = 0 };

    private readonly Dictionary<string, RgbaImage?> textures = [];
    private readonly Dictionary<string, string[]> listings = [];
    private readonly HashSet<string> warnings = [];

    public string Path { get; } = path;

    public WorkContext Context { get; } = context;

    /// <summary>The full path of every file read.</summary>
    public List<string> Sources { get; } = [System.IO.Path.GetFullPath(path)];

    public byte[] ReadBytes() => TextFile.ReadBytes(Path) is { Length: > 0 } bytes ? bytes : throw Fault("the file is empty.");

    public ArraySegment<byte> ReadText() => TextFile.ToUtf8(ReadBytes(), Path);

    public InputException Fault(string message, Exception? cause = null) => InputException.InFile(Path, null, message, cause);

    public void Warn(string message)
    {
        if (warnings.Count < MostWarnings && warnings.Add(message))
            Context.Warn($"{Path}: {message}");
    }

    /// <summary>The image that a model names, or null and a warning. <paramref name="namedIn"/> is the file that names it.</summary>
    public RgbaImage? Texture(string name, string namedIn)
    {
        if (Find(name, namedIn) is not { } found)
        {
            Warn($"the texture {TextScanner.Quote(name)} was not found, so it is left out.");
            return null;
        }

        if (!textures.TryGetValue(found, out RgbaImage? image))
            textures[found] = image = TextureFrom(() => ImageReader.Decode(TextFile.ReadBytes(found, LargestImage), found));
        return image;
    }

    /// <summary>An image held inside the model, or null and a warning.</summary>
    public RgbaImage? EmbeddedTexture(byte[] bytes, string name) => TextureFrom(() => ImageReader.Decode(bytes, TextScanner.Quote(name)));

    /// <summary>
    /// Finds a file whose name was written on another machine: whatever its slashes and letter case, and failing that
    /// by ever less of its path, beside the model or in a folder of textures.
    /// </summary>
    public string? Find(string name, string namedIn)
    {
        name = name.Trim().Trim('"');
        string[] parts = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length == 0 || name.Contains('\0'))
            return null;
        string[] folders = [FolderOf(namedIn), FolderOf(Path)];

        // A path that starts with two slashes would reach across the network.
        bool isLocal = System.IO.Path.IsPathFullyQualified(name) && name is not [_, '/' or '\\', ..];
        string? found = isLocal && IsUsable(name) ? System.IO.Path.GetFullPath(name) : null;
        IEnumerable<string[]> routes = Enumerable.Range(0, parts.Length).TakeLast(32).Select(skipped => parts[skipped..])
            .Concat([["textures", parts[^1]], ["..", "textures", parts[^1]]]);
        found ??= routes.SelectMany(route => folders.Select(folder => Follow(folder, route))).FirstOrDefault(IsUsable);
        if (found is not null && !Sources.Contains(found))
            Sources.Add(found);
        return found;
    }

    private static string FolderOf(string file) => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(file))!;

    // Devices and pipes have no length.
    private static bool IsUsable(string? file) => File.Exists(file) && new FileInfo(file).Length > 0;

    private string? Follow(string? folder, string[] route)
    {
        foreach (string part in route)
        {
            if (!Directory.Exists(folder))
                return null;
            string exact = System.IO.Path.GetFullPath(System.IO.Path.Join(folder, part));
            folder = System.IO.Path.Exists(exact) ? exact
                : Array.Find(
                EntriesOf(folder), entry => System.IO.Path.GetFileName(entry).Equals(part, StringComparison.OrdinalIgnoreCase));
        }

        return folder;
    }

    private string[] EntriesOf(string folder) =>
        listings.TryGetValue(folder, out string[]? entries) ? entries
        : listings[folder] = [.. Directory.EnumerateFileSystemEntries(folder, "*", Listing).Order(StringComparer.Ordinal)];

    private RgbaImage? TextureFrom(Func<RgbaImage> decode)
    {
        try
        {
            return decode();
        }
        catch (InputException fault)
        {
            Warn($"a texture is left out. {fault.Message}");
            return null;
        }
    }
}
