namespace CaLang.AssimpHost;

/// <summary>A texture that an FBX file ties to a material.</summary>
/// <param name="Property">The material's setting that it stands for, such as DiffuseColor.</param>
/// <param name="File">The name of its image.</param>
/// <param name="Content">The image, if it is embedded.</param>
/// <param name="Placing">Its set of UVs, and how it is moved over them.</param>
/// <param name="Clamps">Along u and v.</param>
internal sealed record FbxTexture(string Property, string File, byte[] Content, FbxPlacing Placing, (bool U, bool V) Clamps);

internal sealed record FbxPlacing(string UvSet, (double U, double V) Offset, (double U, double V) Scale)
{
    public bool Moves => Offset != (0, 0) || Scale != (1, 1);
}

/// <summary>What Assimp 4.1 passes over in an FBX: most physically based maps, images in text files, and blend shapes.</summary>
internal sealed class FbxFile
{
    private const double CentimetresInMetre = 100;

    private readonly FbxRecord root;
    private readonly List<FbxRecord> objects;
    private readonly ILookup<string, FbxRecord> materials;
    private readonly ILookup<long, (FbxRecord Object, string Property)> inputs;
    private readonly Dictionary<string, byte[]> embedded = [];

    public FbxFile(byte[] bytes)
    {
        root = FbxRecord.Parse(bytes);
        objects = root["Objects"]?.Children ?? [];
        materials = objects.Where(each => each.Name == "Material").ToLookup(NameOf);
        var byId = objects.ToLookup(each => each.Id());
        inputs = (root["Connections"]?.Children ?? [])
            .SelectMany(link => byId[link.Id(1)].Select(source => (To: link.Id(2), From: (source, link.Text(3)))))
            .ToLookup(link => link.To, link => link.From);

        // Of several videos that name one file, only one holds it.
        foreach (FbxRecord video in objects.Where(each => each.Name == "Video"))
        {
            if (ContentOf(video) is { Length: > 0 } content)
                embedded.TryAdd(FileOf(video), content);
        }
    }

    /// <summary>Blender keeps roughness and metalness in the settings for shininess and reflection.</summary>
    public bool IsFromBlender => root["Creator"]?.Text().StartsWith("Blender", StringComparison.Ordinal) == true;

    /// <summary>Assimp leaves coordinates in the file's unit, which is a centimetre unless it says otherwise.</summary>
    public double MetresPerUnit => (root["GlobalSettings"]?.Number("UnitScaleFactor") ?? 1) / CentimetresInMetre;

    public IEnumerable<string> Losses()
    {
        if (objects.Exists(each => each.Name == "Deformer" && each.Text(2) == "BlendShape"))
            yield return SceneWriter.BlendShapes;
        if (objects.Exists(each => each.Name == "Geometry" && each.Text(2) is not ("Mesh" or "Shape")))
            yield return "the curves";
        if (objects.Exists(each => each.Name == "Constraint"))
            yield return "the constraints";
        if (root["GlobalSettings"]?.Number("UnitScaleFactor") is { } unit and not CentimetresInMetre)
            yield return FormattableString.Invariant($"the unit of length ({unit:G6} cm)");
        if (root["GlobalSettings"]?.Number("UpAxis") is { } up and not 1)
            yield return $"the up axis ({(up == 0 ? 'x' : 'z')})";
    }

    /// <summary>The materials of a name, as Assimp gives it.</summary>
    public IEnumerable<FbxRecord> MaterialsNamed(string name) => materials[name];

    public IEnumerable<FbxTexture> TexturesOf(FbxRecord material) => inputs[material.Id()].SelectMany(input =>
        (input.Object.Name == "LayeredTexture" ? inputs[input.Object.Id()].Select(layer => layer.Object) : [input.Object])
            .Where(texture => texture.Name == "Texture" && FileOf(texture) != "").Select(texture => TextureOf(texture, input.Property)));

    /// <summary>The place of a set of UVs among those of a mesh that has it; null if none has.</summary>
    public int? ChannelOf(string uvSet) => objects.Where(each => each.Name == "Geometry").SelectMany(each => each.Children)
        .FirstOrDefault(layer => layer.Name == "LayerElementUV" && layer["Name"]?.Text() == uvSet)?.Id() is { } channel
        ? (int)channel
        : null;

    // A binary file writes the name, two control characters and the class. A text file writes Class::name.
    private static string NameOf(FbxRecord material) =>
        material.Text(1).Split("\0\u0001") is [string name, _] ? name : material.Text(1).Split("::", 2)[^1];

    private static string FileOf(FbxRecord image) =>
        image["RelativeFilename"]?.Text() is { Length: > 0 } relative ? relative : (image["FileName"] ?? image["Filename"])?.Text() ?? "";

    private static byte[] ContentOf(FbxRecord video) =>
        video["Content"]?.Values is not { } values ? []
        : values is [byte[] bytes] ? bytes
        : [.. values.OfType<string>().SelectMany(Convert.FromBase64String)];

    private FbxTexture TextureOf(FbxRecord texture, string property)
    {
        string file = FileOf(texture);
        var placing = new FbxPlacing(
            texture.Setting("UVSet")?.Text(FbxRecord.SettingValue) ?? "",
            (texture.Number("Translation") ?? 0, texture.Number("Translation", 1) ?? 0),
            (texture.Number("Scaling") ?? 1, texture.Number("Scaling", 1) ?? 1));
        byte[]? content = inputs[texture.Id()].Select(video => FileOf(video.Object)).Append(file)
            .Select(embedded.GetValueOrDefault).FirstOrDefault(bytes => bytes is not null);
        return new FbxTexture(property, file, content ?? [], placing, (texture.Number("WrapModeU") == 1, texture.Number("WrapModeV") == 1));
    }
}
