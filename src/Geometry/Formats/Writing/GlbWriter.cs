using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using CaLang.Geometry.Export;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes binary glTF 2.0. The arrays go to the file as they are, so millions of triangles need no second copy.</summary>
internal sealed class GlbWriter
{
    private const int UnsignedInt = 5125, Float = 5126;
    private const int VertexBuffer = 34962, IndexBuffer = 34963;
    private const int Nearest = 9728, Linear = 9729, Trilinear = 9987;

    private readonly JsonObject root = new()
    {
        ["asset"] = new JsonObject { ["version"] = "2.0", ["generator"] = "CaLang" },
        ["scene"] = 0,
    };

    private readonly List<Action<Stream>> views = [];
    private readonly Dictionary<RgbaImage, int> images = [];
    private long length;

    public static void Write(MeshPart[] parts, Stream stream, WorkContext context)
    {
        var writer = new GlbWriter();
        foreach ((RgbaImage image, byte[] png) in TextureFiles.Encode(parts.Select(part => part.Material), context))
            writer.images[image] = writer.Add(
                "images", new() { ["mimeType"] = "image/png", ["bufferView"] = writer.View(png, target: null) });

        var node = new JsonObject
        {
            ["mesh"] = writer.Add("meshes", new() { ["primitives"] = new JsonArray([.. parts.Select(writer.Primitive)]) }),
        };
        if (parts[0].Offset is var (x, y, z) && parts[0].Offset != default)
            node["translation"] = new JsonArray(x, y, z);
        writer.Add("scenes", new() { ["nodes"] = new JsonArray(writer.Add("nodes", node)) });
        writer.Add("buffers", new() { ["byteLength"] = writer.length });
        writer.WriteChunks(stream, context.Cancellation);
    }

    private void WriteChunks(Stream stream, CancellationToken cancellation)
    {
        // The text is ASCII, since the serialiser escapes the rest.
        string text = root.ToJsonString();
        byte[] json = Encoding.UTF8.GetBytes(text.PadRight((text.Length + 3) & ~3));
        long total = 28 + json.Length + length;
        if (total > uint.MaxValue)
            throw new InputException("The mesh is past the 4 GB that a .glb file can hold. Lower --triangles, or write .ply.");
        using var file = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        file.Write("glTF"u8);
        file.Write(2);
        file.Write((uint)total);
        file.Write(json.Length);
        file.Write("JSON"u8);
        file.Write(json);
        file.Write((uint)length);
        file.Write("BIN\0"u8);
        foreach (Action<Stream> view in views)
        {
            cancellation.ThrowIfCancellationRequested();
            view(stream);
        }
    }

    private JsonNode Primitive(MeshPart part)
    {
        (Vector3 min, Vector3 max) = (part.Positions[0], part.Positions[0]);
        foreach (Vector3 position in part.Positions)
            (min, max) = (Vector3.MinNative(min, position), Vector3.MaxNative(max, position));
        int positions = Accessor(part.Positions, "VEC3");
        root["accessors"]![positions]!["min"] = new JsonArray(min.X, min.Y, min.Z);
        root["accessors"]![positions]!["max"] = new JsonArray(max.X, max.Y, max.Z);

        var attributes = new JsonObject { ["POSITION"] = positions };
        if (part.Normals is not null)
            attributes["NORMAL"] = Accessor(part.Normals, "VEC3");
        if (part.Tangents is not null)
            attributes["TANGENT"] = Accessor(part.Tangents, "VEC4");
        if (part.Uvs is not null)
            attributes["TEXCOORD_0"] = Accessor(part.Uvs, "VEC2");
        if (part.Colours is not null)
            attributes["COLOR_0"] = Accessor(Array.ConvertAll(part.Colours, ToLinear), "VEC3");
        return new JsonObject
        {
            ["attributes"] = attributes,
            ["indices"] = Accessor(part.Indices, "SCALAR"),
            ["material"] = AddMaterial(part.Material),
        };
    }

    private int AddMaterial(Material material)
    {
        Vector3 colour = ToLinear(material.Colour);
        var surface = new JsonObject
        {
            ["baseColorFactor"] = new JsonArray(colour.X, colour.Y, colour.Z, 1),
            ["metallicFactor"] = 0,
            ["roughnessFactor"] = 0.85,
        };
        var entry = new JsonObject { ["name"] = material.Name, ["pbrMetallicRoughness"] = surface };
        if (material.Texture is not null)
            surface["baseColorTexture"] = Texture(material.Texture);
        if (material.PixelsOf(Slot.Normal) is { } normals)
            entry["normalTexture"] = Texture(normals);
        return Add("materials", entry);

        JsonObject Texture(RgbaImage image)
        {
            int sampler = Add("samplers", new() { ["magFilter"] = material.Pixelated ? Nearest : Linear, ["minFilter"] = Trilinear });
            return new JsonObject { ["index"] = Add("textures", new() { ["source"] = images[image], ["sampler"] = sampler }) };
        }
    }

    private int Accessor<T>(T[] values, string type) where T : unmanaged => Add("accessors", new()
    {
        ["bufferView"] = View(values, values is int[]? IndexBuffer : VertexBuffer),
        ["componentType"] = values is int[]? UnsignedInt : Float,
        ["count"] = values.Length,
        ["type"] = type,
    });

    private unsafe int View<T>(T[] values, int? target) where T : unmanaged
    {
        long bytes = (long)values.Length * sizeof(T), padding = -bytes & 3;
        var view = new JsonObject { ["buffer"] = 0, ["byteOffset"] = length, ["byteLength"] = bytes };
        if (target is not null)
            view["target"] = target;
        length += bytes + padding;
        views.Add(stream =>
        {
            // A span of bytes ends at 2 GB.
            const int Piece = 1 << 24;
            for (long first = 0; first < values.Length; first += Piece)
                stream.Write(MemoryMarshal.AsBytes(values.AsSpan((int)first, (int)Math.Min(Piece, values.Length - first))));
            stream.Write(new byte[padding]);
        });
        return Add("bufferViews", view);
    }

    /// <summary>Appends to one of the file's lists, and returns the entry's index.</summary>
    private int Add(string list, JsonObject entry)
    {
        var entries = (JsonArray)(root[list] ??= new JsonArray());
        entries.Add((JsonNode)entry);
        return entries.Count - 1;
    }

    // glTF's factors and vertex colours are linear; only its textures are sRGB.
    private static Vector3 ToLinear(Vector3 srgb) => SrgbTable.ToLinear(srgb);
}
