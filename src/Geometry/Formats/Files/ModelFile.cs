using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Files;

/// <summary>A model's file while it is read. It finds the files that the model names, and remembers all that were opened.</summary>
internal sealed class ModelFile(string path, WorkContext context)
{
    private const int MostWarnings = 20;
    private const long LargestImage = 1L << 30;

    private readonly FileFinder finder = new(path, context);
    private readonly Dictionary<string, TextureImage?> images = [];
    private readonly HashSet<string> warnings = [];
    private int sourcesWarnedOf;

    public string Path { get; } = path;

    public WorkContext Context { get; } = context;

    /// <summary>The full path of every file read.</summary>
    public List<string> Sources { get; } = [System.IO.Path.GetFullPath(path)];

    public byte[] ReadBytes() => TextFile.ReadBytes(Context.Confined(Path)) is { Length: > 0 } bytes
        ? bytes
        : throw Fault("the file is empty.");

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
        if ((Find(name, namedIn) ?? StandIn(name)) is not { } found)
        {
            string where = Context.ConfinedTo is { } folder ? $" inside '{folder}'" : "";
            Warn($"the texture {TextScanner.Quote(name)} was not found{where}, so it is left out.");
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

    /// <summary>The full path of a file that the model names, which <see cref="FileFinder"/> looks for; null if there is none.</summary>
    /// <exception cref="InputException">It is only outside the folder that reading is confined to.</exception>
    public string? Find(string name, string namedIn)
    {
        IEnumerable<string> named = finder.Named(name, namedIn);
        string? found = named.FirstOrDefault(Context.MayRead) ?? Elsewhere(name) ?? named.FirstOrDefault();
        return found is null ? null : Admit(found);
    }

    /// <summary>Counts a full path among the <see cref="Sources"/>, if it may be read, and gives it back.</summary>
    public string Admit(string file)
    {
        if (!Sources.Contains(file))
            Sources.Add(Context.Confined(file));
        return file;
    }

    /// <summary>Names, in one warning, the sources outside the model's folder that have been found since the last call.</summary>
    public void WarnOfOutsiders()
    {
        InputGuard.WarnOfOutsiders([Path], Sources.Skip(sourcesWarnedOf), Context.Warn);
        sourcesWarnedOf = Sources.Count;
    }

    private static string NameOf(string file) => System.IO.Path.GetFileNameWithoutExtension(file);

    private string? Elsewhere(string name)
    {
        string[] found = [.. finder.InPack(name).Where(Context.MayRead)];

        // A pack often repeats one texture beside each format.
        if (found.DistinctBy(file => new FileInfo(RealPath.Of(file)).Length).Count() > 1)
            Warn($"several images may be {TextScanner.Quote(name)}, and {found[0]} is taken.");
        return found.FirstOrDefault();
    }

    // Packs are often converted, from PSD or TGA to PNG, after their models were exported.
    private string? StandIn(string name)
    {
        if (finder.Namesakes(name).FirstOrDefault(Context.MayRead) is not { } found)
            return null;
        Warn($"the texture {TextScanner.Quote(name)} was not found, so {found} stands in for it.");
        return Admit(found);
    }

    private TextureImage ImageOf(byte[] bytes, string inMessages, string name)
    {
        // Of some kinds we cannot decode every file, but can hand it on.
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
