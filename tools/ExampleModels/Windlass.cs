using System.Numerics;
using static ExampleModels.Outlines;

namespace ExampleModels;

/// <summary>The well's drum and crank, and the bucket on its rope.</summary>
internal static class Windlass
{
    private const int Sides = 14, Coils = 5;
    private const float Axle = 1.74f, Radius = 0.09f, Cord = 0.022f, Reach = 0.54f, Throw = 0.24f, BucketFoot = 1.12f;
    private const float PierFace = WellMasonry.PierCentre + WellMasonry.PierWidth / 2;

    // From y to x, with the crank hanging forwards.
    private static readonly Matrix4x4 OntoAxle =
        Matrix4x4.CreateRotationZ(-MathF.PI / 2) * Matrix4x4.CreateRotationX(-0.6f) * Matrix4x4.CreateTranslation(0, Axle, 0);

    private static readonly Matrix4x4 OntoRope =
        Matrix4x4.CreateRotationY(0.3f) * Matrix4x4.CreateTranslation(0, BucketFoot, Radius + 0.01f);

    public static Loft Drum() => Loft.Turned(Sides, Rim(Radius, -Reach, Reach, 0.015f)).Moved(OntoAxle);

    public static Loft Grip() => Loft.Turned(8, Rim(0.036f, PierFace + 0.12f, PierFace + 0.3f, 0.012f)).Moved(Throw, 0, 0).Moved(OntoAxle);

    public static Loft Bucket() =>
        Loft.Turned(Sides, new(0.115f, 0), new(0.155f, 0.25f), new(0.116f, 0.25f), new(0.08f, 0.04f)).Moved(OntoRope);

    public static List<Loft> Rope() =>
    [
        Loft.Turned(12,
        [
            .. Enumerable.Range(0, 2 * Coils + 1)
                .Select(ring => new Vector2(Radius + (ring % 2 == 0 ? 0.008f : 0.036f), (ring - Coils) * 0.032f)),
        ]).Moved(OntoAxle),
        Loft.Rod(6, Cord, new(0, 0.39f), new(0, Axle - BucketFoot)).Moved(OntoRope),
    ];

    public static List<Loft> Ironwork() =>
    [
        Loft.Rod(8, 0.026f,
        [
            new(0, -PierFace - 0.06f), new(0, PierFace + 0.03f), .. Arc(new(0.04f, PierFace + 0.06f), new(0.04f), 0.5f, 0.25f, 2),
            new(0.07f, PierFace + 0.1f), .. Arc(new(Throw - 0.04f, PierFace + 0.14f), new(0.04f), -0.25f, 0, 2),
        ]).Moved(OntoAxle),
        .. new[] { -1, 1 }.SelectMany(side => new[] { Band(Radius + 0.012f, side * (Reach - 0.08f)), Band(0.075f, side * PierFace) }),
        Hoop(0.035f), Hoop(0.17f),
        Loft.Rod(6, 0.02f, Arc(new(0, 0.22f), new(0.15f, 0.18f), 0, 0.5f, 8)).Moved(OntoRope),
    ];

    private static Loft Band(float radius, float along) =>
        Loft.Turned(Sides, new(radius, along - 0.03f), new(radius, along + 0.03f)).Moved(OntoAxle);

    // A closed ring, since a disc would stop up the bucket.
    private static Loft Hoop(float height)
    {
        float radius = 0.126f + 0.16f * height;
        Vector3[][] rings = Loft.Turned(Sides,
            new(radius, height), new(radius + 0.007f, height + 0.042f), new(radius - 0.02f, height + 0.042f), new(radius - 0.027f, height))
            .Rings;
        return new Loft([.. rings[1..^1], rings[1]]).Moved(OntoRope);
    }
}
