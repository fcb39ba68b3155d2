using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Adds to a draft the animations of a scene that did not come from glTF.</summary>
internal static class GltfClipWriter
{
    // Parts of a pose that differ by less than this share differ only by rounding.
    private const float Still = 1e-6f;

    public static void Add(GltfDraft draft, Scene scene, CancellationToken cancellation)
    {
        foreach (Clip clip in scene.Clips)
        {
            ClipFrames frames = clip.Play(cancellation);
            (JsonArray channels, JsonArray samplers, int? times) = ([], [], null);
            foreach ((int node, Pose[] poses) in frames.Places)
            {
                Pose rest = Pose.Of(scene.Nodes[node].Local, Quaternion.Identity);
                draft.Entry("nodes", node).Remove("matrix");
                AddPart(node, "translation", 3, pose => new Vector4(pose.Shift, 0), rest, poses);
                AddPart(node, "rotation", 4, pose => pose.Turn.AsVector4(), rest, poses);
                AddPart(node, "scale", 3, pose => new Vector4(pose.Scale, 0), rest, poses);
            }

            // Erosion can take all of a mesh away.
            foreach ((int node, float[] weights) in frames.Weights.Where(each => scene.Nodes[each.Node].Mesh is not null))
                AddChannel(node, "weights", 1, weights);

            // A clip in which nothing moves is still a pose that a game may ask for by name.
            if (channels.Count == 0 && frames.Places is [(int first, Pose[] held), ..])
                AddChannel(first, "scale", 3, VertexAttribute.Of(Array.ConvertAll(held, pose => pose.Scale)).Values);
            if (channels.Count > 0)
                draft.Add("animations", new() { ["name"] = clip.Name, ["channels"] = channels, ["samplers"] = samplers });

            void AddPart(int node, string path, int width, Func<Pose, Vector4> partOf, Pose rest, Pose[] poses)
            {
                Vector4 usual = partOf(rest);
                draft.Entry("nodes", node)[path] = GltfDraft.ArrayOf(Numbers(usual));
                if (Array.Exists(poses, pose => Vector4.Distance(partOf(pose), usual) > Still * usual.Length()))
                    AddChannel(node, path, width, [.. poses.Select(partOf).SelectMany(Numbers)]);

                IEnumerable<float> Numbers(Vector4 part) => Enumerable.Range(0, width).Select(index => part[index]);
            }

            void AddChannel(int node, string path, int width, float[] values)
            {
                times ??= AddTimes(draft, frames.Times);
                JsonObject target = new() { ["node"] = node, ["path"] = path };
                channels.Add((JsonNode)new JsonObject { ["sampler"] = samplers.Count, ["target"] = target });
                samplers.Add((JsonNode)new JsonObject { ["input"] = times, ["output"] = AddNumbers(draft, values, width) });
            }
        }
    }

    private static int AddTimes(GltfDraft draft, float[] times)
    {
        int accessor = AddNumbers(draft, times, 1);
        GltfNames.SetBounds(draft.Entry("accessors", accessor), times, 1);
        return accessor;
    }

    private static int AddNumbers(GltfDraft draft, float[] values, int width) =>
        draft.AddAccessor(GltfBytes.Of(values), null, GltfNames.Float, values.Length / width, width);
}
