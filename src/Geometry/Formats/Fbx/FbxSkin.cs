using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>The bones that pull on each point of an FBX mesh.</summary>
internal sealed class FbxSkin
{
    private const int PullsInSet = 4, MostPulls = 32;

    private readonly OrderedDictionary<FbxNode, Affine> bones = [];
    private readonly Dictionary<int, float>?[] pulls;

    private FbxSkin(int points) => pulls = new Dictionary<int, float>?[points];

    public IEnumerable<FbxNode> Bones => bones.Keys;

    /// <summary>Whether some points follow no bone. They stay with the mesh's node, for which a last joint must stand.</summary>
    public bool HasLoosePoints => Array.IndexOf(pulls, null) >= 0;

    /// <summary>Null if no bone pulls on any point.</summary>
    public static FbxSkin? Of(FbxObject geometry, int points, IReadOnlyDictionary<FbxObject, FbxNode> nodes, ISet<string> losses)
    {
        FbxObject[] skins = [.. geometry.InputsOf("Deformer", "Skin")];
        if (skins is not [FbxObject first, ..])
            return null;
        if (skins.Length > 1)
            losses.Add("all but the first skin of a mesh");
        if (first.Record["SkinningType"]?.Text() is "DualQuaternion" or "Blend")
            losses.Add("dual-quaternion skinning, which becomes linear");

        var skin = new FbxSkin(points);
        foreach (FbxObject cluster in first.InputsOf("Deformer", "Cluster"))
        {
            if (cluster.InputsOf("Model").Select(nodes.GetValueOrDefault).FirstOrDefault() is { } bone)
                skin.Add(cluster.Record, bone);
        }

        return Array.Exists(skin.pulls, point => point is not null) ? skin : null;
    }

    /// <summary><paramref name="still"/> is a node at the scene's origin, for loose points.</summary>
    public Skin ToSkin(FbxNode owner, int still) => HasLoosePoints
        ? new Skin([.. Bones.Select(bone => bone.Index), still], [.. bones.Values, owner.Pose.Place])
        : new Skin([.. Bones.Select(bone => bone.Index)], [.. bones.Values]);

    /// <summary>Gives joints and weights to a primitive whose vertices are at these points.</summary>
    public Primitive Bind(Primitive primitive, int[] points)
    {
        int sets = (Math.Min(MostPulls, points.Max(point => pulls[point]?.Count) ?? 1) + PullsInSet - 1) / PullsInSet;
        float[][] joints = Sets(), weights = Sets();
        foreach ((int vertex, int point) in points.Index())
        {
            KeyValuePair<int, float>[] strongest = pulls[point] is { } all
                ? [.. all.OrderByDescending(pull => pull.Value).Take(MostPulls)]
                : [new(bones.Count, 1)];
            double total = strongest.Sum(pull => (double)pull.Value);
            foreach ((int rank, (int joint, float weight)) in strongest.Index())
            {
                (int set, int entry) = (rank / PullsInSet, vertex * PullsInSet + rank % PullsInSet);
                (joints[set][entry], weights[set][entry]) = (joint, (float)(weight / total));
            }
        }

        return Enumerable.Range(0, sets).Aggregate(primitive, (bound, set) => bound
            .With(VertexAttribute.Joints(set), new VertexAttribute(PullsInSet, () => joints[set]))
            .With(VertexAttribute.Weights(set), new VertexAttribute(PullsInSet, () => weights[set])));

        float[][] Sets() => [.. Enumerable.Range(0, sets).Select(_ => new float[points.Length * PullsInSet])];
    }

    private void Add(FbxRecord cluster, FbxNode bone)
    {
        (int[] points, double[] weights) = (cluster["Indexes"]?.Indices() ?? [], cluster["Weights"]?.Numbers() ?? []);

        // In a file, unlike in the SDK, Transform goes from the mesh's node straight to the bone.
        double[] matrix = cluster["Transform"]?.Numbers() ?? [];
        if (matrix.Length == 0 && points.Length == 0)
            return;
        if (matrix.Length != 16 || !matrix.All(double.IsFinite) || points.Length != weights.Length)
            throw new FormatException($"the bone {TextScanner.Quote(bone.Model.Name)} lacks its weights or its place in a skin");
        bones.TryAdd(bone, new Affine([.. matrix.Where((_, entry) => entry % 4 != 3)]), out int joint);
        foreach ((int point, double weight) in points.Zip(weights))
        {
            // Exporters leave behind the weights of points that a later edit took away.
            if ((uint)point < pulls.Length && weight is > 1e-12 and < 1e12 && (pulls[point] ??= []) is var known)
                known[joint] = known.GetValueOrDefault(joint) + (float)weight;
        }
    }
}
