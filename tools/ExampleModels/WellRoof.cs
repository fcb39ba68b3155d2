using System.Numerics;
using static ExampleModels.WellMasonry;

namespace ExampleModels;

/// <summary>The well's roof: a truss on each pier, boards, and overlapping slates. The ridge runs along x.</summary>
internal static class WellRoof
{
    private const int Rows = 4, SlatesARow = 6;
    private const float Pitch = 0.72f, Slope = 0.96f, Length = 2.2f, Beam = 0.12f, Bevel = 0.012f, Ridge = PierTop + 0.69f;

    public static IEnumerable<Block> Timbers()
    {
        yield return Box(new(0, Ridge - 0.13f, 0), new(Length + 0.16f, 0.14f, Beam));
        foreach (int side in new[] { -1, 1 })
        {
            float x = side * (PierCentre + 0.12f);
            yield return Box(new(x, PierTop + Beam / 2 - 0.005f, 0), new(Beam + 0.02f, Beam, 1.24f));
            yield return Box(new(x, (PierTop + Ridge) / 2 - 0.04f, 0), new(Beam - 0.01f, Ridge - PierTop - 0.12f, Beam - 0.01f));
            yield return Box(new(0, PierTop + 0.125f, side * 0.5f), new(Length + 0.06f, 0.1f, 0.1f));
            yield return Box(new(0, -0.02f, Slope / 2 - 0.02f), new(Length - 0.06f, 0.05f, Slope - 0.04f)).Moved(OntoSlope(side));
            foreach (int end in new[] { -1, 1 })
            {
                // One barge board is set back from the other, so that their faces do not coincide at the apex.
                yield return Box(new(end * (Length / 2 + 0.003f * side), 0.02f, Slope / 2 - 0.02f), new(0.08f, 0.16f, Slope + 0.12f))
                    .Moved(OntoSlope(side));
            }
        }
    }

    public static IEnumerable<Block> Slates() => [.. Slating(-1), .. Slating(1), .. RidgeTiles()];

    // Each slate rides up on the row below, and reaches down to the boards so that nothing is hollow.
    private static IEnumerable<Block> Slating(int side)
    {
        const float Gauge = Slope / Rows, Width = (Length - 0.06f) / SlatesARow;
        for (int row = 0; row < Rows; row++)
        {
            for (int slate = 0; slate < SlatesARow + row % 2; slate++)
            {
                float left = Joint(slate), right = Joint(slate + 1), slip = Noise.Hash(slate, row, side);
                yield return Box(Vector3.Zero, new(right - left + 0.002f, 0.06f, Gauge + 0.07f)).Moved(
                    Matrix4x4.CreateFromYawPitchRoll(0.025f * Noise.Hash(slate, row, 3 * side), -0.16f + 0.02f * slip, 0)
                    * Matrix4x4.CreateTranslation((left + right) / 2, 0.008f, (row + 0.5f) * Gauge + 0.016f * slip) * OntoSlope(side));
            }

            float Joint(int index) =>
                Width * (Math.Clamp(index - row % 2 / 2f + 0.08f * Noise.Hash(index, row, 7), 0, SlatesARow) - SlatesARow / 2f);
        }
    }

    private static IEnumerable<Block> RidgeTiles() => Enumerable.Range(-2, 5).Select(tile =>
        Block.At(Vector3.Zero, new((Length - 0.06f) / 5 + 0.02f, 0.17f, 0.17f), 0.024f).Moved(
            Matrix4x4.CreateRotationX(MathF.PI / 4) * Matrix4x4.CreateRotationZ(0.03f)
            * Matrix4x4.CreateTranslation(tile * (Length - 0.06f) / 5, Ridge + 0.01f, 0)));

    // From the plane of the boards, where z runs down from the ridge.
    private static Matrix4x4 OntoSlope(int side) =>
        Matrix4x4.CreateRotationX(Pitch) * Matrix4x4.CreateRotationY(side > 0 ? 0 : MathF.PI) * Matrix4x4.CreateTranslation(0, Ridge, 0);

    private static Block Box(Vector3 centre, Vector3 size) => Block.At(centre, size, Bevel);
}
