using System.Numerics;

namespace ExampleModels;

/// <summary>A hollow porcelain vase with blue bands, in decimetres. Its broad, smooth belly shows patterns well.</summary>
internal static class Vase
{
    private const int Sides = 96, Roundings = 5, Repeats = 12;
    private const float Height = 5;

    // Radius and height in vase heights: out from the middle of the base, up the outside, and down the inside.
    private static readonly Vector2[] Outline =
    [
        new(0, 0), new(0.19f, 0), new(0.215f, 0), new(0.215f, 0.035f), new(0.175f, 0.055f), new(0.27f, 0.16f), new(0.375f, 0.36f),
        new(0.4f, 0.55f), new(0.32f, 0.7f), new(0.16f, 0.77f), new(0.135f, 0.86f), new(0.17f, 0.94f), new(0.235f, 0.965f),
        new(0.225f, 1.005f), new(0.15f, 0.99f), new(0.095f, 0.87f), new(0.125f, 0.74f), new(0.29f, 0.665f), new(0.36f, 0.54f),
        new(0.335f, 0.37f), new(0.22f, 0.16f), new(0.1f, 0.08f), new(0, 0.08f),
    ];

    public static ObjModel Build()
    {
        var model = new ObjModel("vase");
        model.UseMaterial("porcelain", new Swatches(1, 1).Paint(96, 512, (_, point) => Glaze(point.X, 1 - point.Y)));
        Vector2[] profile = Thinned(Enumerable.Range(0, Roundings).Aggregate(Outline, (points, _) => Rounded(points)));
        int[][] rings = [.. profile.Select((_, ring) => AddRing(model, profile, ring))];
        for (int ring = 0; ring < rings.Length - 1; ring++)
        {
            for (int side = 0; side < Sides; side++)
            {
                model.AddQuad(new[] { Corner(0, 0), Corner(0, 1), Corner(1, 1), Corner(1, 0) }.DistinctBy(corner => corner.Vertex));

                (int Vertex, Vector2) Corner(int along, int around) => (
                    rings[ring + along][(side + around) % rings[ring + along].Length],
                    new Vector2((float)(side % (Sides / Repeats) + around) * Repeats / Sides, 0.995f - 0.99f * profile[ring + along].Y));
            }
        }

        return model;
    }

    // Corner cutting (Chaikin, "An algorithm for high-speed curve generation", 1974).
    private static Vector2[] Rounded(Vector2[] points) =>
    [
        points[0],
        .. points.Zip(points.Skip(1))
            .SelectMany(edge => new[] { (3 * edge.First + edge.Second) / 4, (edge.First + 3 * edge.Second) / 4 }),
        points[^1],
    ];

    // Facets would show on the outside, which runs upwards, but hardly on the inside.
    private static Vector2[] Thinned(Vector2[] points)
    {
        List<Vector2> kept = [points[0]];
        foreach (Vector2 point in points[1..^1].Where(point => point.X > 0.1f))
        {
            if (Vector2.Distance(point, kept[^1]) > (point.Y > kept[^1].Y || point.Y > 0.9f ? 0.012f : 0.06f))
                kept.Add(point);
        }

        return [.. kept, points[^1]];
    }

    private static int[] AddRing(ObjModel model, Vector2[] profile, int ring)
    {
        Vector2 point = Height * profile[ring], along = profile[Math.Min(ring + 1, profile.Length - 1)] - profile[Math.Max(ring - 1, 0)];
        return [.. Enumerable.Range(0, point.X == 0 ? 1 : Sides).Select(side => float.SinCosPi(2f * side / Sides)).Select(turn =>
            model.AddVertex(
                new Vector3(point.X * turn.SinPi, point.Y, point.X * turn.CosPi),
                new Vector3(along.Y * turn.SinPi, -along.X, along.Y * turn.CosPi)))];
    }

    private static Vector3 Glaze(float around, float height)
    {
        float scallop = MathF.Abs(float.SinPi(around));
        float blue = Band(-1, 0.045f) + Band(0.085f, 0.1f) + Band(0.115f, 0.13f + 0.07f * scallop)
            + Band(0.665f - 0.06f * scallop, 0.69f) + Band(0.703f, 0.713f) + Band(0.83f, 0.842f) + Band(0.955f, 2);
        return Vector3.Lerp(new Vector3(0.93f, 0.92f, 0.88f), new Vector3(0.11f, 0.22f, 0.52f), blue);

        float Band(float low, float high) => Noise.Ramp(-0.003f, 0.003f, MathF.Min(height - low, high - height));
    }
}
