namespace CaLang.Geometry.Keeping.Parts;

/// <summary>Gathers changes to a scene. Nodes that shared a mesh, and are changed alike, still share one.</summary>
internal sealed class SceneEditor(Scene scene)
{
    private readonly List<SceneNode> nodes = [.. scene.Nodes];
    private readonly List<int> roots = [.. scene.Roots];
    private readonly SortedDictionary<int, List<Primitive>> primitives = [];
    private readonly Dictionary<int, int> parents =
        scene.Places().Keys.SelectMany(node => scene.Nodes[node].Children, (parent, child) => (child, parent)).ToDictionary();

    private bool isChanged;

    public SceneNode this[int node] => nodes[node];

    public int? ParentOf(int node) => parents.TryGetValue(node, out int parent) ? parent : null;

    /// <summary>A primitive with no triangles left is taken out.</summary>
    public void Replace(Instance instance, Primitive primitive)
    {
        if (!ReferenceEquals(primitive, instance.Primitive))
            PrimitivesOf(instance.Node)[instance.Index] = primitive;
    }

    public void AddPrimitive(int node, Primitive primitive) => PrimitivesOf(node).Add(primitive);

    /// <summary>With no parent, it goes at the top.</summary>
    public void AddNode(SceneNode node, int? parent)
    {
        if (parent is int known)
            nodes[known] = nodes[known] with { Children = [.. nodes[known].Children, nodes.Count] };
        else
            roots.Add(nodes.Count);
        nodes.Add(node);
        isChanged = true;
    }

    /// <summary>Gives each of a node's copies a node of its own, so that they can differ.</summary>
    public void SpreadCopies(int node)
    {
        SceneNode whole = nodes[node];
        nodes[node] = whole with { Mesh = null, Copies = null };
        foreach ((int index, Affine copy) in whole.Copies!.Index())
            AddNode(new SceneNode(FormattableString.Invariant($"{whole.Name}_{index}")) { Local = copy, Mesh = whole.Mesh }, node);
    }

    /// <summary>The scene that was given, if nothing has changed.</summary>
    public Scene ToScene()
    {
        var made =
            new Dictionary<Primitive, (SceneMesh Original, List<Primitive> Wanted, SceneMesh? Mesh)>(ReferenceEqualityComparer.Instance);
        foreach ((int node, List<Primitive> wanted) in primitives)
        {
            SceneMesh original = nodes[node].Mesh!;
            if (!made.TryGetValue(wanted[0], out var known) || !ReferenceEquals(known.Original, original)
                || !known.Wanted.SequenceEqual(wanted, ReferenceEqualityComparer.Instance))
                made[wanted[0]] = known = (original, wanted, MeshOf(original, wanted));
            nodes[node] = nodes[node] with { Mesh = known.Mesh };
        }

        return isChanged ? scene with { Nodes = [.. nodes], Roots = [.. roots] } : scene;
    }

    private static SceneMesh? MeshOf(SceneMesh original, List<Primitive> wanted)
    {
        Primitive[] left =
            [.. wanted.Where(each => each.TriangleCount > 0 || original.Primitives.Contains(each, ReferenceEqualityComparer.Instance))];

        // An animation of morph weights needs a mesh to act on, so one point stays.
        if (left.Length == 0 && original.Primitives[0].Targets.Count > 0)
            left = [Vertices.Remade(original.Primitives[0], [new VertexMix(0)], [0, 0, 0])];
        return left.Length == 0 ? null : original with { Primitives = left };
    }

    private List<Primitive> PrimitivesOf(int node)
    {
        isChanged = true;
        return primitives.TryGetValue(node, out List<Primitive>? known) ? known : primitives[node] = [.. nodes[node].Mesh!.Primitives];
    }
}
