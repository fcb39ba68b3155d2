using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Rewrites a glTF document's Draco primitives as plain ones, so that nothing after it need know of them.</summary>
internal sealed class GltfDraco(ModelFile file, JsonObject json, GltfBuffers buffers)
{
    private readonly JsonArray accessors = GltfNames.Items(json, "accessors");
    private readonly HashSet<int> filled = [];

    /// <summary>False if there are none, or if all have plain twins, which need no decoder.</summary>
    public bool Unpack()
    {
        JsonObject[] primitives =
        [
            .. GltfNames.Items(json, "meshes").SelectMany(mesh => mesh?["primitives"]?.AsArray() ?? []).OfType<JsonObject>()
                .Where(primitive => PackingOf(primitive) is not null),
        ];
        if (primitives.All(primitive => AttributesOf(primitive).All(each => each.Accessor["bufferView"] is not null)))
            return false;
        JsonObject[][] alike = [.. primitives.GroupBy(primitive => PackingOf(primitive)!.ToJsonString(), (_, same) => same.ToArray())];

        // JSON is read on one thread only.
        Func<DracoMesh>[] decoders = Array.ConvertAll(alike, same => DecoderOf(same[0]));
        var meshes = new DracoMesh[alike.Length];
        long bytes = 0;
        file.Context.For(meshes.Length, index =>
        {
            meshes[index] = decoders[index]();

            // Each is held here, in a view, and in the library's copy of that.
            MemoryLimit.Require(3.0 * Interlocked.Add(ref bytes, meshes[index].Bytes), file.Path);
        });

        // Meshes may share accessors, so all are read before any is changed.
        Dictionary<string, float[]>[] values = [.. alike.Zip(meshes, (same, mesh) => ValuesOf(same[0], mesh))];
        foreach ((JsonObject[] same, DracoMesh mesh, Dictionary<string, float[]> own) in alike.Zip(meshes, values))
            Replace(same, mesh, own);
        GltfNames.Undeclare(json, GltfNames.Draco);
        return true;
    }

    private static JsonNode? PackingOf(JsonObject primitive) => GltfNames.ExtensionOf(primitive, GltfNames.Draco);

    private static string NameOf(JsonObject primitive) => primitive.Parent!.Parent!["name"] is { } name
        ? $"the mesh {TextScanner.Quote(name.ToString())}"
        : $"mesh {primitive.Parent.Parent.GetElementIndex()}";

    private static byte[] BytesOf<T>(T[] values) where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static int WidthOf(JsonNode accessor) =>
        (string?)accessor["type"] switch { "SCALAR" => 1, "VEC2" => 2, "VEC3" => 3, "VEC4" => 4, _ => 0 };

    /// <summary>As glTF wants them: fractions for normalised integers, and within their bounds despite Draco's rounding.</summary>
    private static float[] Tidied(string name, JsonNode accessor, (DracoAttribute Row, float[] Values) stored)
    {
        // Draco's first four types are glTF's first four, in the same order.
        int declared = (int)accessor["componentType"]!, type = declared == GltfNames.Float ? stored.Row.DataType - 1 : declared - 5120;
        bool isShare = !stored.Row.IsFloat && !GltfNames.IsJoints(name)
            && (declared == GltfNames.Float ? stored.Row.IsNormalised : (bool?)accessor["normalized"] == true);
        float one = type switch { 0 => sbyte.MaxValue, 1 => byte.MaxValue, 2 => short.MaxValue, 3 => ushort.MaxValue, _ => 1 };
        float[] values = Array.ConvertAll(stored.Values, value => isShare ? Math.Max(value / one, -1) : value);
        if (name.StartsWith("COLOR_", StringComparison.Ordinal))
            return Array.ConvertAll(values, value => Math.Clamp(value, 0, 1));
        for (int first = 0; name is VertexAttribute.Normal or VertexAttribute.Tangent && first < values.Length; first += stored.Row.Width)
        {
            new Vector3(values.AsSpan(first)).UnitOr(Vector3.UnitY).CopyTo(values, first);
            if (stored.Row.Width == 4)
                values[first + 3] = values[first + 3] < 0 ? -1 : 1;
        }

        return values;
    }

