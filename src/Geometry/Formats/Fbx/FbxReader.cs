using CaLang.Geometry.Formats.Files;
using CaLang.Geometry.Formats.Reading;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>Reads FBX, binary or text, from version 6000 on. Cells are made from its stored pose.</summary>
internal sealed class FbxReader(ModelFile file)
{
    private const double CentimetresInMetre = 100;
    private const string Curves = "the curves and curved surfaces";

    private readonly FbxDocument document = new(file);
    private readonly SortedSet<string> losses = new(StringComparer.Ordinal);

    public static (Mesh Mesh, Func<Scene> Scene) Read(ModelFile file) => Explained(file, () => new FbxReader(file).Read());

    public static T Explained<T>(ModelFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException fault)
        {
            throw file.Fault($"the file is cut short or damaged: {fault.Message}.", fault);
        }
    }

    private static FbxNode TopOf(FbxNode node)
    {
        while (node.Parent is not null)
            node = node.Parent;
        return node;
    }

    private (Mesh, Func<Scene>) Read()
    {
        List<FbxNode> nodes = FbxNode.AllOf(document, file.Context.Cancellation);
        FbxAxes axes = FbxAxes.Of(document.Settings);
        if (axes.Turn is not null)
            file.Warn("its axes are left-handed, or neither y nor z is up, so it is turned to y up. Options and outputs use the new axes.");
        NoteLosses();
        var meshes = new FbxMeshes(file, document, nodes, losses);
        HashSet<FbxNode> hidden = Hidden(nodes);
        FbxMesh?[] shown = [.. nodes.Select(node => hidden.Contains(node) ? null : meshes.Of(node))];
        Scene scene = SceneOf(nodes, shown, axes.Turn);
        if (!Instance.AllOf(scene).Any() && losses.Contains(Curves))
            throw file.Fault("it has only curves and NURBS surfaces, which are not read. Convert them to polygons.");
        double metres = DeclaredUnit.Checked(file, (document.Settings?.Number("UnitScaleFactor") ?? 1) / CentimetresInMetre);
        return (
            new FlatScene(scene, file.Context.Cancellation).ToMesh(file) with { Unit = new(metres, axes.IsZUp) },
            () => scene with { Clips = FbxClips.Of(file, document, nodes, shown, losses), Losses = [.. losses] });
    }

    private Scene SceneOf(List<FbxNode> nodes, FbxMesh?[] shown, Affine? turn)
    {
        ILookup<FbxNode?, int> children = nodes.ToLookup(node => node.Parent, node => node.Index);
        List<SceneNode> made =
        [
            .. nodes.Zip(shown, (node, mesh) => new SceneNode(node.Model.Name == "" ? null : node.Model.Name)
            {
                Local = node.Pose.Local,
                Children = [.. children[node]],
                Mesh = mesh?.Mesh,
                Skin = mesh?.Skin?.ToSkin(node, still: nodes.Count),
                MorphWeights = [.. mesh?.Shapes.Select(shape => shape.WeightAt(shape.Percent)) ?? []],
            }),
        ];

        // glTF wants the joints of a skin in one tree, and what turns a scene to metres must not be animated.
        bool needsRoot = turn is not null || document.Objects.Exists(each => each.Kind == "AnimationCurve")
            || shown.Any(mesh => mesh?.Skin is { } skin && (skin.HasLoosePoints || skin.Bones.DistinctBy(TopOf).Skip(1).Any()));
        if (needsRoot)
            made.Add(new(Path.GetFileNameWithoutExtension(file.Path)) { Local = turn ?? Affine.Identity, Children = [.. children[null]] });
        return new Scene(made, needsRoot ? [nodes.Count] : [.. children[null]]);
    }

    /// <summary>The meshes that are hidden, unless all are.</summary>
    private HashSet<FbxNode> Hidden(List<FbxNode> nodes)
    {
        ILookup<bool, FbxNode> meshes = nodes.Where(node => FbxMeshes.GeometryOf(node) is not null).ToLookup(node => node.IsHidden);
        if (meshes.Count < 2)
            return [];
        string example = TextScanner.Quote(meshes[true].First().Model.Name);
        file.Warn($"hidden objects are left out: {meshes[true].Count()} of them, such as {example}.");
        losses.Add("the hidden objects");
        return [.. meshes[true]];
    }

    private void NoteLosses()
    {
        foreach (FbxObject each in document.Objects)
        {
            string? lost = (each.Kind, each.Subkind) switch
            {
                ("Model", "Camera") when !FbxNode.IsEditorsOwn(each) => "the cameras",
                ("Model", "Light") => "the lights",
                ("Constraint", _) => "the constraints",
                ("Deformer", "VertexCacheDeformer") => "the vertex caches",
                ("Geometry" or "Model", "Line" or "NurbsCurve") => Curves,
                ("Geometry" or "Model", "Nurb" or "NurbsSurface" or "TrimNurbsSurface" or "Patch") => Surface(),
                _ => null,
            };
            if (lost is not null)
                losses.Add(lost);
        }

        if (document.Root["Takes"]?.All("Take").Any(take => take["Model"] is not null) == true)
            losses.Add("the animations of an FBX 6");

        string Surface()
        {
            file.Warn("its NURBS surfaces are left out. Convert them to polygons.");
            return Curves;
        }
    }
}
