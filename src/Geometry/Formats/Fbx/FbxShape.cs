using System.Numerics;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>A blend shape.</summary>
/// <param name="Name">As its file has it.</param>
/// <param name="Channel">What an animation drives to apply it.</param>
/// <param name="Percent">The channel's value in the stored pose.</param>
/// <param name="Moves">By the points that it moves.</param>
internal sealed record FbxShape(string Name, FbxObject Channel, double Percent, Dictionary<int, Vector3> Moves)
{
    private const double Whole = 100;

    // The percentages at which its channel reaches each of its shapes, rising, with 0 for none; and its own place among those.
    private double[] Stops { get; init; } = [0, Whole];

    private int Stop { get; init; } = 1;

    public static IEnumerable<FbxShape> AllOf(FbxObject geometry, bool fromBlender) =>
    [
        // Version 6 keeps shapes inside the model, and their percentages among its settings.
        .. geometry.Record.All("Shape")
            .Select(shape => new FbxShape(shape.Text(), geometry, geometry.Number(shape.Text()) ?? 0, MovesIn(shape, []))),
        .. geometry.InputsOf("Deformer", "BlendShape").SelectMany(deformer => deformer.InputsOf("Deformer", "BlendShapeChannel"))
            .SelectMany(channel => OfChannel(channel, fromBlender)),
    ];

    /// <summary>As a morph target of a primitive whose vertices are at these points.</summary>
    public IReadOnlyDictionary<string, VertexAttribute> ToTarget(int[] points, Affine place) => new Dictionary<string, VertexAttribute>
    {
        [VertexAttribute.Position] = new(
            3, () => VertexAttribute.Of(place.Linear.Points(Array.ConvertAll(points, Moves.GetValueOrDefault))).Values),
    };

    /// <summary>A channel passes from each of its shapes to the next, and goes straight on beyond its ends.</summary>
    public float WeightAt(double percent)
    {
        int next = Math.Max(1, Stops.SkipLast(1).Count(stop => stop < percent));
        float share = (float)((percent - Stops[next - 1]) / (Stops[next] - Stops[next - 1]));
        return !float.IsFinite(share) ? 0 : Stop == next ? share : Stop == next - 1 ? 1 - share : 0;
    }

    private static IEnumerable<FbxShape> OfChannel(FbxObject channel, bool fromBlender)
    {
        FbxObject[] shapes = [.. channel.InputsOf("Geometry", "Shape")];
        double percent = (channel.Settings.ContainsKey("DeformPercent") ? channel.Number("DeformPercent") : null)
            ?? channel.Record["DeformPercent"]?.Number() ?? 0;

        // In place of each shape's percentage, Blender writes how much each point takes part.
        double[] full = channel.Record["FullWeights"]?.Numbers() ?? [];
        double[] reaches = [.. shapes.Select((_, index) => !fromBlender && full.ElementAtOrDefault(index) != 0 ? full[index] : Whole)];
        double[] stops = [.. reaches.Append(0).Order()];
        return shapes.Zip(reaches, (shape, reach) =>
            new FbxShape(shapes.Length == 1 ? channel.Name : shape.Name, channel, percent, MovesIn(shape.Record, fromBlender ? full : []))
            {
                Stops = stops,
                Stop = Array.IndexOf(stops, reach),
            });
    }

    private static Dictionary<int, Vector3> MovesIn(FbxRecord shape, double[] percents)
    {
        (int[] points, Vector3[] offsets) = (shape["Indexes"]?.Indices() ?? [], FbxGeometry.VectorsIn(shape["Vertices"]));
        var moves = new Dictionary<int, Vector3>();
        foreach ((int index, (int point, Vector3 offset)) in points.Zip(offsets).Index())
            moves[point] = offset * (percents.Length == points.Length ? (float)(percents[index] / Whole) : 1);
        return points.Length == offsets.Length && moves.Values.All(move => float.IsFinite(move.LengthSquared()))
            ? moves
            : throw new FormatException("a blend shape lacks a move for some of its points");
    }
}
