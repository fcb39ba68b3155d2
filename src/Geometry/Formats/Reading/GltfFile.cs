using System.Buffers.Text;
using System.Text;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// Opens glTF and GLB for SharpGLTF, which trusts the sizes in a file and gives up on a whole model for one bad image.
/// So sizes are checked here first, and it gets only plain geometry: images are found and decoded like any other model's.
/// </summary>
internal sealed class GltfFile
{
    // These are read, or change how a model is lit, textured or played but not its shape.
    private static readonly string[] Supported =
    [
        "KHR_materials_", "KHR_texture_", "EXT_texture_", "MSFT_texture_", "KHR_lights_", "EXT_lights_", "KHR_technique", "KHR_xmp",
        "KHR_animation_pointer", "KHR_node_selectability", "KHR_node_hoverability",
        GltfNames.Visibility, GltfNames.Quantisation, GltfNames.Instancing, GltfNames.Draco, .. GltfNames.Meshopt,
    ];

    private readonly ModelFile file;
    private readonly GltfBuffers buffers;

    public GltfFile(ModelFile file)
    {
        this.file = file;
        (byte[] text, ArraySegment<byte> binary) = Unpack(file.ReadBytes());
        Json = JsonNode.Parse(TextFile.Decode(text, file.Path),
            documentOptions: new() { AllowTrailingCommas = true, CommentHandling = System.Text.Json.JsonCommentHandling.Skip })
            as JsonObject ?? throw file.Fault("this is not a glTF file.");
        CheckFeatures();
        buffers = new GltfBuffers(file, Json, binary);
        if (buffers.HadMeshopt)
            Losses.Add("the meshopt compression");
        if (new GltfDraco(file, Json, buffers).Unpack())
            Losses.Add("the Draco compression");
        CheckSizes();
        Images = [.. Items("images").Select(ImageOf)];
        var geometry = (JsonObject)Json.DeepClone();
        foreach (string unneeded in (string[])["images", "textures", "samplers", "animations", "cameras"])
            geometry.Remove(unneeded);

        // The library refuses what is not declared, and what is declared and unknown to it.
        foreach (string list in (string[])["extensionsUsed", "extensionsRequired"])
            geometry[list] = new JsonArray(GltfNames.Quantisation, GltfNames.Instancing);
        geometry["materials"] = new JsonArray([.. Items("materials").Select(_ => new JsonObject())]);
        Prune(geometry);
        ReadContext context = ReadContext.Create(name => buffers[name]);
        context.Validation = ValidationMode.Skip;
        Root = context.ReadTextSchema2(new MemoryStream(Encoding.UTF8.GetBytes(geometry.ToJsonString())));
    }

    public ModelRoot Root { get; }

    public JsonObject Json { get; }

    public IReadOnlyList<ArraySegment<byte>> Views => buffers.Views;

    /// <inheritdoc cref="Scene.Losses"/>
    public List<string> Losses { get; } = [];

    /// <summary>Null for those that are missing or damaged, of which a warning has been given.</summary>
    public TextureImage?[] Images { get; }

    public JsonArray Items(string name) => GltfNames.Items(Json, name);

    /// <summary>The first of a texture's images; null if all are missing or damaged.</summary>
    public TextureImage? Texture(int index)
    {
        TextureImage?[] sources =
        [
            .. GltfNames.SourcesOf(Items("textures").ElementAtOrDefault(index))
                .Where(source => (uint)source.Image < Images.Length).Select(source => Images[source.Image]),
        ];
        if (sources.Length > 0)
            return sources.OfType<TextureImage>().FirstOrDefault();
        return new TextureImage(() =>
        {
            file.Warn($"texture {index} has no image, so the cells lack its colours.");
            return null;
        });
    }

    /// <summary>Removes what the library would refuse though it does no harm: empty arrays, and extensions that we do not use.</summary>
    private static void Prune(JsonNode? node)
    {
        if (node is JsonArray items)
            items.ToList().ForEach(Prune);
        foreach ((string name, JsonNode? value) in (node as JsonObject)?.ToList() ?? [])
        {
            if (value is null or JsonArray { Count: 0 } || name == "extras"
                || (name == "extensions" && value[GltfNames.Instancing] is null)
                || (node!.Parent is JsonObject && node.GetPropertyName() == "extensions" && name != GltfNames.Instancing))
                node!.AsObject().Remove(name);
            else
                Prune(value);
        }
    }

    private TextureImage? ImageOf(JsonNode? image, int index)
    {
        string? uri = image?["uri"]?.ToString();
        if (uri is not null && !GltfBuffers.IsData(uri))
            return file.Image(buffers.Unescaped(uri), file.Path);
        byte[] bytes = uri is null ? [.. Views.ElementAtOrDefault((int?)image?["bufferView"] ?? -1) is { Array: not null } view ? view : []]
            : Base64.IsValid(uri.AsSpan(uri.IndexOf(',') + 1)) ? GltfBuffers.DataOf(uri)
            : [];
        return file.EmbeddedImage(bytes, image?["name"]?.ToString() ?? $"image {index}");
    }

    private (byte[] Json, ArraySegment<byte> Binary) Unpack(byte[] bytes)
    {
        if (!bytes.AsSpan().StartsWith("glTF"u8))
            return (bytes, []);
        if (bytes.Length >= 8 && BitConverter.ToUInt32(bytes, 4) == 1)
            throw VersionOne();
        var chunks = new List<ArraySegment<byte>>();
        for (int at = 12; chunks.Count == 0 || (chunks.Count == 1 && at < bytes.Length); at += 8 + chunks[^1].Count)
        {
            if (at + 8 > bytes.Length || BitConverter.ToUInt32(bytes, at) > bytes.Length - at - 8)
                throw file.Fault("the file is cut short or damaged: a chunk runs past its end.");
            chunks.Add(new ArraySegment<byte>(bytes, at + 8, BitConverter.ToInt32(bytes, at)));
        }

        return ([.. chunks[0]], chunks.Count > 1 ? chunks[1] : []);
    }

    private InputException VersionOne() => file.Fault("this is glTF 1, and only glTF 2 is read. Convert it, or export it again.");

    private void CheckFeatures()
    {
        if (Json["meshes"] is JsonObject || Json["asset"]?["version"]?.ToString() is ['1', ..])
            throw VersionOne();
        foreach (string extension in Items("extensionsRequired").Select(name => (string?)name ?? ""))
        {
            if (!Supported.Any(start => extension.StartsWith(start, StringComparison.Ordinal)))
                throw file.Fault($"it needs an extension ({TextScanner.Quote(extension)}), which is not supported. Export it without.");
        }
    }

    // No accessor can have more items than the file has bytes. A sparse one could, but no real one does by much.
    private void CheckSizes()
    {
        long bytes = buffers.Length;
        foreach (JsonNode? accessor in Items("accessors"))
        {
            long room = (int?)accessor!["bufferView"] is int view ? Views[view].Count : bytes;
            if ((long)accessor["count"]! > room || (long?)accessor["sparse"]?["count"] > bytes)
                throw file.Fault("the file is damaged: an accessor has more items than its buffer holds.");
        }
    }
}
