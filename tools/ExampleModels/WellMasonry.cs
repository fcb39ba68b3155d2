using System.Numerics;

namespace ExampleModels;

/// <summary>The well's stonework: two eight-sided steps, a round wall with a coping, and a pier on either side.</summary>
internal static class WellMasonry
{
    public const float PierCentre = 0.8f, PierWidth = 0.4f, PierDepth = 0.56f;

    public const float PierTop = Floor + PierCourses * Course + Capital;

    private const int WallCourses = 3, PierCourses = 8;
    private const float Step = 0.13f, Floor = 2 * Step, Course = 0.228f, Coping = 0.15f, Capital = 0.13f;

    // From the axis to the faces of the wall and of the steps.
    private const float Inner = 0.58f, Outer = 0.88f, UpperStep = 1.12f, LowerStep = 1.32f;

    // Mortar fills the walls to just behind their faces, so a joint is a groove with a flat bed and no gap runs through.
    private const float Bevel = 0.029f, Overlap = 0.004f, Recess = 0.02f;

    public static IEnumerable<Block> Stones() =>
    [
        .. Paving(0, LowerStep), .. Paving(Step, UpperStep),
        .. Enumerable.Range(0, WallCourses).SelectMany(course => Ring(course, Inner, Outer, Course)),
        .. Ring(WallCourses, Inner - 0.05f, Outer + 0.07f, Coping),
        .. Pier(-1), .. Pier(1),
    ];

    public static IEnumerable<Block> PierCores() => new[] { -PierCentre, PierCentre }.Select(x => Block.At(
        new Vector3(x, (PierTop + Step) / 2, 0), new Vector3(PierWidth, PierTop - Step, PierDepth) - new Vector3(2 * Recess), 0.02f));

    public static List<Loft> RoundCores()
    {
        const float Top = Floor + WallCourses * Course + Coping - Recess, Bed = LowerStep - 2 * Recess, UpperBed = UpperStep - 2 * Recess;
        Vector2[] octagon = [.. Enumerable.Range(0, 8).Select(side => Outlines.Direction((side + 0.5f) / 8) / float.CosPi(0.125f))];
        return
        [
            Loft.Turned(octagon, new(Bed, 0.005f), new(Bed, Step - Recess), new(UpperBed, Step - Recess), new(UpperBed, Floor - Recess)),
            Loft.Turned(32,
                new(Outer - Recess, Step), new(Outer - Recess, Top), new(Inner + Recess, Top), new(Inner + Recess, Floor + 0.01f)),
        ];
    }

    // One slab to a side, mitred at both ends.
    private static IEnumerable<Block> Paving(float floor, float reach) => Enumerable.Range(0, 8).Select(side =>
    {
        const float Depth = 0.42f;
        float mitre = float.TanPi(0.125f), rise = 0.004f * Noise.Hash(side, (int)(10 * reach));
        var size = new Vector3(2 * mitre * reach + Overlap, Step + Overlap + rise, Depth);
        return new Block(size, Bevel, point =>
        {
            float outwards = reach - Depth / 2 + point.Z;
            return new Vector3(point.X * outwards / reach, floor + size.Y / 2 + point.Y, outwards);
        }).Moved(Matrix4x4.CreateRotationY(side * MathF.PI / 4));
    });

    // A course runs from pier to pier, in front and behind. Every other one starts with half a stone, to break the joints.
    private static IEnumerable<Block> Ring(int course, float inner, float outer, float height)
    {
        const float Start = 0.22f, Sweep = MathF.PI - 2 * Start;
        float[] joints = course % 2 == 1 ? [0, 0.2f, 0.4f, 0.6f, 0.8f, 1] : [0, 0.13f, 0.31f, 0.5f, 0.69f, 0.87f, 1];
        for (int half = 0; half < 2; half++)
        {
            for (int stone = 0; stone < joints.Length - 1; stone++)
            {
                float from = Joint(stone), to = Joint(stone + 1), proud = 0.012f * MathF.Abs(Noise.Hash(stone, course, half + 5));
                var size = new Vector3((to - from) * outer + Overlap, height + Overlap, outer - inner + proud);
                yield return Dressed(new Block(size, Bevel, point =>
                {
                    (float sin, float cos) = MathF.SinCos((from + to) / 2 - point.X / outer);
                    float radius = inner + size.Z / 2 + point.Z;
                    return new Vector3(radius * cos, Floor + course * Course + height / 2 + point.Y, radius * sin);
                })) with
                { Spacing = 0.29f };
            }

            float Joint(int index) => half * MathF.PI + Start + Sweep * (joints[index] + 0.018f * Noise.Hash(index, course, half));
        }
    }

    private static IEnumerable<Block> Pier(int side)
    {
        var foot = new Vector3(side * PierCentre, Floor, 0);
        var size = new Vector3(PierWidth, Course, PierDepth);
        yield return Laid(foot, size + new Vector3(0.08f, 0, 0.08f));
        for (int course = 1; course < PierCourses; course++)
        {
            foot.Y += Course;

            // A ledge carries the coping round the pier.
            if (course == WallCourses)
            {
                yield return Laid(foot, size + new Vector3(0.08f, 0, 0.08f));
                continue;
            }

            // Two stones, long and short by turns.
            Vector3 across = PierDepth * Vector3.UnitZ;
            float share = 0.5f + (course % 2 == 0 ? 0.14f : -0.14f) + 0.04f * Noise.Hash(course, side);
            yield return Laid(foot - across * (1 - share) / 2, size - across * (1 - share));
            yield return Laid(foot + across * share / 2, size - across * share);
        }

        yield return Laid(foot with { Y = PierTop - Capital }, new Vector3(PierWidth + 0.11f, Capital, PierDepth + 0.11f));
    }

    private static Block Laid(Vector3 foot, Vector3 size)
    {
        float proud = 0.02f * MathF.Abs(Noise.Smooth(31 * foot));
        return Dressed(Block.At(foot + new Vector3(0, size.Y / 2, 0), size + new Vector3(proud + Overlap, Overlap, Overlap), Bevel));
    }

    // No two stones are quite square, or bevelled alike.
    private static Block Dressed(Block stone)
    {
        Vector3 seed = 13 * stone.Place(Vector3.Zero);
        return stone with
        {
            Rounding = Bevel + 0.004f * Noise.Smooth(seed),
            Place = point => stone.Place(point + 0.008f * new Vector3(Drift(point, 0), Drift(point, 9), Drift(point, 17))),
        };

        float Drift(Vector3 point, float offset) => Noise.Smooth(seed + 4 * point + new Vector3(offset));
    }
}
