using System.Numerics;

namespace ExampleModels;

/// <summary>A round arch of sandstone blocks on two steps, in metres.</summary>
internal static class Arch
{
    private const float Step = 0.17f, Course = 0.3f, Pier = 0.56f, HalfSpan = 0.62f, Moulding = 0.15f;
    private const float Springing = 2 * Step + 3 * Course + 2 * Moulding + 0.06f;
    private const int ArchStones = 11;

    // Blocks sink into each other, so that the arch is one solid. The joints are wide, shallow grooves,
    // because a slanted groove narrower than a cell would be voxelised as a row of pits.
    private const float Overlap = 0.038f, Rounding = 0.042f;

    private static readonly Swatches Stones = new(3, 3);

    public static ObjModel Build()
    {
        var model = new ObjModel("arch");
        model.UseMaterial("stone", Stones.Paint(128, 128, Sandstone));
        int count = 0;
        foreach (Block block in Steps().Concat(PierAt(-1)).Concat(PierAt(1)).Concat(Ring()).Concat(Rubble()))
            (block with { Spacing = 0.24f, Wear = 0.011f }).AddTo(model, Stones[count++ * 4 + count / 9]);
        return model;
    }

    private static IEnumerable<Block> Steps() =>
    [
        .. Paving(0, [-1.62f, -0.8f, 0.1f, 0.85f, 1.62f], -0.92f, 0),
        .. Paving(0, [-1.62f, -0.95f, -0.2f, 0.7f, 1.62f], 0, 0.92f),
        .. Paving(Step, [-1.38f, -0.52f, 0.02f, 0.55f, 1.38f], -0.55f, 0.55f),
    ];

    private static IEnumerable<Block> Paving(float floor, float[] joints, float back, float front) =>
        joints.Zip(joints.Skip(1), (left, right) =>
            Laid(new Vector3((left + right) / 2, floor, (back + front) / 2), new Vector3(right - left, Step, front - back)));

    private static IEnumerable<Block> PierAt(int side)
    {
        var foot = new Vector3(side * (HalfSpan + Pier / 2), 2 * Step, 0);
        yield return Laid(foot, new Vector3(Pier + 0.14f, Moulding + 0.06f, Pier + 0.14f));
        foot.Y += Moulding + 0.06f;
        for (int course = 0; course < 3; course++, foot.Y += Course)
        {
            // Each course is two blocks, and crosses the joint of the one below.
            Vector3 across = (course % 2 == 0 == side > 0 ? Vector3.UnitX : Vector3.UnitZ) * Pier;
            float share = 0.5f + 0.14f * Noise.Hash(course, side);
            yield return Laid(foot - across * (1 - share) / 2, new Vector3(Pier, Course, Pier) - across * (1 - share));
            yield return Laid(foot + across * share / 2, new Vector3(Pier, Course, Pier) - across * share);
        }

        yield return Laid(foot, new Vector3(Pier + 0.16f, Moulding, Pier + 0.16f));
    }

    private static IEnumerable<Block> Ring() => Enumerable.Range(0, ArchStones).Select(stone =>
    {
        bool isKeystone = stone == ArchStones / 2;
        float inner = HalfSpan - (isKeystone ? 0.05f : 0), outer = HalfSpan + (isKeystone ? 0.68f : stone % 2 == 0 ? 0.54f : 0.46f);
        float middle = (inner + outer) / 2, depth = Pier + (isKeystone ? 0.14f : 0.02f);
        float width = middle * MathF.PI / ArchStones, overlap = isKeystone ? 2 * Overlap : Overlap;
        return new Block(new Vector3(outer - inner, width + overlap, depth), Rounding, point =>
        {
            // The stone tapers, but its overlap and its rounded edges do not.
            float flat = (width + overlap) / 2 - Rounding, within = Math.Clamp(point.Y, -flat, flat), radius = middle + point.X;
            float along = point.Y + within / flat * width / 2 * (radius / middle - 1);
            (float sin, float cos) = MathF.SinCos((stone + 0.5f) * MathF.PI / ArchStones + along / radius);
            return new Vector3(radius * cos, Springing + radius * sin, point.Z);
        });
    });

    private static IEnumerable<Block> Rubble() =>
    [
        Fallen(new Vector3(-1.2f, Step, 0.74f), new Vector3(0.34f, 0.2f, 0.22f), 0.25f),
        Fallen(new Vector3(-0.88f, Step, 0.77f), new Vector3(0.15f, 0.1f, 0.13f), -0.6f),
        Fallen(new Vector3(1.36f, Step, 0.72f), new Vector3(0.22f, 0.14f, 0.17f), -0.4f),
    ];

    private static Block Fallen(Vector3 foot, Vector3 size, float turn) =>
        Laid(Vector3.Zero, size).Moved(Matrix4x4.CreateRotationY(turn) * Matrix4x4.CreateTranslation(foot));

    private static Block Laid(Vector3 foot, Vector3 size)
    {
        var slip = new Vector3(Noise.Smooth(31 * foot), 0, Noise.Smooth(47 * foot));
        return Block.At(foot + new Vector3(0, size.Y / 2, 0) + 0.007f * slip, size + new Vector3(Overlap), Rounding);
    }

    private static Vector3 Sandstone(int swatch, Vector2 point)
    {
        var at = new Vector3(point, 7 * swatch);
        Vector3 colour = Vector3.Lerp(
            new Vector3(0.63f, 0.61f, 0.57f), new Vector3(0.74f, 0.65f, 0.52f), swatch * 4 % 9 / 8f + 0.45f * Noise.Cloudy(2.5f * at));
        float beds = Noise.Cloudy(at * new Vector3(1.2f, 9, 1)), grain = Noise.Smooth(55 * at);
        float pits = Noise.Ramp(0.5f, 0.8f, Noise.Cloudy(17 * at));
        Vector2 fromEdge = Vector2.Min(point, Vector2.One - point);
        float grime = 1 - Noise.Ramp(0, 0.17f + 0.08f * Noise.Smooth(6 * at), MathF.Min(fromEdge.X, fromEdge.Y));
        float shade = 1 + 0.07f * Noise.Hash(swatch) + 0.09f * Noise.Cloudy(5 * at);
        return colour * (shade + 0.05f * beds + 0.04f * grain - 0.22f * pits - 0.3f * grime);
    }
}
