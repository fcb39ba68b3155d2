using System.Numerics;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using StbImageSharp;

namespace CaLang.Geometry.Tests.Keeping;

/// <summary>Reads glTF straight from its specification, sharing nothing with the product's reader.</summary>
internal sealed class GltfProbe
{
    private readonly string folder;
    private readonly byte[][] buffers;
    private readonly Dictionary<int, ImageResult> images = [];
    private readonly Dictionary<int, Vector4[]> accessors = [];

    public GltfProbe(string path)
    {
        folder = Path.GetDirectoryName(path)!;
        byte[] file = File.ReadAllBytes(path);
        int end = file.AsSpan().StartsWith("glTF"u8) ? 20 + BitConverter.ToInt32(file, 12) : 0;
        Json = JsonNode.Parse(end > 0 ? file[20..end] : file)!.AsObject();
        buffers = [.. List("buffers").Select(buffer => buffer["uri"] is { } uri ? Load(uri) : file[(end + 8)..])];
    }

    public JsonObject Json { get; }

    public JsonNode[] List(string name) => [.. (Json[name]?.AsArray() ?? []).Select(entry => entry!)];

    public JsonNode Node(string name) => List("nodes").Single(node => (string?)node["name"] == name);

    /// <summary>The document with a digest in place of every way to bytes, so that two files can be compared.</summary>
    public JsonObject Contents()
    {
        JsonObject copy = Json.DeepClone().AsObject();
        Visit(copy["accessors"]);
        foreach ((int index, JsonNode? image) in (copy["images"]?.AsArray() ?? []).Index())
        {
            Array.ForEach(["uri", "mimeType", "bufferView"], name => image!.AsObject().Remove(name));
            image!["bytes"] = Convert.ToHexString(SHA256.HashData(ImageBytes(index)));
        }

        Array.ForEach(["buffers", "bufferViews"], name => copy.Remove(name));
        return copy;

        void Visit(JsonNode? node)
        {
            if (node is JsonObject && node["bufferView"] is { } view)
                node["bufferView"] = $"{Convert.ToHexString(SHA256.HashData(View(view)))} {Json["bufferViews"]![(int)view]!["byteStride"]}";
            foreach (JsonNode? child in node as JsonArray ?? (node as JsonObject)?.Select(member => member.Value) ?? [])
                Visit(child);
        }
    }

    public byte[] ImageBytes(int index) =>
        Json["images"]![index]!["uri"] is { } uri ? Load(uri) : View(Json["images"]![index]!["bufferView"]!);

    public ImageResult ImageOf(JsonNode info)
    {
        int index = (int)Json["textures"]![(int)info["index"]!]!["source"]!;
        return images.TryGetValue(index, out ImageResult? known)
            ? known
            : images[index] = ImageResult.FromMemory(ImageBytes(index), ColorComponents.RedGreenBlueAlpha);
    }

    /// <summary>Every triangle that the first scene shows, where it stands.</summary>
    public List<Face> Faces()
    {
        var places = new Dictionary<int, Matrix4x4>();
        Place(Json["scenes"]![0]!["nodes"], Matrix4x4.Identity);
        return
        [
            .. from each in places
               let node = Json["nodes"]![each.Key]!
               where node["mesh"] is not null
               from primitive in Json["meshes"]![(int)node["mesh"]!]!["primitives"]!.AsArray()
               where (int?)primitive["mode"] is null or 4
               from face in FacesOf(node, primitive, each.Value, places)
               select face,
        ];

        void Place(JsonNode? nodes, Matrix4x4 parent)
        {
            foreach (int index in (nodes?.AsArray() ?? []).Select(node => (int)node!))
            {
                JsonNode node = Json["nodes"]![index]!;
                Vector4 turn = Numbers(node["rotation"], Vector4.UnitW);
                Matrix4x4 local = node["matrix"] is JsonArray matrix
                    ? MatrixOf([.. matrix.Select(number => (float)number!)])
                    : Matrix4x4.CreateScale(Numbers(node["scale"], Vector4.One).AsVector3())
                        * Matrix4x4.CreateFromQuaternion(turn.AsQuaternion())
                        * Matrix4x4.CreateTranslation(Numbers(node["translation"], default).AsVector3());
                Place(node["children"], places[index] = local * parent);
            }
        }
    }

    public static Vector4 Numbers(JsonNode? array, Vector4 otherwise) =>
        array is JsonArray given ? new Vector4([.. given.Select(number => float.Parse(number!.ToJsonString(), null)), 1, 1, 1]) : otherwise;

