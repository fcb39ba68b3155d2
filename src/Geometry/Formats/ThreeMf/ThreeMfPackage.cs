using System.IO.Compression;
using System.Xml;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.ThreeMf;

/// <summary>The parts of a 3MF file, which is a zip archive.</summary>
internal sealed class ThreeMfPackage : IDisposable
{
    // What a byte of a model's XML takes once it is read, and how much larger than the file all that it holds may be.
    private const int BytesPerByte = 4, MostInflation = 200;
    private const long SmallEnough = 16 << 20;

    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ThreeMfModel> models = new(StringComparer.OrdinalIgnoreCase);
    private readonly long mostBytes;
    private double unpacked;

    public ThreeMfPackage(ModelFile file)
    {
        byte[] bytes = file.ReadBytes();
        (File, archive, mostBytes) = (file, new ZipArchive(new MemoryStream(bytes)), SmallEnough + (long)bytes.Length * MostInflation);
        foreach (ZipArchiveEntry entry in archive.Entries)
            entries.TryAdd(Plain(entry.FullName), entry);
    }

    public ModelFile File { get; }

    /// <summary>The model that lists what is built.</summary>
    public ThreeMfModel MainModel()
    {
        const string Links = "_rels/.rels", Usual = "3D/3dmodel.model";
        return Model(!entries.ContainsKey(Links) ? Usual : ElementsOf(Links)
            .Where(link => link["Type"]?.EndsWith("/3dmodel", StringComparison.Ordinal) == true)
            .Select(link => link["Target"]).FirstOrDefault() ?? Usual);
    }

    public ThreeMfModel Model(string part) =>
        models.TryGetValue(Plain(part), out ThreeMfModel? known) ? known : models[Plain(part)] = new ThreeMfModel(this, part);

    /// <summary>Null, after a warning, if it is missing or damaged.</summary>
    public TextureImage? Image(string part)
    {
        if (!entries.ContainsKey(Plain(part)))
        {
            File.Warn($"the texture {TextScanner.Quote(part)} was not found, so it is left out.");
            return null;
        }

        using Stream stream = Open(part);
        var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return File.EmbeddedImage(bytes.ToArray(), Path.GetFileNameWithoutExtension(part));
    }

    /// <summary>One reader, standing at each element of a part in turn.</summary>
    public IEnumerable<XmlReader> ElementsOf(string part) => XmlElements.Of(Open(part), File.Context.Cancellation);

    public void Dispose() => archive.Dispose();

    private static string Plain(string part) => Uri.UnescapeDataString(part).Replace('\\', '/').TrimStart('/');

    // The stream ends at the length that its entry gives, whatever the packed bytes say.
    private Stream Open(string part)
    {
        ZipArchiveEntry entry = entries.GetValueOrDefault(Plain(part)) ?? throw File.Fault($"it lacks its part {TextScanner.Quote(part)}.");
        if ((unpacked += (ulong)entry.Length) > mostBytes)
            throw File.Fault($"it unpacks to more than {MostInflation} times its size, which no real model does.");
        MemoryLimit.Require(unpacked * BytesPerByte, File.Path);
        return entry.Open();
    }
}