    /// <summary>Draco rounds each weight by itself, but they must add up to 1, and one of 0 must name no joint.</summary>
    private static void BalanceWeights(Dictionary<string, float[]> values)
    {
        (float[] Joints, float[] Weights)[] sets =
        [
            .. Enumerable.Range(0, values.Count)
                .TakeWhile(set => values.ContainsKey(VertexAttribute.Joints(set)) && values.ContainsKey(VertexAttribute.Weights(set)))
                .Select(set => (values[VertexAttribute.Joints(set)], values[VertexAttribute.Weights(set)])),
        ];
        for (int first = 0; sets.Length > 0 && first < sets[0].Weights.Length; first += 4)
        {
            float total = sets.Sum(set => set.Weights[first..(first + 4)].Sum());
            foreach ((float[] joints, float[] weights) in sets)
            {
                for (int at = first; at < first + 4; at++)
                    (joints[at], weights[at]) = weights[at] > 0 ? (MathF.Round(joints[at]), weights[at] / total) : (0, 0);
            }
        }
    }

    private (string Name, int Id, JsonNode Accessor)[] AttributesOf(JsonObject primitive) =>
    [
        .. PackingOf(primitive)!["attributes"]!.AsObject().Where(each => primitive["attributes"]![each.Key] is not null)
            .Select(each => (each.Key, (int)each.Value!, accessors[(int)primitive["attributes"]![each.Key]!]!)),
    ];

    private Func<DracoMesh> DecoderOf(JsonObject primitive)
    {
        (string name, ArraySegment<byte> stream) = (NameOf(primitive), buffers.Views[(int)PackingOf(primitive)!["bufferView"]!]);
        (int, int)[] wanted = [.. AttributesOf(primitive).Select(each => (each.Id, WidthOf(each.Accessor)))];
        return () => new DracoMesh(file, name, stream, wanted);
    }

    private Dictionary<string, float[]> ValuesOf(JsonObject primitive, DracoMesh mesh)
    {
        var values = AttributesOf(primitive).ToDictionary(each => each.Name, each => Tidied(each.Name, each.Accessor, mesh[each.Id]));
        BalanceWeights(values);
        return values;
    }

    private void Replace(JsonObject[] primitives, DracoMesh mesh, Dictionary<string, float[]> values)
    {
        JsonObject first = primitives[0];
        var places = values.ToDictionary(
            each => each.Key, each => Vertices(each.Key, (int)first["attributes"]![each.Key]!, each.Value, mesh.PointCount));

        // The indices take the place of the packed bytes, which would otherwise be copied into outputs.
        bool isShort = mesh.PointCount < ushort.MaxValue;
        int view = buffers.SetView(
            (int)PackingOf(first)!["bufferView"]!,
            isShort ? BytesOf(Array.ConvertAll(mesh.Triangles, point => (ushort)point)) : BytesOf(mesh.Triangles), GltfNames.IndexBuffer);
        int indices = Fill((int?)first["indices"], view, isShort ? GltfNames.UnsignedShort : GltfNames.UnsignedInt, mesh.Triangles.Length);
        foreach (JsonObject primitive in primitives)
        {
            foreach ((string name, int accessor) in places)
                primitive["attributes"]![name] = accessor;
            primitive["indices"] = indices;
            primitive.Remove("mode");
            GltfNames.RemoveExtension(primitive, GltfNames.Draco);
            if ((primitive["targets"]?.AsArray() ?? []).Append(primitive["attributes"]).SelectMany(set => set!.AsObject())
                .Any(each => (long)accessors[(int)each.Value!]!["count"]! != mesh.PointCount))
                throw file.Fault($"{NameOf(primitive)} has morph targets or attributes that do not match the points of its Draco data.");
        }
    }

    private int Vertices(string name, int accessor, float[] values, int count)
    {
        bool isJoints = GltfNames.IsJoints(name);
        int view = buffers.SetView(
            null, isJoints ? BytesOf(Array.ConvertAll(values, joint => (ushort)joint)) : BytesOf(values), GltfNames.VertexBuffer);
        accessor = Fill(accessor, view, isJoints ? GltfNames.UnsignedShort : GltfNames.Float, count);
        if (name == VertexAttribute.Position)
            GltfNames.SetBounds(accessors[accessor]!, values, 3);
        return accessor;
    }

    /// <summary>Points an accessor at a view; or a copy of it, if another mesh has taken it. Returns the index of that.</summary>
    private int Fill(int? index, int view, int componentType, long count)
    {
        if (index is null || !filled.Add(index.Value))
        {
            accessors.Add(index is null ? new JsonObject { ["type"] = "SCALAR" } : accessors[index.Value]!.DeepClone());
            index = accessors.Count - 1;
        }

        JsonObject accessor = accessors[index.Value]!.AsObject();
        foreach (string stale in (string[])["byteOffset", "normalized", "sparse", "min", "max"])
            accessor.Remove(stale);
        (accessor["bufferView"], accessor["componentType"], accessor["count"]) = (view, componentType, count);
        return index.Value;
    }
}
