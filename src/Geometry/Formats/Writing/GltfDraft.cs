using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>The contents of a buffer view, which go to the file from where they are.</summary>
internal sealed record GltfBytes(long Length, Action<Stream> Write)
{
    public static GltfBytes Of(ArraySegment<byte> bytes) => new(bytes.Count, stream => stream.Write(bytes));

    public static unsafe GltfBytes Of<T>(T[] values) where T : unmanaged => new((long)values.Length * sizeof(T), stream =>
    {
        // A span of bytes ends at 2 GB.
        const int Piece = 1 << 24;
        for (long first = 0; first < values.Length; first += Piece)
            stream.Write(MemoryMarshal.AsBytes(values.AsSpan((int)first, (int)Math.Min(Piece, values.Length - first))));
    });
}

/// <summary>A glTF document while it is written: a copy of the source's, if there was one, to which entries are added.</summary>
internal sealed class GltfDraft
{
    public GltfDraft(SourceDocument? source)
    {
        Source = source;
        Json = source?.Json.DeepClone().AsObject() ?? [];
        Json["asset"] ??= new JsonObject { ["version"] = "2.0", ["generator"] = "CaLang" };
        foreach ((JsonObject view, ArraySegment<byte> bytes) in Entries("bufferViews").Zip(source?.Views ?? []))
            Views[view] = GltfBytes.Of(bytes);
    }

    public SourceDocument? Source { get; }

    public JsonObject Json { get; }

    /// <summary>What each entry of bufferViews holds.</summary>
    public Dictionary<JsonObject, GltfBytes> Views { get; } = [];

    /// <summary>What each entry of images shows, and a word for it if it has no name.</summary>
    public Dictionary<JsonObject, (TextureImage Image, string Role)> Images { get; } = [];

    /// <summary>Added entries that are changed copies of the source's, each with the place of its original.</summary>
    public Dictionary<JsonObject, int> Originals { get; } = [];

    public static JsonArray ArrayOf(IEnumerable<double> numbers) => [.. numbers.Select(number => JsonValue.Create(number))];

    public static JsonArray ArrayOf(IEnumerable<float> numbers) => [.. numbers.Select(number => JsonValue.Create(number))];

    public static JsonArray ArrayOf(IEnumerable<int> numbers) => [.. numbers.Select(number => JsonValue.Create(number))];

    /// <summary>The object at the end of a path of names, made if it is missing.</summary>
    public static JsonObject Within(JsonObject node, params IEnumerable<string> path) =>
        path.Aggregate(node, (parent, name) => parent[name] as JsonObject ?? (JsonObject)(parent[name] = new JsonObject()));

    /// <summary>Null takes the member out, since glTF has no nulls.</summary>
    public static void Set(JsonObject node, string name, JsonNode? value)
    {
        if (value is null or JsonArray { Count: 0 } or JsonObject { Count: 0 })
            node.Remove(name);
        else
            node[name] = value;
    }

    public IEnumerable<JsonObject> Entries(string list) => (Json[list] as JsonArray ?? []).OfType<JsonObject>();

    public JsonObject Entry(string list, int index) => Json[list]![index]!.AsObject();

    /// <summary>Appends to one of the file's lists, and returns the entry's index.</summary>
    public int Add(string list, JsonObject entry)
    {
        var entries = (JsonArray)(Json[list] ??= new JsonArray());
        entries.Add((JsonNode)entry);
        return entries.Count - 1;
    }

    /// <summary>A copy of an entry, to change and add; or with no <paramref name="origin"/>, a blank one.</summary>
    public JsonObject CopyOf(string list, int? origin)
    {
        JsonObject copy = origin is null ? [] : Entry(list, origin.Value).DeepClone().AsObject();
        if (origin is not null)
            Originals[copy] = origin.Value;
        return copy;
    }

    public int AddView(GltfBytes bytes, int? target = null)
    {
        JsonObject view = target is null ? [] : new() { ["target"] = target };
        Views[view] = bytes;
        return Add("bufferViews", view);
    }

    /// <summary><paramref name="width"/> is the count of numbers in each item.</summary>
    public int AddAccessor(GltfBytes bytes, int? target, int componentType, int count, int width) => Add("accessors", new()
    {
        ["bufferView"] = AddView(bytes, target),
        ["componentType"] = componentType,
        ["count"] = count,
        ["type"] = width switch { 1 => "SCALAR", 16 => "MAT4", _ => FormattableString.Invariant($"VEC{width}") },
    });

    /// <summary>An extension of a node, made if it is missing, and declared.</summary>
    public JsonObject Extension(JsonObject node, string name)
    {
        Declare("extensionsUsed", name);
        return Within(node, "extensions", name);
    }

    /// <summary>Adds to the list of extensions that are used, or of those that are required.</summary>
    public void Declare(string list, string extension)
    {
        var names = (JsonArray)(Json[list] ??= new JsonArray());
        if (!names.Any(each => each?.ToString() == extension))
            names.Add((JsonNode)extension);
    }
}
