using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Reads the default scene of a glTF 2 or GLB file, posed as it is with no animation playing.</summary>
internal sealed class GltfReader(ModelFile file, GltfFile gltf)
{
    private readonly List<Material> materials = [];
    private readonly Dictionary<int, (int Index, JsonNode? Texture)> usedMaterials = [];
    private readonly Dictionary<MeshPrimitive, ScenePart> parts = [];
    private readonly Dictionary<Node, Affine> places = [];

    public static Mesh Read(ModelFile file)
    {
        (List<Material> Materials, List<(ScenePart, Affine)> Instances) scene;
        try
        {
            scene = new GltfReader(file, new GltfFile(file)).ReadScene();
        }
        catch (JsonException fault)
        {
            throw InputException.InFile(file.Path, (int?)fault.LineNumber + 1, "this is not valid JSON, as glTF must be.", fault);
        }
        catch (Exception fault) when (fault is not (InputException or OperationCanceledException))
        {
            // The library meets a wrong type or index with whatever exception comes of using it.
            string detail = fault is ModelException or FormatException
                ? $" {TextScanner.Quote(fault.Message.Split("Model generated")[0])}"
                : "";
            throw file.Fault(
                $"the file is damaged: it lacks something that glTF requires, or has a value of the wrong kind or range.{detail}", fault);
        }

        return ScenePart.Assemble(file, scene.Materials, scene.Instances);
    }

    private static float[]? Numbers(JsonNode? array) => array?.AsArray().Select(number => (float)number!).ToArray();

    private (List<Material>, List<(ScenePart, Affine)>) ReadScene()
    {
        ModelRoot root = gltf.Root;
        IEnumerable<Node> roots = (root.DefaultScene ?? (root.LogicalScenes.Count > 0 ? root.LogicalScenes[0] : null))?.VisualChildren
            ?? root.LogicalNodes.Except(root.LogicalNodes.SelectMany(node => node.VisualChildren));
        var waiting = new Queue<(Node Node, Affine Parent)>(roots.Distinct().Select(node => (node, Affine.Identity)));
        while (waiting.TryDequeue(out (Node Node, Affine Parent) next))
        {
            if (!places.TryAdd(next.Node, new Affine(next.Node.LocalMatrix).Then(next.Parent)))
                throw file.Fault($"node {next.Node.LogicalIndex} is inside itself, or has two parents.");
            foreach (Node child in next.Node.VisualChildren)
                waiting.Enqueue((child, places[next.Node]));
        }

        List<(ScenePart, Affine)> instances = [.. places.Keys.Where(node => node.Mesh is not null).SelectMany(InstancesOf)];

        // A file may be a library of meshes, with no scene.
        if (instances.Count == 0)
            instances.AddRange(root.LogicalMeshes.SelectMany(PrimitivesOf).Select(primitive => (PartOf(primitive), Affine.Identity)));
        return (materials, instances);
    }

    private static IEnumerable<MeshPrimitive> PrimitivesOf(SharpGLTF.Schema2.Mesh mesh) => mesh.Primitives.Where(primitive =>
        primitive.DrawPrimitiveType is PrimitiveType.TRIANGLES or PrimitiveType.TRIANGLE_STRIP or PrimitiveType.TRIANGLE_FAN
        && primitive.GetVertexAccessor("POSITION") is not null);

    private IEnumerable<(ScenePart, Affine)> InstancesOf(Node node)
    {
        file.Context.Cancellation.ThrowIfCancellationRequested();
        Affine[] copies = node.GetGpuInstancing() is { } many
            ? [.. Enumerable.Range(0, many.Count).Select(copy => new Affine(many.GetLocalMatrix(copy)).Then(places[node]))]
            : [places[node]];
        foreach (MeshPrimitive primitive in PrimitivesOf(node.Mesh))
        {
            ScenePart part = Morphed(PartOf(primitive), primitive, node.GetMorphWeights());
            bool skinned = node.Skin is not null && primitive.GetVertexAccessor("JOINTS_0") is not null;
            foreach (Affine copy in skinned ? [Affine.Identity] : copies)
                yield return (skinned ? Skinned(part, primitive, node.Skin!) : part, copy);
        }
    }

