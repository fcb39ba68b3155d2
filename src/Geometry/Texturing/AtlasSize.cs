using CaLang.Runtime;

namespace CaLang.Geometry.Texturing;

/// <summary>Chooses a texture for some charts. Sizes go by their power of two in texels: square if it is even, and else 2:1.</summary>
internal static class AtlasSize
{
    private const int Power64 = 12, Power128 = 14, Power2048 = 22, Power4096 = 24;

    // A density this close to the one asked for will do.
    private const float NearEnough = 0.92f;

    /// <summary>About two texels to a cell up to 2048, and 4096 only when 2048 would lose much.</summary>
    public static AtlasLayout? ToSuit(Chart[] charts, bool cubes, WorkContext context)
    {
        ChartTotals totals = ChartTotals.Of(charts);
        int wanted = PowerFor(6.0 * totals.Area + 200.0 * totals.Count), needed = PowerFor(totals.Area + 32.0 * totals.Count);
        int power = needed > Power2048 ? Power4096 : Math.Clamp(wanted, Power128, Power2048);
        AtlasLayout? layout = Pack(charts, power, cubes, context);

        // Rounding down to a whole scale may leave room to spare, which half the texture would not.
        if (!cubes || layout is null || layout.Fill > 0.4f)
            return layout;
        return Pack(charts, power - 1, cubes, context, leastScale: layout.Scale) ?? layout;
    }

    /// <summary>The smallest, up to 4096, that gives about so many texels to a cell.</summary>
    public static AtlasLayout? ForDensity(Chart[] charts, bool cubes, float texelsPerCell, WorkContext context)
    {
        float area = ChartTotals.Of(charts).Area, least = texelsPerCell * NearEnough;
        for (int power = Math.Max(PowerFor(area * least * least), Power64); power < Power4096; power++)
        {
            if (Pack(charts, power, cubes, context, least) is { } layout)
                return layout;
        }

        return Pack(charts, Power4096, cubes, context);
    }

    private static int PowerFor(double texels) => (int)Math.Ceiling(Math.Log2(Math.Clamp(texels, 1, int.MaxValue)));

    private static AtlasLayout? Pack(Chart[] charts, int power, bool cubes, WorkContext context, float leastScale = 0) =>
        AtlasPacker.Pack(charts, 1 << ((power + 1) / 2), 1 << (power / 2), wholeScale: cubes, context, leastScale);
}
