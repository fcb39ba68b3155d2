namespace CaLang.Geometry;

/// <summary>An animation from a file that is not glTF. Playing it can be slow, so that is left to the writer that needs it.</summary>
internal sealed record Clip(string Name, Func<CancellationToken, ClipFrames> Play);

/// <summary>An animation's poses at some moments.</summary>
/// <param name="Times">In seconds, rising.</param>
/// <param name="Places">For each node that it moves, its <see cref="SceneNode.Local"/> at each time.</param>
/// <param name="Weights">For each node that it morphs, all its <see cref="SceneNode.MorphWeights"/> at each time in turn.</param>
internal sealed record ClipFrames(
    float[] Times, IReadOnlyList<(int Node, Pose[] Poses)> Places, IReadOnlyList<(int Node, float[] Weights)> Weights);
