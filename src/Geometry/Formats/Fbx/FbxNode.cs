using System.Numerics;
using CaLang.Geometry.Formats.Files;
using Triple = (double X, double Y, double Z);

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>Where a node stands at one moment.</summary>
/// <param name="Local">From its own coordinates to its parent's.</param>
/// <param name="Place">From its own coordinates to the scene's.</param>
/// <param name="Unscaled">That, less its scale.</param>
/// <param name="Scale">That scale.</param>
/// <param name="Inherited">The part of it that came from above.</param>
internal sealed record FbxPose(Affine Local, Affine Place, Affine Unscaled, Triple Scale, Triple Inherited);

/// <summary>A Model of an FBX file, placed as the FBX SDK's manual gives in "Computing transformation matrices".</summary>
internal sealed class FbxNode
{
    // The values of InheritType other than the usual 1: the parent's scale acts along the child's own axes, or not at all.
    private const int AlongOwnAxes = 0, WithoutScale = 2;

    private static readonly Triple One = (1, 1, 1);

    // By RotationOrder, the axes in the order in which they turn. The last is spherical, which differs only between keys.
    private static readonly string[] Orders = ["xyz", "xzy", "yzx", "yxz", "zxy", "zyx", "xyz"];

    private readonly double? inheritance;
    private readonly string order = Orders[0];

    // What comes before the scale, between it and the turn, and between that and the shift.
    private readonly Affine first, middle, last;
    private readonly Affine beforeTurn = Affine.Identity, afterTurn = Affine.Identity;

    private FbxNode(FbxObject model, FbxNode? parent, int index)
    {
        (Model, Parent, Index, inheritance) = (model, parent, index, model.Number("InheritType"));
        IsHidden = model.Number("Visibility") == 0 || (parent is { IsHidden: true } && model.Number("Visibility Inheritance") != 0);
        if (model.Number("RotationActive") != 0 && model.Number("RotationSpaceForLimitOnly") != 1)
        {
            order = Orders.ElementAtOrDefault((int)(model.Number("RotationOrder") ?? 0)) ?? order;
            (beforeTurn, afterTurn) = (Euler(Opposite("PostRotation"), "zyx"), Euler(Given("PreRotation"), Orders[0]));
        }

        first = Affine.Shift(Opposite("ScalingPivot"));
        middle = By("ScalingPivot").Then(By("ScalingOffset")).Then(Affine.Shift(Opposite("RotationPivot")));
        last = By("RotationPivot").Then(By("RotationOffset"));
        (Shift, Angles, Scale) = (Given("Lcl Translation"), Given("Lcl Rotation"), model.Vector("Lcl Scaling") ?? One);
        Pose = PoseOf(Shift, Angles, Scale, parent?.Pose);
        Geometric = Affine.Scale(model.Vector("GeometricScaling") ?? One).Then(Euler(Given("GeometricRotation"), Orders[0]))
            .Then(By("GeometricTranslation"));

        Triple Given(string setting) => model.Vector(setting) ?? default;

        Triple Opposite(string setting) => Times(Given(setting), (-1, -1, -1));

        Affine By(string setting) => Affine.Shift(Given(setting));
    }

    public FbxObject Model { get; }

    public FbxNode? Parent { get; }

    public int Index { get; }

    public bool IsHidden { get; }

    public Triple Shift { get; }

    /// <summary>In degrees.</summary>
    public Triple Angles { get; }

    public Triple Scale { get; }

    /// <summary>With no animation playing.</summary>
    public FbxPose Pose { get; }

    /// <summary>Whether it takes its parent's scale in another way than by matrices.</summary>
    public bool InheritsApart => inheritance is AlongOwnAxes or WithoutScale;

    /// <summary>From its mesh's coordinates to its own. Its children do not follow this.</summary>
    public Affine Geometric { get; }

    /// <summary>Parents first. A model with several parents stays with the first, and with none it is at the top.</summary>
    public static List<FbxNode> AllOf(FbxDocument document, CancellationToken cancellation)
    {
        FbxObject[] models = [.. document.Objects.Where(each => each.Kind == "Model" && !IsEditorsOwn(each))];
        HashSet<FbxObject> waiting = [.. models];
        var nodes = new List<FbxNode>();
        Add(models.Except(models.SelectMany(ChildrenOf)), null);
        for (int index = 0; index < nodes.Count; index++)
            Add(ChildrenOf(nodes[index].Model), nodes[index]);
        return models.FirstOrDefault(waiting.Contains) is { } lost
            ? throw new FormatException($"{TextScanner.Quote(lost.Name)} is among nodes that are inside each other")
            : nodes;

        void Add(IEnumerable<FbxObject> children, FbxNode? parent)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (FbxObject model in children.Where(waiting.Remove))
                nodes.Add(new FbxNode(model, parent, nodes.Count));
        }

        // A model that drives a setting, such as what a camera looks at, is no child.
        static IEnumerable<FbxObject> ChildrenOf(FbxObject model) =>
            model.Inputs.Where(input => input is { Source.Kind: "Model", Setting: "" }).Select(input => input.Source);
    }

    /// <summary>Version 6 lists the editor's own cameras, which belong to no scene.</summary>
    public static bool IsEditorsOwn(FbxObject model) =>
        model.Subkind == "CameraSwitcher" || (model.Subkind == "Camera" && model.Name.StartsWith("Producer ", StringComparison.Ordinal));

    public FbxPose PoseOf(Triple shift, Triple angles, Triple scale, FbxPose? parent)
    {
        Affine turn = beforeTurn.Then(Euler(angles, order)).Then(afterTurn), above = parent?.Place ?? Affine.Identity;
        Affine local = first.Then(Affine.Scale(scale)).Then(middle).Then(turn).Then(last).Then(Affine.Shift(shift));
        if (!float.IsFinite(Vector3.Sum(local.Points(Vector3.One)[0])))
            throw new FormatException($"the place of {TextScanner.Quote(Model.Name)} is not a number");
        Triple origin = local.Point(default);
        if (parent is null || !InheritsApart)
            return new FbxPose(local, local.Then(above), turn.Then(Affine.Shift(origin)).Then(above), scale, One);

        Triple inherited = inheritance == AlongOwnAxes ? parent.Scale : parent.Inherited;
        Affine unscaled = turn.Then(Affine.Shift(Times(origin, parent.Scale))).Then(parent.Unscaled);
        Affine place = Affine.Scale(Times(scale, inherited)).Then(unscaled);
        return new FbxPose(above.Inverse() is { } back ? place.Then(back) : local, place, unscaled, Times(scale, inherited), inherited);
    }

    private static Triple Times(Triple one, Triple other) => (one.X * other.X, one.Y * other.Y, one.Z * other.Z);

    private static Affine Euler(Triple degrees, string order)
    {
        Affine turn = Affine.Identity;
        foreach (char axis in degrees == default ? "" : order)
            turn = turn.Then(Affine.Rotation(axis - 'x', axis switch { 'x' => degrees.X, 'y' => degrees.Y, _ => degrees.Z }));
        return turn;
    }
}
