using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;
using CaLang.Geometry.Keeping;
using CaLang.Geometry.Maps;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Export;

/// <summary>A kept or baked model in the forms that the formats take, and what each form loses of it.</summary>
internal sealed class KeptSurfaces(OriginalModel original, Volume volume, ExportOptions options, WorkContext context)
{
    private readonly SortedSet<string> occlusionLosses = new(StringComparer.Ordinal);

    public KeptModel Model { get; } = new(original.Scene, original.Start, volume, options.KeepSettings, context);

    /// <summary>The model's scene, with any occlusion that was asked for.</summary>
    public Scene Scene => field ??= options.Occlusion
        ? SceneOcclusion.Bake(
            Model.Scene, volume.Layout, options.OcclusionReachIn(volume.Layout), options.TextureSize, occlusionLosses, context)
        : Model.Scene;

    /// <summary>All that the scene shows as one mesh, in its usual pose.</summary>
    public Mesh Flat => field ??=
        Welded(new FlatScene(Scene, context.Cancellation).ToMesh(new ModelFile("the result", context with { Warning = null })));

    public int Triangles => Instance.AllOf(Scene).Sum(instance => instance.Primitive.TriangleCount);

    /// <summary>Each as a few words.</summary>
    public IEnumerable<string> LossesIn(Carries format)
    {
        Scene scene = Scene;
        JsonObject? json = scene.Document?.Json;
        Primitive[] primitives = [.. scene.Nodes.SelectMany(node => node.Mesh?.Primitives ?? [])];
        (Carries Needs, bool Has, string What)[] parts =
        [
            (Carries.Scene, scene.Nodes.Any(node => node.Children.Any(child => !IsGroupOf(node, scene.Nodes[child]))), "the hierarchy"),
            (Carries.Scene, json?["skins"] is not null || scene.Nodes.Any(node => node.Skin is not null), "the skins"),
            (Carries.Scene, json?["animations"] is not null || scene.Clips.Count > 0, "the animations"),
            (Carries.Scene, json?["cameras"] is not null, "the cameras"),
            (Carries.Scene, json?["scenes"] is JsonArray { Count: > 1 }, "the other scenes"),
            (Carries.Scene, json?["extensionsUsed"] is not null, "the glTF extensions"),
            (Carries.Scene, primitives.Any(primitive => primitive.Targets.Count > 0), "the morph targets"),
            (Carries.Scene, primitives.Any(primitive => primitive.TriangleCount == 0), "the points and lines"),
            (Carries.Materials, scene.Nodes.Count(node => node.Mesh is not null) > 1, "the objects"),
            (Carries.Materials, primitives.Any(primitive => primitive[VertexAttribute.Uvs(0)] is not null), "the UVs"),
            (Carries.Materials, primitives.Any(primitive => primitive.Material is { Maps.Count: > 0 }), "the maps"),
        ];
        return [.. Model.Losses.Union(occlusionLosses), .. parts.Where(part => part.Has && format < part.Needs).Select(part => part.What)];
    }

    // OBJ has one level of hierarchy, which its reader and writer keep in the names.
    private static bool IsGroupOf(SceneNode parent, SceneNode child) =>
        child.Name?.StartsWith($"{parent.Name} / ", StringComparison.Ordinal) == true;

    /// <summary>A scene splits vertices at every seam, which formats with separate indices need not.</summary>
    private static Mesh Welded(Mesh mesh)
    {
        (var vertices, int[] triangles) = CornerAttribute.Of(
            mesh.Triangles.Select(vertex => (Position: mesh.Positions[vertex], Colour: mesh.Colours?[vertex] ?? default)));
        return mesh with
        {
            Positions = Array.ConvertAll(vertices, vertex => vertex.Position),
            Colours = mesh.Colours is null ? null : Array.ConvertAll(vertices, vertex => vertex.Colour),
            Triangles = triangles,
        };
    }
}