    private static Matrix4x4 MatrixOf(float[] numbers) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<float, Matrix4x4>(numbers)[0];

    private IEnumerable<Face> FacesOf(JsonNode node, JsonNode primitive, Matrix4x4 place, Dictionary<int, Matrix4x4> places)
    {
        Vector4[] positions = Attribute("POSITION")!;
        Vector4 weights = Numbers(node["weights"] ?? Json["meshes"]![(int)node["mesh"]!]!["weights"], default);
        foreach ((int index, JsonNode? target) in (primitive["targets"]?.AsArray() ?? []).Index())
            positions = [.. positions.Zip(Read(target!["POSITION"]!), (position, move) => position + move * weights[index])];
        Corner[] corners = [.. positions.Select((position, vertex) =>
        {
            Matrix4x4 pose = node["skin"] is { } skin ? Skinned(Json["skins"]![(int)skin]!, vertex) : place;
            Matrix4x4.Invert(pose, out Matrix4x4 inverse);
            Vector4 normal = Attribute("NORMAL")?[vertex] ?? default, tangent = Attribute("TANGENT")?[vertex] ?? default;
            return new Corner(
                Vector3.Transform(position.AsVector3(), pose), Attribute("TEXCOORD_0")?[vertex].AsVector2() ?? default,
                Vector3.TransformNormal(tangent.AsVector3(), pose),
                Vector3.TransformNormal(Vector3.Cross(normal.AsVector3(), tangent.AsVector3()) * tangent.W, pose),
                Vector3.TransformNormal(normal.AsVector3(), Matrix4x4.Transpose(inverse)), Attribute("COLOR_0")?[vertex] ?? Vector4.One);
        })];
        JsonNode material = primitive["material"] is { } known ? Json["materials"]![(int)known]! : new JsonObject();
        bool mirrors = place.GetDeterminant() < 0;
        return (primitive["indices"] is { } indices ? Read(indices).Select(index => corners[(int)index.X]) : corners).Chunk(3)
            .Select(three => new Face(this, (string?)node["name"], material, three[0], three[mirrors ? 2 : 1], three[mirrors ? 1 : 2]));

        Vector4[]? Attribute(string name) => primitive["attributes"]![name] is { } accessor ? Read(accessor) : null;

        // The joints of these tests are bound where they stand with no pose, at the origin.
        Matrix4x4 Skinned(JsonNode skin, int vertex) => Enumerable.Range(0, 4)
            .Select(
                part => places[(int)skin["joints"]![(int)Attribute("JOINTS_0")![vertex][part]]!] * Attribute("WEIGHTS_0")![vertex][part])
            .Aggregate(Matrix4x4.Add);
    }

    private Vector4[] Read(JsonNode index)
    {
        if (accessors.TryGetValue((int)index, out Vector4[]? known))
            return known;
        JsonNode accessor = Json["accessors"]![(int)index]!;
        byte[] bytes = View(accessor["bufferView"]!);
        (string type, int component) = ((string)accessor["type"]!, (int)accessor["componentType"]!);
        (int width, int size) = (type == "SCALAR" ? 1 : type[3] - '0', component == 5121 ? 1 : component == 5123 ? 2 : 4);
        int stride = (int?)Json["bufferViews"]![(int)accessor["bufferView"]!]!["byteStride"] ?? width * size;
        return accessors[(int)index] = [.. Enumerable.Range(0, (int)accessor["count"]!).Select(item => new Vector4(
            [.. Enumerable.Range(0, width).Select(part => Number(((int?)accessor["byteOffset"] ?? 0) + item * stride + part * size)),
                1, 1, 1]))];

        float Number(int at) => component switch
        {
            5121 => bytes[at],
            5123 => BitConverter.ToUInt16(bytes, at),
            5125 => BitConverter.ToUInt32(bytes, at),
            _ => BitConverter.ToSingle(bytes, at),
        };
    }

    private byte[] View(JsonNode index)
    {
        JsonNode view = Json["bufferViews"]![(int)index]!;
        return buffers[(int)view["buffer"]!].AsSpan((int?)view["byteOffset"] ?? 0, (int)view["byteLength"]!).ToArray();
    }

    private byte[] Load(JsonNode uri) => (string)uri! is var text && text.StartsWith("data:", StringComparison.Ordinal)
        ? Convert.FromBase64String(text[(text.IndexOf(',') + 1)..])
        : File.ReadAllBytes(Path.Combine(folder, Uri.UnescapeDataString(text)));
}
