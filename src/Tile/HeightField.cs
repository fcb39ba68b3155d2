namespace CaLang.Geometry.Tiling;

/// <summary>A height map under a grid of quads. Heights run from 0 for black to 1 for white, bilinearly between pixel centres.</summary>
internal sealed record HeightField(GreyImage Map, int Columns, int Rows)
{
    private const int MostTilesUnasked = 512;

    /// <summary>A side that is not given keeps the quads square. With neither, there is a quad for each pixel, within reason.</summary>
    public static HeightField Over(GreyImage map, int? columns, int? rows)
    {
        double scale = (double?)columns / map.Width ?? (double?)rows / map.Height
            ?? Math.Min(1, (double)MostTilesUnasked / Math.Max(map.Width, map.Height));
        return new HeightField(map, columns ?? Scaled(map.Width), rows ?? Scaled(map.Height));

        int Scaled(int pixels) => (int)Math.Clamp(Math.Round(pixels * scale), 1, Limits.TerrainTiles);
    }

    /// <summary>The height of a quad's north-west corner.</summary>
    public double Corner(int column, int row)
    {
        (int west, int east, double eastwards) = Between(column, Columns, Map.Width);
        (int north, int south, double southwards) = Between(row, Rows, Map.Height);
        double upper = Along(north);
        return (upper + (Along(south) - upper) * southwards) / ushort.MaxValue;

        double Along(int y) =>
            Map.Levels[y * Map.Width + west] + (Map.Levels[y * Map.Width + east] - Map.Levels[y * Map.Width + west]) * eastwards;
    }

    /// <summary>The height of a quad's middle.</summary>
    public double Middle(int column, int row) =>
        (Corner(column, row) + Corner(column + 1, row) + Corner(column, row + 1) + Corner(column + 1, row + 1)) / 4;

    private static (int Before, int After, double Share) Between(int line, int quads, int pixels)
    {
        double at = Math.Clamp((double)line * pixels / quads - 0.5, 0, pixels - 1);
        return ((int)at, Math.Min((int)at + 1, pixels - 1), at - (int)at);
    }
}
