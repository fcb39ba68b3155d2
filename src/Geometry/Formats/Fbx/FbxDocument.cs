using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>The objects of an FBX file, connected to each other.</summary>
internal sealed class FbxDocument
{
    private const int OldestVersion = 6000;

    public FbxDocument(ModelFile file)
    {
        byte[] bytes = file.ReadBytes();
        (Root, int? version) = bytes.AsSpan().StartsWith(BinaryRecord.Signature)
            ? BinaryRecord.Parse(bytes, file)
            : (TextRecord.Parse(TextFile.ToUtf8(bytes, file.Path), file.Context.Cancellation), (int?)null);
        FbxRecord? header = Root["FBXHeaderExtension"];
        if ((version ??= (int?)header?["FBXVersion"]?.Number()) < OldestVersion)
            throw file.Fault($"this is FBX version {version}, and the oldest that is read is {OldestVersion}. Export it again.");
        if (version is null && Root["Objects"] is null)
            throw file.Fault("this is not an FBX file.");

        IsFromBlender = new[] { Root["Creator"], header?["Creator"] }.Any(creator =>
            creator?.Text().StartsWith("Blender", StringComparison.Ordinal) == true);
        Dictionary<string, FbxObject> templates = (Root["Definitions"]?.All("ObjectType") ?? [])
            .Where(type => type["PropertyTemplate"] is not null).DistinctBy(type => type.Text())
            .ToDictionary(type => type.Text(), type => new FbxObject(type["PropertyTemplate"]!));
        Objects = Section("Objects").ConvertAll(record => new FbxObject(record, templates.GetValueOrDefault(record.Name)));
        Settings = (Root["GlobalSettings"] ?? Root["Objects"]!["GlobalSettings"]) is { } settings ? new FbxObject(settings) : null;
        Connect();
    }

    public FbxRecord Root { get; }

    public List<FbxObject> Objects { get; }

    /// <summary>Its axes and its unit.</summary>
    public FbxObject? Settings { get; }

    public bool IsFromBlender { get; }

    // Version 7 gives each object a number, and version 6 goes by names.
    private static object? KeyAt(FbxRecord record, int index) =>
        record.Values.ElementAtOrDefault(index) is var key && key is string name ? FbxObject.FullName(name) : key;

    private List<FbxRecord> Section(string name) => Root[name]?.Children ?? throw new FormatException($"it has no {name}");

    private void Connect()
    {
        var byKey = new Dictionary<object, FbxObject>();
        foreach (FbxObject each in Objects)
            byKey.TryAdd(KeyAt(each.Record, 0) ?? each, each);

        // OO joins two objects, and OP an object to another's setting.
        foreach (FbxRecord link in Section("Connections").Where(link => link.Text() is "OO" or "OP"))
        {
            if (At(link, 1) is { } source)
                At(link, 2)?.Inputs.Add((source, link.Text(3)));
        }

        FbxObject? At(FbxRecord link, int index) => KeyAt(link, index) is { } key ? byKey.GetValueOrDefault(key) : null;
    }
}
