using System.Numerics;
using CaLang.Geometry.Keeping.Parts;

namespace CaLang.Geometry.Keeping;

/// <summary>Makes the few changes that a scene needs before it can be painted and written. A sound glTF needs none.</summary>
internal static class SceneMender
{
    /// <summary>Takes out maps that have no UVs to follow, and gives other formats' normal maps their tangents.</summary>
    public static Scene Mended(Scene scene, ICollection<string> losses)
    {
        var editor = new SceneEditor(scene);
        var mended = new Dictionary<Primitive, Primitive>(ReferenceEqualityComparer.Instance);
        foreach (Instance instance in Instance.AllOf(scene))
        {
            if (!mended.TryGetValue(instance.Primitive, out Primitive? primitive))
                mended[instance.Primitive] = primitive = Mended(instance.Primitive, isGltf: scene.Document is not null, losses);
            editor.Replace(instance, primitive);
        }

        return editor.ToScene();
    }

    /// <summary>Gives each copy that the graphics card would have made a node of its own, since rules treat each differently.</summary>
    public static Scene WithCopiesSpread(Scene scene, ICollection<string> losses)
    {
        var editor = new SceneEditor(scene);
        foreach (int node in scene.Places().Keys)
        {
            if (scene.Nodes[node] is not { Copies: not null, Skin: null, Mesh.Primitives: [{ Targets: [] }, ..] })
                continue;
            editor.SpreadCopies(node);
            losses.Add("GPU instancing, whose copies become nodes");
        }

        return editor.ToScene();
    }

    /// <summary>Whether a node is stretched aslant of its axes, which glTF does not allow.</summary>
    public static bool IsSheared(SceneNode node)
    {
        Matrix4x4 turn = node.Local.Turn();
        (Vector3 x, Vector3 y, Vector3 z) =
            (Vectors.Unit(turn.X.AsVector3()), Vectors.Unit(turn.Y.AsVector3()), Vectors.Unit(turn.Z.AsVector3()));
        return node.Local.Inverse() is null
            || Vectors.Largest(Vector3.Abs(new Vector3(Vector3.Dot(x, y), Vector3.Dot(y, z), Vector3.Dot(z, x)))) > 2e-5f;
    }

    private static Primitive Mended(Primitive primitive, bool isGltf, ICollection<string> losses)
    {
        if (primitive.Material is not { } material)
            return primitive;
        TextureMap[] usable = [.. material.Maps.Where(map => primitive[VertexAttribute.Uvs(map.UvSet)] is not null)];
        if (usable.Length < material.Maps.Count)
        {
            losses.Add("the maps of parts that have no UVs");
            primitive = primitive with { Material = material = material with { Maps = usable } };
        }

        return !isGltf && material[Slot.Normal] is { } normals ? Vertices.WithTangents(primitive, normals) : primitive;
    }
}
