using System.Numerics;

namespace ExampleModels;

/// <summary>A newly built village well of limestone under a slate roof, in metres.</summary>
internal static class Well
{
    // The swatches after the last stone and the last wood are mortar and rope.
    private const int Mortar = 8, Rope = 7;

    private static readonly Swatches Stones = new(3, 3), Woods = new(1, 8), Slates = new(3, 2), Irons = new(1, 1);

    public static ObjModel Build()
    {
        var model = new ObjModel("well");
        model.UseMaterial("stone", Stones.Paint(64, 64, Limestone));
        Add(WellMasonry.Stones(), index => Stones[Pick(index, Mortar)]);
        Add(WellMasonry.PierCores(), _ => Stones[Mortar]);
        Turn(WellMasonry.RoundCores(), Stones[Mortar]);

        model.UseMaterial("wood", Woods.Paint(160, 32, Oak), new Finish(0.75f));
        Add(WellRoof.Timbers(), index => Woods[5 + index % 2]);
        Turn([Windlass.Drum(), Windlass.Grip()], Woods[0]);
        Turn([Windlass.Bucket()], Woods[1]);
        Turn(Windlass.Rope(), Woods[Rope]);

        model.UseMaterial("slate", Slates.Paint(48, 48, Slate), new Finish(0.65f));
        Add(WellRoof.Slates(), index => Slates[Pick(index, 6)]);

        model.UseMaterial("iron", Irons.Paint(32, 32, (_, point) => Crate.Iron(point)), new Finish(0.5f, 1));
        Turn(Windlass.Ironwork(), Irons[0]);
        return model;

        void Add(IEnumerable<Block> blocks, Func<int, Swatch> swatchOf)
        {
            foreach ((int index, Block block) in blocks.Index())
                (block with { IsChamfered = true }).AddTo(model, swatchOf(index));
        }

        void Turn(List<Loft> parts, Swatch swatch) => parts.ForEach(part => part.AddTo(model, swatch));
    }

    private static int Pick(int index, int choices) => (int)(1000 * MathF.Abs(Noise.Hash(index, choices))) % choices;

    private static Vector3 Limestone(int swatch, Vector2 point)
    {
        var at = new Vector3(point, 7 * swatch);
        if (swatch == Mortar)
            return new Vector3(0.5f, 0.45f, 0.38f);
        Vector3 colour = Vector3.Lerp(
            new Vector3(0.74f, 0.7f, 0.62f), new Vector3(0.76f, 0.67f, 0.53f), swatch / 7f + 0.25f * Noise.Cloudy(2 * at));
        return colour * (1 + 0.07f * Noise.Hash(swatch, 3) + 0.04f * Noise.Cloudy(4 * at) + 0.015f * Noise.Smooth(24 * at));
    }

    private static Vector3 Oak(int swatch, Vector2 point) => swatch == Rope ? new Vector3(0.82f, 0.72f, 0.52f) : Crate.Wood(swatch, point);

    private static Vector3 Slate(int swatch, Vector2 point) =>
        Vector3.Lerp(new Vector3(0.27f, 0.32f, 0.39f), new Vector3(0.36f, 0.42f, 0.48f), swatch / 5f)
        * (1 + 0.07f * Noise.Cloudy(new Vector3(point * new Vector2(2, 5), 7 * swatch)));
}
