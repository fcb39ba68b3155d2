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

    private readonly Dictionary<string, TextureImage?> images = [];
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
        // Images are decoded when they are wanted, on any thread.
        lock (warnings)
        {
            if (warnings.Count < MostWarnings && warnings.Add(message))
                Context.Warn($"{Path}: {message}");
        }
    }

    /// <summary>The image that a model names, or null and a warning. <paramref name="namedIn"/> is the file that names it.</summary>
    public TextureImage? Image(string name, string namedIn)
    {
        if (Find(name, namedIn) is not { } found)
        {
            Warn($"the texture {TextScanner.Quote(name)} was not found, so it is left out.");
            return null;
        }

        if (!images.TryGetValue(found, out TextureImage? image))
            images[found] = image = OrWarning(() => ImageOf(TextFile.ReadBytes(found, LargestImage), found, NameOf(found)));
        return image;
    }

    /// <summary>An image held inside the model, or null and a warning.</summary>
    public TextureImage? EmbeddedImage(byte[] bytes, string name) => OrWarning(() => ImageOf(bytes, TextScanner.Quote(name), name));

    /// <summary>The pixels of <see cref="Image"/>.</summary>
    public RgbaImage? Texture(string name, string namedIn) => Image(name, namedIn)?.Pixels;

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
            .Concat([["textures", parts[^1]], ["..", "textures", parts[^1]], ["..", "texture", parts[^1]]]);
        found ??= routes.SelectMany(route => folders.Select(folder => Follow(folder, route))).FirstOrDefault(IsUsable);
        if (found is not null && !Sources.Contains(found))
            Sources.Add(found);
        return found;
    }

    private static string NameOf(string file) => System.IO.Path.GetFileNameWithoutExtension(file);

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

    private TextureImage ImageOf(byte[] bytes, string inMessages, string name)
    {
        // We cannot decode the newer kinds, but can hand them on.
        if (ImageKind.Of(bytes) is not { IsDecoded: false })
            ImageReader.Check(bytes, inMessages);
        return new TextureImage(() => OrWarning(() => ImageReader.Decode(bytes, inMessages))) { Bytes = bytes, Name = name };
    }

    private T? OrWarning<T>(Func<T> read) where T : class
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            Warn($"a texture is left out. {fault.Message}");
            return null;
        }
    }
}
