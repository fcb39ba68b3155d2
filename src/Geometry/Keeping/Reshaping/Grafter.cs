using System.Numerics;
using CaLang.Geometry.Export;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>Hangs new triangles in a scene so that each moves with the surface that is nearest to it.</summary>
internal sealed class Grafter(SourceSurface source, SceneEditor editor, WorkContext context)
{
    /// <param name="added">In cells, with one material.</param>
    /// <param name="roleOf">A word for the name of each triangle's node.</param>
    public void Graft(Mesh added, Func<int, string> roleOf)
    {
        var hosts = new Placed[added.TriangleCount];
        context.ForRuns(hosts.Length, length: 256, body: (first, end) =>
        {
            for (int triangle = first; triangle < end; triangle++)
                hosts[triangle] = source.PartOf(source.Nearest(Solid.FacetOf(added.Positions, added.Triangles, triangle).Centre).Triangle);
        });
        var groups =
            Enumerable.Range(0, hosts.Length).GroupBy(triangle => (Mover: MoverOf(hosts[triangle]), Role: roleOf(triangle))).ToList();

        // Where nodes move apart, the inside of what grew across them shows.
        if (groups.DistinctBy(group => group.Key.Mover).Count() > 1)
            added = added with { Materials = [added.Materials[0] with { DoubleSided = true }] };
        foreach (var group in groups)
            Attach(MeshPart.Split(added, group)[0], hosts[group.First()], group.Key.Role);
    }

    private static (int Node, bool IsSkinned) MoverOf(Placed part) => (part.Instance.Node, part.Instance.Joints is not null);

    private void Attach(MeshPart part, Placed host, string role)
    {
        (int index, bool isSkinned) = MoverOf(host);
        SceneNode node = editor[index];
        string name = (node.Name ?? node.Mesh?.Name) is { Length: > 0 } known ? $"{known}_{role}" : role;
        bool isFlattened = !isSkinned && host.PoseOf([]).Inverse() is null;
        Primitive primitive = isFlattened
            ? Moved(part, _ => host.ModelToCells)
            : isSkinned || host.Primitive.Targets.Count > 0 ? Rigged(part, host) : Moved(part, _ => host.PoseOf([]));

        // Animations give their weights to one node, so morphed triangles must be in that node's mesh.
        if (primitive.Targets.Count > 0)
        {
            editor.AddPrimitive(index, primitive);
            return;
        }

        // A skinned mesh ignores its node's place, and belongs beside the one that it copies.
        editor.AddNode(
            new SceneNode(name) { Mesh = new SceneMesh(name, [primitive]), Skin = isSkinned ? node.Skin : null },
            isFlattened ? null : isSkinned ? editor.ParentOf(index) : index);
    }

    /// <summary>The part in the coordinates that each vertex's pose takes to cells.</summary>
    private static Primitive Moved(MeshPart part, Func<int, Affine> poseOf)
    {
        int count = part.Positions.Length;
        (var positions, var frames) = (new Vector3[count], new TangentFrame[count]);
        (Affine? pose, Affine back, Matrix4x4 turn) = (null, Affine.Identity, Matrix4x4.Identity);
        for (int vertex = 0; vertex < count; vertex++)
        {
            if (pose != poseOf(vertex))
            {
                pose = poseOf(vertex);
                back = pose.Inverse() ?? back;
                turn = back.Turn();
            }

            positions[vertex] = back.Points(part.Positions[vertex])[0];
            frames[vertex] = TangentFrame.Of(part.Normals![vertex], part.Tangents?[vertex] ?? default).Turned(turn);
        }

        Primitive primitive = MeshScene.PrimitiveOf(part).With(VertexAttribute.Position, VertexAttribute.Of(positions))
            .With(VertexAttribute.Normal, VertexAttribute.Of(Array.ConvertAll(frames, frame => frame.Normal)));
        if (part.Tangents is not null)
            primitive = primitive.With(VertexAttribute.Tangent, VertexAttribute.Of(Array.ConvertAll(frames, frame => frame.SignedTangent)));
        return back.Mirrors ? primitive with { Triangles = [.. Enumerable.Reverse(primitive.Triangles)] } : primitive;
    }

    /// <summary>The part with the joints, weights and morphs of the nearest points of its host.</summary>
    private Primitive Rigged(MeshPart part, Placed host)
    {
        int count = part.Positions.Length;
        var roots = new (Primitive Primitive, VertexMix Mix)[count];
        context.For(count, vertex =>
        {
            TexelPoint nearest = source.Nearest(part.Positions[vertex], other => MoverOf(other) == MoverOf(host));
            roots[vertex] = (source.PartOf(nearest.Triangle).Primitive, source.MixOf(nearest));
        });
        (int Joint, float Weight)[][] pulls = Array.ConvertAll(roots, root => Vertices.PullsAt(root.Primitive, root.Mix, 4));
        Affine[] poses = Array.ConvertAll(pulls, each => host.PoseOf(each));
        Primitive primitive = Moved(part, vertex => poses[vertex]);
        var attributes = primitive.Attributes.ToDictionary();
        if (host.Instance.Joints is not null)
            Vertices.SetPulls(attributes, pulls, sets: 1);

        // The cells were made of the host with its usual weights applied.
        Vector3[][] moves = [.. host.Primitive.Targets.Select((_, target) => Array.ConvertAll(roots, root => MoveAt(root, target)))];
        Vector3[] positions = attributes[VertexAttribute.Position].As<Vector3>();
        foreach ((Vector3[] move, float weight) in moves.Zip(host.Instance.MorphWeights))
            positions = [.. positions.Zip(move, (position, by) => position - by * weight)];
        attributes[VertexAttribute.Position] = VertexAttribute.Of(positions);
        return primitive with
        {
            Attributes = attributes,
            Targets = [.. moves.Select(move =>
                new Dictionary<string, VertexAttribute> { [VertexAttribute.Position] = VertexAttribute.Of(move) })],
        };

        static Vector3 MoveAt((Primitive Primitive, VertexMix Mix) root, int target) =>
            root.Primitive.Targets.ElementAtOrDefault(target)?.GetValueOrDefault(VertexAttribute.Position) is { } move
                ? new Vector3(root.Mix.Of(move, 0), root.Mix.Of(move, 1), root.Mix.Of(move, 2))
                : default;
    }
}
