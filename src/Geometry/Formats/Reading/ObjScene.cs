using System.Numerics;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Makes of an OBJ's faces a mesh whose UVs follow its maps, and a scene of its objects and their groups.</summary>
internal static class ObjScene
{
    /// <summary>A group inside an object has both names, with this between, so that a flat mesh still knows them.</summary>
    public const string GroupMark = " / ";

    public static string NameOf(string objectName, string group) =>
        objectName == "" ? group
        : group is "" or "default" or "off" or "(null)" || group == objectName ? objectName
        : objectName + GroupMark + group;

    /// <summary><paramref name="name"/> is for faces that belong to no object.</summary>
    public static (Mesh Mesh, Func<Scene> Scene) Of(Mesh mesh, List<MtlMaterial> materials, string name, ISet<string> losses)
    {
        Material[] whole = [.. materials.Select(found => found.Material.Whole)];
        if (mesh.Uvs is null && whole.Any(material => material.Maps.Count > 0))
        {
            losses.Add(AssimpScene.MapsWithoutUvs);
            whole = [.. whole.Select(material => material with { Maps = [] })];
        }

        return (MoveUvs(mesh, materials), () => Nest(MeshScene.Of(mesh with { Materials = whole }, name)) with { Losses = [.. losses] });
    }

    /// <summary>Hangs each group from its object.</summary>
    private static Scene Nest(Scene flat)
    {
        List<SceneNode> nodes = [.. flat.Nodes];
        var places = flat.Roots.ToDictionary(node => nodes[node].Name!);
        var roots = new List<int>();
        foreach (IGrouping<string, int> members in flat.Roots.GroupBy(node => nodes[node].Name!.Split(GroupMark)[0]))
        {
            // Every node stands at the mesh's offset, and a group now takes that from its object.
            if (!places.TryGetValue(members.Key, out int parent))
            {
                parent = nodes.Count;
                nodes.Add(new SceneNode(members.Key) { Local = nodes[members.First()].Local });
            }

            int[] groups = [.. members.Where(node => node != parent)];
            foreach (int group in groups)
                nodes[group] = nodes[group] with { Local = Affine.Identity };
            nodes[parent] = nodes[parent] with { Children = groups };
            roots.Add(parent);
        }

        return new Scene(nodes, roots);
    }

    /// <summary>Folds each map's scale and offset into the UVs of the faces that use it.</summary>
    private static Mesh MoveUvs(Mesh mesh, List<MtlMaterial> materials)
    {
        if (mesh.Uvs is not { } uvs)
            return mesh;
        IEnumerable<Slot> apart = mesh.Materials.SelectMany(material =>
            material.Maps.Where(map => map.Transform != TransformOf(material, Slot.Colour)).Select(map => map.Slot));
        UvTransform[] colourMoves = MovesOf(Slot.Colour), placings = [.. materials.Select(found => found.ColourMap.Placing)];
        return mesh with
        {
            Uvs = Array.TrueForAll(colourMoves, move => move == UvTransform.None) ? uvs : Moved((uv, material) =>
            {
                // The statement's own numbers round as released cells did, but know nothing of UDIM tiles.
                (MtlMap map, UvTransform move) = (materials[material].ColourMap, colourMoves[material]);
                return move == placings[material]
                    ? new Vector2(uv.X * map.Scale.X + map.Offset.X, 1 - ((1 - uv.Y) * map.Scale.Y + map.Offset.Y))
                    : uv * move.Scale + move.Offset;
            }),
            OtherUvs = apart.Distinct().ToDictionary(slot => slot, slot =>
            {
                UvTransform[] moves = MovesOf(slot);
                return Moved((uv, material) => uv * moves[material].Scale + moves[material].Offset);
            }),
        };

        CornerAttribute<Vector2> Moved(Func<Vector2, int, Vector2> move)
        {
            int[] corners = [.. Enumerable.Range(0, mesh.Triangles.Length)];
            return new(Array.ConvertAll(corners, at => MeshBuilder.SafeUv(move(uvs[at], mesh.TriangleMaterials?[at / 3] ?? 0))), corners);
        }

        UvTransform[] MovesOf(Slot slot) => [.. mesh.Materials.Select(material => TransformOf(material, slot))];

        static UvTransform TransformOf(Material material, Slot slot) => material[slot]?.Transform ?? UvTransform.None;
    }
}
