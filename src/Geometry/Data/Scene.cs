using System.Numerics;
using System.Text.Json.Nodes;

namespace CaLang.Geometry;

/// <summary>
/// A model as its author built it. Nothing in it is ever changed: an edit makes new parts, so a writer can tell by reference which
/// are still the file's own.
/// </summary>
/// <param name="Nodes">Those of <see cref="Document"/> come first, in its order.</param>
/// <param name="Roots">The nodes at the top of what is shown.</param>
internal sealed record Scene(IReadOnlyList<SceneNode> Nodes, IReadOnlyList<int> Roots)
{
    /// <summary>The glTF that it was read from, which holds all that the nodes do not describe.</summary>
    public SourceDocument? Document { get; init; }

    /// <summary>The animations of a file that is not glTF. None of them moves a root.</summary>
    public IReadOnlyList<Clip> Clips { get; init; } = [];

    /// <summary>What the file had and the reader could not carry, each as a few words: "the animations".</summary>
    public IReadOnlyList<string> Losses { get; init; } = [];

    /// <summary>Not for a glTF document's own nodes, whose places a writer keeps.</summary>
    public Scene Moved(Affine by)
    {
        SceneNode[] nodes = [.. Nodes];
        foreach (int root in by.IsIdentity ? [] : Roots)
            nodes[root] = nodes[root] with { Local = nodes[root].Local.Then(by) };
        return this with { Nodes = nodes };
    }

    /// <summary>Where each node that is shown stands, parents first.</summary>
    /// <exception cref="FormatException">The nodes are not a tree.</exception>
    public OrderedDictionary<int, Affine> Places()
    {
        var places = new OrderedDictionary<int, Affine>();
        var waiting = new Queue<(int Node, Affine Parent)>(Roots.Select(node => (node, Affine.Identity)));
        while (waiting.TryDequeue(out (int Node, Affine Parent) next))
        {
            if (!places.TryAdd(next.Node, Nodes[next.Node].Local.Then(next.Parent)))
                throw new FormatException($"node {next.Node} is inside itself, or has two parents.");
            foreach (int child in Nodes[next.Node].Children)
                waiting.Enqueue((child, places[next.Node]));
        }

        return places;
    }
}

internal sealed record SceneNode(string? Name)
{
    /// <summary>From its own coordinates to its parent's.</summary>
    public Affine Local { get; init; } = Affine.Identity;

    public IReadOnlyList<int> Children { get; init; } = [];

    public SceneMesh? Mesh { get; init; }

    public Skin? Skin { get; init; }

    /// <summary>How far each of the mesh's morph targets is applied.</summary>
    public IReadOnlyList<float> MorphWeights { get; init; } = [];

    /// <summary>If the node shows its mesh many times over, where each copy stands within it.</summary>
    public IReadOnlyList<Affine>? Copies { get; init; }
}

/// <summary>What a node shows. Several nodes may share one.</summary>
internal sealed record SceneMesh(string? Name, IReadOnlyList<Primitive> Primitives)
{
    /// <inheritdoc cref="Material.Origin"/>
    public int? Origin { get; init; }

    /// <summary>Those of its morph targets, unless a glTF document holds them.</summary>
    public IReadOnlyList<string> TargetNames { get; init; } = [];
}

/// <summary>Triangles of one material.</summary>
/// <param name="Attributes">By their names in glTF.</param>
/// <param name="Triangles">Three vertices for each. Points and lines have none.</param>
/// <param name="Material">Null if the file gave none.</param>
internal sealed record Primitive(IReadOnlyDictionary<string, VertexAttribute> Attributes, int[] Triangles, Material? Material)
{
    /// <summary>What each morph target adds to the attributes.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, VertexAttribute>> Targets { get; init; } = [];

    /// <summary>The place, in its mesh in the scene's glTF document, of the primitive that this is or was made from.</summary>
    public int? Origin { get; init; }

    public int TriangleCount => Triangles.Length / 3;

    public VertexAttribute? this[string name] => Attributes.GetValueOrDefault(name);

    public Primitive With(string name, VertexAttribute attribute) =>
        this with { Attributes = new Dictionary<string, VertexAttribute>(Attributes) { [name] = attribute } };

    public Primitive Without(string name) => this with { Attributes = Attributes.Where(each => each.Key != name).ToDictionary() };

    /// <summary>The joints that pull on a vertex, each with its weight.</summary>
    public IEnumerable<(int Joint, float Weight)> PullsOn(int vertex)
    {
        for (int set = 0; this[VertexAttribute.Joints(set)] is { } joints; set++)
        {
            float[] weights = Attributes[VertexAttribute.Weights(set)].Values;
            for (int entry = 4 * vertex; entry < 4 * vertex + 4; entry++)
            {
                if (weights[entry] != 0)
                    yield return ((int)joints.Values[entry], weights[entry]);
            }
        }
    }

    /// <summary>Where each vertex reads a map, if the primitive has the UVs for it. With no map, that is the first set as it is.</summary>
    public Vector2[]? UvsOf(TextureMap? map) =>
        this[VertexAttribute.Uvs(map?.UvSet ?? 0)]?.As<Vector2>() is { } uvs ? (map?.Transform ?? UvTransform.None).Apply(uvs) : null;
}

/// <summary>The nodes that bend a mesh.</summary>
/// <param name="Joints">Indices of nodes.</param>
/// <param name="Unbind">For each, from the mesh's coordinates to its own.</param>
/// <param name="Origin">Its place in the scene's glTF document, if it has one.</param>
internal sealed record Skin(IReadOnlyList<int> Joints, IReadOnlyList<Affine> Unbind, int? Origin = null);

/// <summary>A glTF file as it was read. Never change its JSON: a writer works on a copy.</summary>
/// <param name="Json">All of it.</param>
/// <param name="Views">The bytes of each buffer view.</param>
/// <param name="Images">Each image; null if it is missing or damaged.</param>
/// <param name="Nodes">What each node was read as. Those that are not shown have no mesh.</param>
/// <param name="Meshes">What the meshes that are shown were read as, by their places.</param>
/// <param name="Materials">The same for their materials.</param>
internal sealed record SourceDocument(
    JsonObject Json, IReadOnlyList<ArraySegment<byte>> Views, IReadOnlyList<TextureImage?> Images, IReadOnlyList<SceneNode> Nodes,
    IReadOnlyDictionary<int, SceneMesh> Meshes, IReadOnlyDictionary<int, Material> Materials);
