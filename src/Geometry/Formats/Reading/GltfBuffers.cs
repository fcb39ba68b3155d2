using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using CaLang.Text;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// The bytes of a glTF file's buffers and views. Views under meshopt compression are unpacked, and the JSON is changed to match.
/// </summary>
internal sealed class GltfBuffers
{
    private const string Prefix = "calang-binary-chunk";

    private readonly ModelFile file;
    private readonly JsonObject json;
    private readonly List<ArraySegment<byte>> buffers = [];
    private readonly List<ArraySegment<byte>> views = [];

    /// <summary><paramref name="binary"/> is a GLB's second chunk.</summary>
    public GltfBuffers(ModelFile file, JsonObject json, ArraySegment<byte> binary)
    {
        (this.file, this.json) = (file, json);
        JsonObject[] entries = [.. GltfNames.Items(json, "bufferViews").Select(view => view!.AsObject())];
        HashSet<int> fallbacks = [.. entries.Where(view => PackingOf(view) is not null).Select(view => (int)view["buffer"]!)];
        foreach (JsonObject buffer in GltfNames.Items(json, "buffers").OfType<JsonObject>())
        {
            // A buffer that only repeats compressed views need not exist.
            bool isOptional = fallbacks.Contains(buffers.Count);
            Register(buffer, (string?)buffer["uri"] is { } uri ? BytesAt(uri, isOptional) : isOptional && buffers.Count > 0 ? [] : binary);
        }

        MeshoptView?[] packed = Array.ConvertAll(entries, view => PackingOf(view) is { } layout && buffers[(int)view["buffer"]!].Count == 0
            ? new MeshoptView(Slice(layout), layout)
            : null);
        views.AddRange(entries.Select((view, index) => packed[index] is null ? Slice(view) : []));
        Unpack(packed);
        HadMeshopt = fallbacks.Count > 0;
        foreach (string packing in GltfNames.Meshopt)
        {
            foreach (JsonObject entry in entries.Concat(GltfNames.Items(json, "buffers").OfType<JsonObject>()))
                GltfNames.RemoveExtension(entry, packing);
            GltfNames.Undeclare(json, packing);
        }
    }

    public IReadOnlyList<ArraySegment<byte>> Views => views;

    public bool HadMeshopt { get; }

    /// <summary>Of all buffers together.</summary>
    public long Length => buffers.Sum(buffer => (long)buffer.Count);

    /// <summary>A copy of a buffer, by the URI that the JSON has been given for it.</summary>
    public byte[] this[string uri] => buffers[int.Parse(uri.AsSpan(Prefix.Length), provider: null)].AsSpan().ToArray();

    public static bool IsData(string uri) => uri.StartsWith("data:", StringComparison.OrdinalIgnoreCase);

    public static byte[] DataOf(string uri) => Convert.FromBase64String(uri[(uri.IndexOf(',') + 1)..]);

    /// <summary>Not every exporter escapes its names, and a name may hold a real %.</summary>
    public string Unescaped(string uri) => file.Find(uri, file.Path) is null ? Uri.UnescapeDataString(uri) : uri;

    /// <summary>Gives a view other bytes, or with no <paramref name="index"/> adds one. Returns its index.</summary>
    public int SetView(int? index, byte[] bytes, int? target = null)
    {
        JsonArray entries = GltfNames.Items(json, "bufferViews");
        if (index is null)
        {
            entries.Add((JsonNode)new JsonObject());
            views.Add([]);
        }

        int at = index ?? views.Count - 1;
        (JsonNode view, JsonObject buffer) = (entries[at]!, []);
        (view["buffer"], view["byteOffset"], view["byteLength"], views[at]) = (buffers.Count, 0, bytes.Length, bytes);
        if (target is not null)
            view["target"] = target;
        GltfNames.Items(json, "buffers").Add((JsonNode)buffer);
        Register(buffer, bytes);
        return at;
    }

    private static JsonNode? PackingOf(JsonObject view) =>
        GltfNames.Meshopt.Select(name => GltfNames.ExtensionOf(view, name)).FirstOrDefault(layout => layout is not null);

    private void Register(JsonObject buffer, ArraySegment<byte> bytes)
    {
        (buffer["uri"], buffer["byteLength"]) = ($"{Prefix}{buffers.Count}", bytes.Count);
        buffers.Add(bytes);
    }

    private void Unpack(MeshoptView?[] packed)
    {
        if (Array.FindIndex(packed, view => view is { IsPlausible: false }) is >= 0 and int boastful)
            throw Damaged(boastful, "it claims more than its bytes can hold");
        MemoryLimit.Require(packed.Sum(view => (double?)view?.Length ?? 0), file.Path);
        foreach ((int index, MeshoptView? view) in packed.Index().Where(each => each.Item is not null))
        {
            file.Context.Cancellation.ThrowIfCancellationRequested();
            try
            {
                SetView(index, view!.Unpack());
            }
            catch (InvalidDataException fault)
            {
                throw Damaged(index, fault.Message);
            }
        }

        InputException Damaged(int index, string cause) => file.Fault($"the meshopt data of buffer view {index} is damaged: {cause}.");
    }

    private ArraySegment<byte> Slice(JsonNode range)
    {
        (ArraySegment<byte> buffer, long start, long length) =
            (buffers[(int)range["buffer"]!], (long?)range["byteOffset"] ?? 0, (long)range["byteLength"]!);
        return start >= 0 && length >= 0 && length <= buffer.Count - start
            ? buffer.Slice((int)start, (int)length)
            : throw file.Fault("a buffer is cut short: it has less than the model says.");
    }

    private byte[] BytesAt(string uri, bool isOptional)
    {
        if (IsData(uri))
            return DataOf(uri);
        if (file.Find(Unescaped(uri), file.Path) is not { } found)
            return isOptional ? [] : throw file.Fault($"its buffer {TextScanner.Quote(uri)} was not found.");

        // Any bytes will do for a buffer, and outputs copy them, so a model from a stranger could carry off a private file.
        string real = RealPath.Of(found);
        if (!real.EndsWith(".bin", StringComparison.OrdinalIgnoreCase) && !IsInModelsFolder(real))
        {
            throw file.Fault($"its buffer {TextScanner.Quote(uri)} lies outside the model's folder and is not a .bin file, "
                + "so it is not read. If it belongs to the model, copy it into that folder.");
        }

        return TextFile.ReadBytes(real);
    }

    private bool IsInModelsFolder(string real) => RealPath.IsInside(real, Path.GetDirectoryName(Path.GetFullPath(file.Path))!)
        || RealPath.IsInside(real, Path.GetDirectoryName(RealPath.Of(file.Path))!);
}
