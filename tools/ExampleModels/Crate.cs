using System.Numerics;

namespace ExampleModels;

/// <summary>A one-metre crate of planks, with a braced frame and riveted iron corners.</summary>
internal static class Crate
{
    private const int PlanksASide = 5;
    private const float Beam = 0.115f, Recess = 0.04f, Plate = 0.009f, Arm = 0.25f;

    // From the crate's centre to the middle of a beam.
    private const float Frame = 0.5f - Beam / 2;

    private static readonly Swatches Woods = new(1, 8), Irons = new(1, 1);
    private static readonly Matrix4x4 OntoFloor = Matrix4x4.CreateTranslation(0, 0.5f + 1.5f * Plate, 0);
    private static readonly Vector3[] Axes = [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ];

    public static ObjModel Build()
    {
        var model = new ObjModel("crate");
        model.UseMaterial("wood", Woods.Paint(320, 56, Wood));
        int count = 0;
        foreach (Block plank in Planks())
            plank.Moved(OntoFloor).AddTo(model, Woods[count++ * 2 % 5]);
        foreach (Block beam in Beams().Concat(Braces()))
            beam.Moved(OntoFloor).AddTo(model, Woods[5 + count++ % 3]);

        model.UseMaterial("iron", Irons.Paint(96, 96, (_, point) => Iron(point)));
        foreach (Block fitting in Corners().SelectMany(Fittings))
            fitting.Moved(OntoFloor).AddTo(model, Irons[0]);
        return model;
    }

    private static IEnumerable<Vector3> Corners() =>
        Enumerable.Range(0, 8).Select(corner => new Vector3((corner & 1) * 2 - 1, (corner & 2) - 1, (corner & 4) / 2 - 1));

    // The walls are slabs that reach right across, so the crate is solid.
    private static IEnumerable<Block> Planks()
    {
        const float Across = 1 - 2 * Recess, Width = (1 - 2 * Beam + 0.02f) / PlanksASide, Rounding = 0.012f;
        for (int plank = 0; plank < PlanksASide; plank++)
        {
            float middle = (plank - PlanksASide / 2) * Width, warp = 0.002f * (plank * 2 % PlanksASide - 2);
            yield return Block.At(new Vector3(0, middle, 0), new Vector3(Across + warp, Width + 0.004f, Across - warp), Rounding);
            foreach (int side in new[] { -1, 1 })
                yield return Block.At(
                    new Vector3(0, side * (0.4f + warp / 2), middle), new Vector3(0.86f, 0.2f - 2 * Recess, Width + 0.004f), Rounding);
        }
    }

    private static IEnumerable<Block> Beams() =>
        from corner in Corners()
        from axis in Axes
        where Vector3.Dot(corner, axis) > 0
        select Block.At((corner - axis) * Frame, new Vector3(Beam) + axis * (2 * Frame - Beam - 0.04f), 0.01f);

    private static IEnumerable<Block> Braces() => Enumerable.Range(0, 4).Select(side =>
        Block.At(new Vector3(0, 0, 0.462f), new Vector3(1.13f, 0.11f, 0.056f), 0.009f)
            .Moved(Matrix4x4.CreateRotationZ((side % 2 == 0 ? 1 : -1) * MathF.PI / 4) * Matrix4x4.CreateRotationY(side * MathF.PI / 2)));

    // A cap on the corner, and a sleeve round the end of each of its three beams with a rivet in either outer face.
    private static IEnumerable<Block> Fittings(Vector3 corner)
    {
        yield return Block.At(corner * Frame, new Vector3(Beam + 3 * Plate), 0.012f);
        foreach (Vector3 axis in Axes)
        {
            Vector3 size = new Vector3(Beam + 2 * Plate) + axis * (Arm - 2 * Beam - 2 * Plate);
            yield return Block.At(corner * (new Vector3(0.5f + Plate) - axis * Beam - size / 2), size, 0.008f);
            foreach (Vector3 outwards in Axes.Where(other => other != axis))
            {
                Vector3 seat = corner * (new Vector3(Frame) - axis * (Arm - Beam + 0.004f) + outwards * (Beam / 2 + Plate - 0.01f));
                yield return Block.At(seat, new Vector3(0.048f), 0.024f);
            }
        }
    }

    public static Vector3 Wood(int swatch, Vector2 point)
    {
        var at = new Vector3(point, 5 * swatch);
        Vector2 fromKnot =
            (point - new Vector2(0.5f + 0.35f * Noise.Hash(swatch, 1), 0.5f + 0.3f * Noise.Hash(swatch, 2))) * new Vector2(22, 6);
        float knot = 1 / (1 + fromKnot.LengthSquared());
        float rings = 5 * point.Y + 1.5f * Noise.Smooth(at * new Vector3(2.5f, 1.6f, 1)) + 2.2f * knot;
        float lateWood = MathF.Pow(rings - MathF.Floor(rings), 2.5f), fibres = Noise.Cloudy(at * new Vector3(4, 20, 1));
        Vector3 colour = Vector3.Lerp(new Vector3(0.73f, 0.55f, 0.35f), new Vector3(0.5f, 0.33f, 0.19f),
            0.15f + 0.5f * lateWood + 0.3f * fibres + 0.9f * knot * knot);
        float grime = 1 - Noise.Ramp(0, 0.13f, MathF.Min(point.Y, 1 - point.Y));
        return colour * ((swatch < PlanksASide ? 1 : 0.84f) + 0.07f * Noise.Hash(swatch, 4) - 0.2f * grime);
    }

    public static Vector3 Iron(Vector2 point) =>
        new Vector3(0.33f, 0.345f, 0.37f) * (1 + 0.2f * Noise.Cloudy(new Vector3(point * new Vector2(8, 5), 0)));
}
