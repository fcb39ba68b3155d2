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
/// So sizes are checked here first, and it gets only the geometry: images are found and decoded like any other model's.
/// </summary>
internal sealed class GltfFile
{
    private const string BinaryChunk = "calang-binary-chunk";

    private static readonly Dictionary<string, string> Unsupported = new()
    {
        [GltfNames.Draco] = "Draco compression",
        [GltfNames.Meshopt[0]] = "meshopt compression",
        [GltfNames.Meshopt[1]] = "meshopt compression",
    };

    // These change how a model is lit or textured, but not its shape.
    private static readonly string[] Harmless =
        ["KHR_materials_", "KHR_texture_", "EXT_texture_", "MSFT_texture_", "KHR_lights_", "EXT_lights_",
            "KHR_technique", "KHR_mesh_quantization", GltfNames.Instancing];

    private readonly ModelFile file;
    private readonly List<ArraySegment<byte>> buffers = [];

    public GltfFile(ModelFile file)
    {
        this.file = file;
        (byte[] text, ArraySegment<byte> binary) = Unpack(file.ReadBytes());
        Json = JsonNode.Parse(TextFile.Decode(text, file.Path),
            documentOptions: new() { AllowTrailingCommas = true, CommentHandling = System.Text.Json.JsonCommentHandling.Skip })
            as JsonObject ?? throw file.Fault("this is not a glTF file.");
        CheckFeatures();
        foreach (JsonNode buffer in Items("buffers").OfType<JsonNode>())
        {
            buffers.Add((string?)buffer["uri"] is { } uri ? BytesAt(uri) : binary);
            buffer["uri"] = $"{BinaryChunk}{buffers.Count - 1}";
            buffer["byteLength"] = buffers[^1].Count;
        }

        Views = [.. Enumerable.Range(0, Items("bufferViews").Count).Select(View)];
        CheckSizes();
        Images = [.. Items("images").Select(ImageOf)];
        var geometry = (JsonObject)Json.DeepClone();
        foreach (string unneeded in (string[])["images", "textures", "samplers", "animations", "cameras", "extensionsRequired"])
            geometry.Remove(unneeded);
        geometry["materials"] = new JsonArray([.. Items("materials").Select(_ => new JsonObject())]);
        Prune(geometry);
        ReadContext context = ReadContext.Create(name => buffers[int.Parse(name.AsSpan(BinaryChunk.Length), provider: null)].ToArray());
        context.Validation = ValidationMode.Skip;
        Root = context.ReadTextSchema2(new MemoryStream(Encoding.UTF8.GetBytes(geometry.ToJsonString())));
    }

    public ModelRoot Root { get; }

    public JsonObject Json { get; }

    public ArraySegment<byte>[] Views { get; }

    /// <summary>Null for those that are missing or damaged, of which a warning has been given.</summary>
    public TextureImage?[] Images { get; }

    /// <summary>A top-level array of the JSON; empty if there is none.</summary>
    public JsonArray Items(string name) => Json[name]?.AsArray() ?? [];

    /// <summary>The image of a texture; null if it is missing or damaged.</summary>
    public TextureImage? Texture(int index) =>
        (int?)Items("textures").ElementAtOrDefault(index)?["source"] is int source && (uint)source < Images.Length
            ? Images[source]
            : new TextureImage(() =>
            {
                file.Warn($"texture {index} has no PNG or JPEG image (KTX2, WebP and DDS are not read), so the cells lack its colours.");
                return null;
            });

    private static bool IsData(string uri) => uri.StartsWith("data:", StringComparison.OrdinalIgnoreCase);

    /// <summary>Removes what the library would refuse though it does no harm: empty arrays, and extensions that we do not use.</summary>
    private static void Prune(JsonNode? node)
    {
        if (node is JsonArray items)
            items.ToList().ForEach(Prune);
        foreach ((string name, JsonNode? value) in (node as JsonObject)?.ToList() ?? [])
        {
            if (value is null or JsonArray { Count: 0 } || name == "extras"
                || (name == "extensions" && value[GltfNames.Instancing] is null))
                node!.AsObject().Remove(name);
            else
                Prune(value);
        }
    }

    private TextureImage? ImageOf(JsonNode? image, int index)
    {
        string? uri = image?["uri"]?.ToString();
        if (uri is not null && !IsData(uri))
            return file.Image(Unescaped(uri), file.Path);
        byte[] bytes = uri is null ? [.. Views.ElementAtOrDefault((int?)image?["bufferView"] ?? -1) is { Array: not null } view ? view : []]
            : Base64.IsValid(uri.AsSpan(uri.IndexOf(',') + 1)) ? BytesAt(uri)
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
            string feature = Unsupported.GetValueOrDefault(extension, "an extension");
            if (!Harmless.Any(start => extension.StartsWith(start, StringComparison.Ordinal)))
                throw file.Fault($"it needs {feature} ({TextScanner.Quote(extension)}), which is not supported. Export it without.");
        }
    }

    // No accessor can have more items than the file has bytes. A sparse one could, but no real one does by much.
    private void CheckSizes()
    {
        long bytes = buffers.Sum(buffer => (long)buffer.Count);
        foreach (JsonNode? accessor in Items("accessors"))
        {
            long room = (int?)accessor!["bufferView"] is int view ? Views[view].Count : bytes;
            if ((long)accessor["count"]! > room || (long?)accessor["sparse"]?["count"] > bytes)
                throw file.Fault("the file is damaged: an accessor has more items than its buffer holds.");
        }
    }

    private ArraySegment<byte> View(int index)
    {
        JsonNode view = Items("bufferViews")[index]!;
        (ArraySegment<byte> buffer, long start, long length) =
            (buffers[(int)view["buffer"]!], (long?)view["byteOffset"] ?? 0, (long)view["byteLength"]!);
        return start >= 0 && length >= 0 && length <= buffer.Count - start
            ? buffer.Slice((int)start, (int)length)
            : throw file.Fault("a buffer is cut short: it has less than the model says.");
    }

    private byte[] BytesAt(string uri) => IsData(uri) ? Convert.FromBase64String(uri[(uri.IndexOf(',') + 1)..])
        : TextFile.ReadBytes(
        file.Find(Unescaped(uri), file.Path) ?? throw file.Fault($"its buffer {TextScanner.Quote(uri)} was not found."));

    // Not every exporter escapes its names, and a name may hold a real %.
    private string Unescaped(string uri) => file.Find(uri, file.Path) is null ? Uri.UnescapeDataString(uri) : uri;
}