    private ScenePart PartOf(MeshPrimitive primitive)
    {
        if (parts.TryGetValue(primitive, out ScenePart? known))
            return known;
        (int material, JsonNode? texture) = MaterialOf(primitive.Material?.LogicalIndex ?? -1);
        JsonNode? transform = texture?["extensions"]?["KHR_texture_transform"];
        Accessor? uvs = primitive.GetVertexAccessor($"TEXCOORD_{(int?)transform?["texCoord"] ?? (int?)texture?["texCoord"] ?? 0}");
        var corners = new List<int>();
        foreach ((int a, int b, int c) in primitive.GetTriangleIndices())
            corners.AddRange([a, b, c]);
        return parts[primitive] = new ScenePart([.. primitive.GetVertexAccessor("POSITION").AsVector3Array()], [.. corners], material)
        {
            Normals = [.. primitive.GetVertexAccessor("NORMAL")?.AsVector3Array() ?? (IEnumerable<Vector3>)[]],
            Uvs = uvs is null ? [] : Transformed([.. uvs.AsVector2Array()], transform),
            Colours =
                [.. primitive.GetVertexAccessor("COLOR_0")?.AsColorArray().Select(colour => Srgb.FromLinear(colour.AsVector3())) ?? []],
        };
    }

    private static Vector2[] Transformed(Vector2[] uvs, JsonNode? transform)
    {
        if (transform is null)
            return uvs;
        Vector2 scale = new(Numbers(transform["scale"]) ?? [1, 1]), offset = new(Numbers(transform["offset"]) ?? [0, 0]);
        (float sine, float cosine) = MathF.SinCos((float?)transform["rotation"] ?? 0);
        return Array.ConvertAll(
            uvs, uv => offset + new Vector2(cosine, -sine) * (uv.X * scale.X) + new Vector2(sine, cosine) * (uv.Y * scale.Y));
    }

    private static ScenePart Morphed(ScenePart part, MeshPrimitive primitive, IReadOnlyList<float> weights)
    {
        for (int target = 0; target < Math.Min(weights.Count, primitive.MorphTargetsCount); target++)
        {
            float weight = weights[target];
            if (weight != 0 && primitive.GetMorphTargetAccessors(target).TryGetValue("POSITION", out Accessor? moves))
                part = part with
                {
                    Positions =
                    [.. part.Positions.Zip(moves.AsVector3Array(), (position, move) => position + move * weight)],
                    Normals = []
                };
        }

        return part;
    }

    /// <summary>A skinned mesh follows its joints and not its own node.</summary>
    private ScenePart Skinned(ScenePart part, MeshPrimitive primitive, Skin skin)
    {
        IReadOnlyList<Matrix4x4> unbind = skin.InverseBindMatrices;
        Affine[] poses = [.. skin.Joints.Select((joint, index) =>
            (index < unbind.Count ? new Affine(unbind[index]) : Affine.Identity).Then(places.GetValueOrDefault(joint, Affine.Identity)))];
        (var sums, float[] totals) = (new Vector3[part.Positions.Length], new float[part.Positions.Length]);
        for (int set = 0; primitive.GetVertexAccessor($"JOINTS_{set}") is { } accessor; set++)
        {
            Vector4[] joints = [.. accessor.AsVector4Array()],
                weights = [.. primitive.GetVertexAccessor($"WEIGHTS_{set}").AsVector4Array()];
            for (int entry = 0; entry < 4 * sums.Length; entry++)
            {
                (int vertex, float weight) = (entry / 4, weights[entry / 4][entry % 4]);
                if (weight == 0)
                    continue;
                (double x, double y, double z) = poses[(int)joints[vertex][entry % 4]].Point(part.Positions[vertex]);
                (sums[vertex], totals[vertex]) =
                    (sums[vertex] + new Vector3((float)x, (float)y, (float)z) * weight, totals[vertex] + weight);
            }
        }

        return part with
        {
            Positions =
            [.. sums.Select((sum, vertex) => totals[vertex] > 0 ? sum / totals[vertex] : part.Positions[vertex])],
            Normals = []
        };
    }

    private (int Index, JsonNode? Texture) MaterialOf(int index)
    {
        if (usedMaterials.TryGetValue(index, out (int, JsonNode?) known))
            return known;
        JsonNode? material = gltf.Items("materials").ElementAtOrDefault(index);
        JsonNode? metal = material?["pbrMetallicRoughness"], gloss = material?["extensions"]?["KHR_materials_pbrSpecularGlossiness"];
        JsonNode? texture = metal?["baseColorTexture"] ?? gloss?["diffuseTexture"];
        materials.Add(new Material((string?)material?["name"] ?? "")
        {
            Colour = Srgb.FromLinear(new Vector3(Numbers(metal?["baseColorFactor"] ?? gloss?["diffuseFactor"]) ?? [1, 1, 1])),
            Texture = texture is null ? null : gltf.Texture((int)texture["index"]!),
        });
        return usedMaterials[index] = (materials.Count - 1, texture);
    }
}
