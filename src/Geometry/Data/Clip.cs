namespace CaLang.Geometry;

/// <summary>An animation from a file that is not glTF, as its poses at some moments.</summary>
/// <param name="Name">As its file has it.</param>
/// <param name="Times">In seconds, rising.</param>
/// <param name="Places">For each node that it moves, its <see cref="SceneNode.Local"/> at each time.</param>
/// <param name="Weights">For each node that it morphs, all its <see cref="SceneNode.MorphWeights"/> at each time in turn.</param>
internal sealed record Clip(
    string Name, float[] Times, IReadOnlyList<(int Node, Pose[] Poses)> Places, IReadOnlyList<(int Node, float[] Weights)> Weights);
