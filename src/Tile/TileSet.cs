namespace CaLang.Geometry.Tiling;

/// <summary>Texture tiles, and the states, heights and neighbours that each one suits.</summary>
public sealed class TileSet
{
    internal TileSet(string path, Tile[] tiles, Band[] bands, IReadOnlyList<string> sourceFiles) =>
        (Path, Tiles, Bands, SourceFiles) = (path, tiles, bands, sourceFiles);

    internal string Path { get; }

    internal Tile[] Tiles { get; }

    /// <summary>From the lowest to the one that ends at 1; or none.</summary>
    internal Band[] Bands { get; }

    internal IReadOnlyList<string> SourceFiles { get; }

    /// <summary>Every tile has edge colours, or none has.</summary>
    internal bool HasEdges => Tiles[0].Edges is not null;

    /// <summary>Reads a <c>tiles.json</c> and the images that it names.</summary>
    /// <exception cref="InputException">A file cannot be read, or has a mistake.</exception>
    public static TileSet Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return TileSetReader.Read(path);
    }
}

/// <summary>The colours of a Wang tile's edges. They are names: two edges match when theirs are the same.</summary>
internal sealed record TileEdges(string North, string East, string South, string West);

/// <summary>The part of an image that a tile shows, north up.</summary>
internal sealed record TilePicture(RgbaImage Image, int Left, int Top, int Width, int Height)
{
    /// <summary>Beyond the tile, its nearest pixel.</summary>
    public uint this[int x, int y] =>
        Image.Words[(Top + Math.Clamp(y, 0, Height - 1)) * Image.Width + Left + Math.Clamp(x, 0, Width - 1)];
}

/// <param name="Name">What a placement calls it.</param>
/// <param name="Family">What height bands call it and its like.</param>
/// <param name="State">The state of the cells that it may cover; null for all.</param>
/// <param name="Weight">Its chance against the others that fit.</param>
/// <param name="Edges">Null unless it is a Wang tile.</param>
/// <param name="Picture">What it shows.</param>
internal sealed record Tile(string Name, string Family, int? State, double Weight, TileEdges? Edges, TilePicture Picture);

/// <summary>The chance of each family of tiles at the heights above <paramref name="From"/>, up to <paramref name="To"/>.</summary>
internal sealed record Band(double From, double To, IReadOnlyDictionary<string, double> Chances, int Line);
