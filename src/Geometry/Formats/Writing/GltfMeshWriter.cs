using System.Text.Json.Nodes;
using static CaLang.Geometry.Formats.Files.GltfNames;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Adds meshes to a draft. Whatever is still the source's own is only referred to.</summary>
internal sealed class GltfMeshWriter(GltfDraft draft, GltfMaterialWriter materials)
{
    private readonly Dictionary<object, int> written = new(ReferenceEqualityComparer.Instance);

    public int IndexOf(SceneMesh mesh) => Once(mesh, () =>
    {
        SceneMesh? original = mesh.Origin is int origin ? draft.Source!.Meshes[origin] : null;
        if (ReferenceEquals(mesh, original))
            return mesh.Origin!.Value;
        JsonObject entry = draft.CopyOf("meshes", mesh.Origin);
        GltfDraft.Set(entry, "name", mesh.Name);
        JsonNode? before = entry["primitives"];
        entry["primitives"] = new JsonArray([.. mesh.Primitives.Select(primitive => primitive.Origin is int place && original is not null
            ? EntryOf(primitive, original.Primitives[place], before![place]!.DeepClone().AsObject())
            : EntryOf(primitive, null, []))]);
        if (mesh.TargetNames.Count > 0)
            GltfDraft.Within(entry, "extras")["targetNames"] = new JsonArray([.. mesh.TargetNames.Select(name => JsonValue.Create(name))]);
        return draft.Add("meshes", entry);
    });

    public int IndexOf(Skin skin) => skin.Origin ?? Once(skin, () => draft.Add("skins", new()
    {
        ["joints"] = GltfDraft.ArrayOf(skin.Joints),
        ["inverseBindMatrices"] = draft.AddAccessor(
            GltfBytes.Of([.. skin.Unbind.Select(unbind => unbind.ToMatrix())]), null, Float, skin.Unbind.Count, 16),
    }));

    private JsonObject EntryOf(Primitive primitive, Primitive? original, JsonObject entry)
    {
        if (ReferenceEquals(primitive, original))
            return entry;
        entry["attributes"] = AccessorsOf(primitive.Attributes);
        GltfDraft.Set(entry, "targets", new JsonArray([.. primitive.Targets.Select(AccessorsOf)]));
        GltfDraft.Set(entry, "material", primitive.Material is { } material ? materials.IndexOf(material) : null);
        RemoveExtension(entry, Draco);
        if (!ReferenceEquals(primitive.Triangles, original?.Triangles))
        {
            entry.Remove("mode");
            entry["indices"] = Once(primitive.Triangles, () => Indices(primitive.Triangles));
        }

        // The other variants would show none of the paint, and may follow UVs that are gone.
        if (!ReferenceEquals(primitive.Material, original?.Material) && entry["extensions"]?[Variants] is not null)
        {
            RemoveExtension(entry, Variants);
            materials.Losses.Add("the material variants of painted parts");
        }

        return entry;
    }

    private JsonObject AccessorsOf(IReadOnlyDictionary<string, VertexAttribute> attributes) =>
        [.. attributes.Select(each => KeyValuePair.Create(
            each.Key, (JsonNode?)(each.Value.Origin ?? Once(each.Value, () => Vertices(each.Key, each.Value)))))];

    private int Indices(int[] triangles) => triangles.AsSpan().ContainsAnyExceptInRange(0, ushort.MaxValue - 1)
        ? draft.AddAccessor(GltfBytes.Of(triangles), IndexBuffer, UnsignedInt, triangles.Length, 1)
        : draft.AddAccessor(
            GltfBytes.Of(Array.ConvertAll(triangles, vertex => (ushort)vertex)), IndexBuffer, UnsignedShort, triangles.Length, 1);

    private int Vertices(string name, VertexAttribute attribute)
    {
        (float[] values, int width) = (attribute.Values, attribute.Width);
        if (IsJoints(name))
            return draft.AddAccessor(
                GltfBytes.Of(Array.ConvertAll(values, joint => (ushort)joint)), VertexBuffer, UnsignedShort, attribute.Count, 4);
        int accessor = draft.AddAccessor(GltfBytes.Of(values), VertexBuffer, Float, attribute.Count, width);
        if (name == VertexAttribute.Position)
            SetBounds(draft.Entry("accessors", accessor), values, width);
        return accessor;
    }

    private int Once(object part, Func<int> write) => written.TryGetValue(part, out int index) ? index : written[part] = write();
}
