using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Images;
using CaLang.Geometry.Tests.Voxelising;

namespace CaLang.Geometry.Tests.Keeping;

/// <summary>How a box's six sides lie in its texture.</summary>
public enum Uvs
{
    Apart,
    Mirrored,
    Stacked,
    Repeating,
    Swatch,
    Missing,
}

/// <summary>Builds a small glTF file for a test, with its data inside it.</summary>
internal sealed class Asset
{
    public JsonObject Json { get; } =
        Parse("""{ "asset": { "version": "2.0", "copyright": "© <nobody>" }, "scene": 0, "scenes": [{ "nodes": [0] }] }""");

    public static JsonObject Parse(string json) => JsonNode.Parse(json)!.AsObject();

    /// <summary>A unit cube at the origin, in one node.</summary>
    public static Asset Cube(Uvs uvs, Func<Asset, string>? material)
    {
        var asset = new Asset();
        asset.Mesh(asset.Box(Vector3.Zero, Vector3.One, uvs), material?.Invoke(asset));
        asset.Add("nodes", """{ "name": "cube", "mesh": 0 }""");
        return asset;
    }

    public static string Plain(Asset asset) => $$"""
        { "name": "plain", "pbrMetallicRoughness": { "metallicFactor": 0, "roughnessFactor": 0.5,
          "baseColorTexture": {{asset.Texture(96, (_, _) => new Vector4(0.8f, 0.2f, 0.2f, 1))}} } }
        """;

    public int Add(string list, string entry)
    {
        JsonArray entries = (Json[list] ??= new JsonArray()).AsArray();
        entries.Add(JsonNode.Parse(entry));
        return entries.Count - 1;
    }

    public int Accessor<T>(T[] values, string type, int component = 5126) where T : unmanaged
    {
        byte[] bytes = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
        string uri = $"data:application/octet-stream;base64,{Convert.ToBase64String(bytes)}";
        int buffer = Add("buffers", $$"""{ "byteLength": {{bytes.Length}}, "uri": "{{uri}}" }""");
        int view = Add("bufferViews", $$"""{ "buffer": {{buffer}}, "byteLength": {{bytes.Length}} }""");
        int index = Add("accessors",
            $$"""{ "bufferView": {{view}}, "componentType": {{component}}, "count": {{values.Length}}, "type": "{{type}}" }""");
        if (values is Vector3[] or float[])
        {
            float[][] rows = [.. MemoryMarshal.Cast<T, float>(values.AsSpan()).ToArray().Chunk(values is float[]? 1 : 3)];
            Json["accessors"]![index]!["min"] = new JsonArray([.. rows[0].Select((_, part) => (JsonNode)rows.Min(row => row[part]))]);
            Json["accessors"]![index]!["max"] = new JsonArray([.. rows[0].Select((_, part) => (JsonNode)rows.Max(row => row[part]))]);
        }

        return index;
    }

    /// <summary>A texture, as a material names it.</summary>
    public string Texture(int side, Func<int, int, Vector4> texelAt)
    {
        var image = new RgbaImage(side, side);
        for (int texel = 0; texel < side * side; texel++)
            image.Set(texel % side, texel / side, texelAt(texel % side, texel / side));
        return Texture(PngWriter.Encode(image));
    }

    public string Texture(byte[] file)
    {
        int image = Add("images", $$"""{ "uri": "data:image/png;base64,{{Convert.ToBase64String(file)}}" }""");
        return $$"""{ "index": {{Add("textures", $$"""{ "source": {{image}} }""")}} }""";
    }

    public int Mesh(JsonObject primitive, string? material)
    {
        if (material is not null)
            primitive["material"] = Add("materials", material);
        return Add("meshes", $$"""{ "primitives": [{{primitive}}] }""");
    }

    /// <summary>A primitive with flat normals, and with tangents if it has UVs. <paramref name="more"/> adds attributes.</summary>
    public JsonObject Box(Vector3 min, Vector3 max, Uvs uvs, Action<JsonNode, Vector3[]>? more = null)
    {
        Vector3[][] sides =
            [.. Soup.CubeFaces.Select(face => Array.ConvertAll(face, corner => min + Soup.CubeCorner(corner) * (max - min)))];
        Vector3[] positions = [.. sides.SelectMany(side => side)];
        var attributes = new JsonObject
        {
            ["POSITION"] = Accessor(positions, "VEC3"),
            ["NORMAL"] = Accessor(EachSide(side => Vector3.Normalize(Vector3.Cross(side[1] - side[0], side[2] - side[0]))), "VEC3"),
        };
        if (uvs != Uvs.Missing)
        {
            attributes["TEXCOORD_0"] = Accessor([.. Enumerable.Range(0, 24).Select(UvOf)], "VEC2");
            attributes["TANGENT"] =
                Accessor(EachSide(side => new Vector4(Vector3.Normalize(side[1] - side[0]), 1) * (uvs == Uvs.Mirrored ? -1 : 1)), "VEC4");
        }

        more?.Invoke(attributes, positions);
        int[] corners = [.. Enumerable.Range(0, 6)
            .SelectMany(side => new[] { 4 * side, 4 * side + 1, 4 * side + 2, 4 * side, 4 * side + 2, 4 * side + 3 })];
        return new JsonObject { ["attributes"] = attributes, ["indices"] = Accessor(corners, "SCALAR", 5125) };

        T[] EachSide<T>(Func<Vector3[], T> valueOf) => [.. sides.SelectMany(side => Enumerable.Repeat(valueOf(side), 4))];

        Vector2 UvOf(int vertex)
        {
            var inSide = new Vector2(vertex % 4 is 1 or 2 != (uvs == Uvs.Mirrored) ? 1 : 0, vertex % 4 < 2 ? 1 : 0);
            return uvs switch
            {
                Uvs.Stacked => inSide,
                Uvs.Repeating => inSide * 3 + new Vector2(3 * (vertex / 4), 0),
                Uvs.Swatch => new Vector2(0.3f) + inSide / 1000,
                _ => (new Vector2(vertex / 4 % 3, vertex / 12) + new Vector2(0.125f) + inSide * 0.75f) / 3,
            };
        }
    }
}
