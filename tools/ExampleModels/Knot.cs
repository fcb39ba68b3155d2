using System.Numerics;

namespace ExampleModels;

/// <summary>A trefoil knot in a fluted, twisting bar, cast in bronze. It stands on two of its loops.</summary>
internal static class Knot
{
    private const int Rings = 144, Sides = 32, RingsInTexture = 24;
    private const float Thickness = 0.118f;

    // The bar makes one quarter turn in each of the knot's three loops.
    private const int QuarterTurns = 3;

    // One side of the bar's section: a flute between two flat rims, then a bevel. Handling has polished what stands out.
    private static readonly (Vector2 Offset, float Polish)[] Profile =
    [
        (new(1, -0.82f), 0.95f), (new(1, -0.5f), 0.8f), (new(0.8f, -0.36f), 0.4f), (new(0.72f, 0), 0.25f),
        (new(0.8f, 0.36f), 0.4f), (new(1, 0.5f), 0.8f), (new(1, 0.82f), 0.95f), (new(0.95f, 0.95f), 1.1f),
    ];

    public static ObjModel Build()
    {
        var model = new ObjModel("knot");
        model.UseMaterial("bronze", new Swatches(1, 1).Paint(192, 144, (_, point) => Bronze(point)));
        (int Ring, int Side)[] places = [.. Enumerable.Range(0, Rings * Sides).Select(index => Math.DivRem(index, Sides))];
        var floor = new Vector3(0, places.Min(place => PointAt(place.Ring, place.Side).Y), 0);
        int[] vertices =
            [.. places.Select(place => model.AddVertex(PointAt(place.Ring, place.Side) - floor, NormalAt(place.Ring, place.Side)))];
        for (int ring = 0; ring < Rings; ring++)
        {
            for (int side = 0; side < Sides; side++)
            {
                model.AddQuad([Corner(0, 0), Corner(0, 1), Corner(1, 1), Corner(1, 0)]);

                (int, Vector2) Corner(int along, int around) => (
                    vertices[IndexOf(ring + along, side + around)],
                    new Vector2((float)(ring % RingsInTexture + along) / RingsInTexture, (float)(side + around) / Sides));
            }
        }

        return model;
    }

    // The last ring meets the first after the bar's quarter turns.
    private static int IndexOf(int ring, int side) => ring % Rings * Sides + (side + ring / Rings * QuarterTurns * Profile.Length) % Sides;

    private static Vector3 NormalAt(int ring, int side) =>
        Vector3.Cross(PointAt(ring, side + 1) - PointAt(ring, side + Sides - 1), PointAt(ring + 1, side) - PointAt(ring - 1, side));

    private static Vector3 PointAt(int ring, int side)
    {
        float along = MathF.Tau * ring / Rings;
        Vector3 forwards = Vector3.Normalize(Path(along + 0.01f) - Path(along - 0.01f));
        Vector3 across = Vector3.Normalize(Vector3.Cross(Vector3.UnitZ, forwards));
        (float sin, float cos) = MathF.SinCos(QuarterTurns * along / 4 + side / Profile.Length * MathF.PI / 2);
        Vector2 offset = Thickness * Profile[side % Profile.Length].Offset;
        Vector3 point =
            Path(along) + (offset.X * cos - offset.Y * sin) * across + (offset.X * sin + offset.Y * cos) * Vector3.Cross(forwards, across);

        // Turned a little towards the usual camera.
        return Vector3.Transform(point, Matrix4x4.CreateRotationY(0.35f));
    }

    private static Vector3 Path(float angle) =>
        0.27f * new Vector3(
            MathF.Sin(angle) + 2 * MathF.Sin(2 * angle), 2 * MathF.Cos(2 * angle) - MathF.Cos(angle), 0.78f * MathF.Sin(3 * angle));

    private static Vector3 Bronze(Vector2 point)
    {
        // Noise on a torus repeats in both directions.
        (float sinU, float cosU) = float.SinCosPi(2 * point.X);
        (float sinV, float cosV) = float.SinCosPi(2 * point.Y);
        var at = new Vector3((2.5f + cosV) * cosU, (2.5f + cosV) * sinU, sinV);
        int side = (int)(point.Y * Sides);
        float polish =
            float.Lerp(Profile[side % Profile.Length].Polish, Profile[(side + 1) % Profile.Length].Polish, point.Y * Sides - side);
        polish *= 0.88f + 0.16f * Noise.Cloudy(1.5f * at);
        return Vector3.Lerp(
            new Vector3(0.17f, 0.11f, 0.06f), new Vector3(0.76f, 0.57f, 0.29f), polish) * (1 + 0.015f * Noise.Smooth(9 * at));
    }
}
