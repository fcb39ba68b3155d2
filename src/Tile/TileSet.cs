using CaLang.Diagnostics;
using CaLang.Runtime;
using CaLang.Text;

namespace CaLang.Geometry.Tiling;

/// <summary>Texture tiles, and the states, heights and neighbours that each one suits.</summary>
public sealed class TileSet
{
    private readonly ILookup<string, Tile> byName;

    internal TileSet(string path, Tile[] tiles, Band[] bands, IReadOnlyList<string> sourceFiles) =>
        (Path, Tiles, Bands, SourceFiles, byName) = (path, tiles, bands, sourceFiles, tiles.ToLookup(tile => tile.Name));

    internal string Path { get; }

    /// <summary>Each tile, once for each turn that it may take.</summary>
    internal Tile[] Tiles { get; }

    /// <summary>From the lowest to the one that ends at 1; or none.</summary>
    internal Band[] Bands { get; }

    internal IReadOnlyList<string> SourceFiles { get; }

    /// <summary>Warnings, for each terrain whose tiles are chosen from the set.</summary>
    internal List<string> Slips { get; init; } = [];

    /// <summary>Every tile has edge colours, or none has.</summary>
    internal bool HasEdges => Tiles[0].Edges is not null;

    internal bool HasTurns => Array.Exists(Tiles, tile => tile.Turn != 0);

    /// <summary>Reads a <c>tiles.json</c> and the images that it names.</summary>
    /// <exception cref="InputException">A file cannot be read, or has a mistake.</exception>
    public static TileSet Read(string path) => Read(path, WorkContext.Default);

    /// <summary>The same, with a context that may confine reading, and hears of images from outside the set's folder.</summary>
    /// <inheritdoc cref="Read(string)" path="/exception"/>
    public static TileSet Read(string path, WorkContext context)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(context);
        return TileSetReader.Read(path, context);
    }

    /// <summary>The tile that a line of the table at <paramref name="table"/> names.</summary>
    internal Tile TileOf(QuadRow quad, string table)
    {
        IEnumerable<Tile> turns = byName[quad.Tile];
        return turns.FirstOrDefault(tile => tile.Turn == quad.Turn) ?? throw InputException.InFile(table, quad.Line,
            quad.Tile == "" ? "tile is missing."
            : turns.Any() ? $"'{quad.Tile}' cannot be turned by {quad.Turn}. Its 'turns' in {Path} allow only "
                + $"{string.Join(", ", turns.Select(tile => tile.Turn))}."
            : $"{Path} has no tile called {Characters.Quote(quad.Tile, TileSetReader.LongestName)}.{Advice(quad.Tile)}");
    }

    private string Advice(string name) => Tiles.Where(tile => tile.Family == name).MaxBy(tile => tile.Weight) is { } member
        ? $" That is a family, with tiles such as '{member.Name}'."
        : Spelling.Suggest(name, byName.Select(named => named.Key));
}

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
/// <param name="Edges">As they lie after the turn. Null unless it is a Wang tile.</param>
/// <param name="Picture">What it shows before it is turned. All turns of a tile share the one object.</param>
/// <param name="Turn">Degrees clockwise, seen from above.</param>
internal sealed record Tile(string Name, string Family, int? State, double Weight, TileEdges? Edges, TilePicture Picture, int Turn = 0)
{
    public const int QuarterTurn = 90;

    public static int[] Turns { get; } = [0, 90, 180, 270];
}

/// <summary>The chance of each family of tiles at the heights above <paramref name="From"/>, up to <paramref name="To"/>.</summary>
internal sealed record Band(double From, double To, IReadOnlyDictionary<string, double> Chances, int Line);
