using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Loads a texture that may be a set of UDIM tiles, one for each whole square of UVs. They become one image.</summary>
internal static class UdimTiles
{
    /// <summary>For a scene that has a map of several <see cref="TextureMap.Tiles"/>.</summary>
    public const string Loss = "the UDIM tiles, which become one image";

    // UVs that repeat a texture cross from square to square, and those laid out on tiles seldom do.
    private const float LeastOnOneTile = 0.9f;

    // With no UVs to go by, tiles are looked for up to 1100.
    private const int MostSought = 100;

    // Maps that name the same tiles share their image, as those that name one file do.
    private static readonly ConditionalWeakTable<ModelFile, Dictionary<string, TextureImage>> Sheets = [];

    /// <summary>The map for any name of an image, or null and a warning. A transform of the caller's comes before the map's own.</summary>
    /// <param name="file">The model.</param>
    /// <param name="slot">Where the map goes.</param>
    /// <param name="name">A plain name, or a pattern that <see cref="UdimName"/> knows.</param>
    /// <param name="namedIn">The file that names it, if that is not the model.</param>
    /// <param name="corners">
    /// The UVs, with v down, of each corner of the triangles that show it; read only for tiles. Without them every tile that can be
    /// found is taken, and a name with 1001 in it stands for tiles whenever there are others.
    /// </param>
    public static TextureMap? MapOf(ModelFile file, Slot slot, string name, string? namedIn = null, IEnumerable<Vector2>? corners = null)
    {
        namedIn ??= file.Path;
        if (UdimName.Of(name) is { } pattern)
        {
            bool Exists(UdimTile tile) => file.Find(pattern.For(tile), namedIn) is not null;
            Vector2[] uvs = [.. corners ?? []];
            (UdimTile[] tiles, bool areApart) = uvs.Length > 0 ? TilesUnder(uvs) : (AllTiles(Exists), true);
            if (pattern.HasToken ? tiles.Length > 0 : areApart && tiles.Any(tile => tile != default && Exists(tile)))
                return Join(file, slot, pattern, namedIn, tiles);
        }

        return file.Image(name, namedIn) is { } image ? new TextureMap(slot, image) : null;
    }

    /// <summary>In order, and whether the triangles keep to one each.</summary>
    private static (UdimTile[] Tiles, bool AreApart) TilesUnder(Vector2[] corners)
    {
        var tiles = new HashSet<UdimTile>();
        int apart = 0;
        foreach (Vector2[] triangle in corners.Chunk(3))
        {
            // A corner on a tile's edge, or a hair past it, belongs with the rest of its triangle.
            Vector2 centre = (triangle[0] + triangle[1] + triangle[2]) / 3;
            UdimTile[] under = Array.ConvertAll(triangle, corner => UdimTile.At(corner + (centre - corner) / 32));
            apart += under[0].IsValid && under[0] == under[1] && under[0] == under[2] ? 1 : 0;
            tiles.UnionWith(under);
        }

        return ([.. tiles.Where(tile => tile.IsValid).OrderBy(tile => tile.Number)], 3 * apart >= LeastOnOneTile * corners.Length);
    }

    private static UdimTile[] AllTiles(Func<UdimTile, bool> exists) =>
        [.. Enumerable.Range(0, MostSought).Select(at => new UdimTile(at % UdimTile.Columns, at / UdimTile.Columns)).Where(exists)];

    private static TextureMap? Join(ModelFile file, Slot slot, UdimName pattern, string namedIn, UdimTile[] tiles)
    {
        // Every slot gets the same layout whichever tiles it lacks, so that maps can be packed together.
        (int left, int top) = (tiles.Min(tile => tile.U), tiles.Max(tile => tile.V));
        (int columns, int rows) = (tiles.Max(tile => tile.U) - left + 1, top - tiles.Min(tile => tile.V) + 1);
        var images = new TextureImage?[rows, columns];
        foreach (UdimTile tile in tiles)
            images[top - tile.V, tile.U - left] = file.Image(pattern.For(tile), namedIn);
        if (!images.OfType<TextureImage>().Any())
            return null;

        Dictionary<string, TextureImage> sheets = Sheets.GetOrCreateValue(file);
        string key = string.Join('\n', tiles.Select(pattern.For).Append(namedIn));
        sheets.TryAdd(key, images.Length == 1 ? images[0, 0]!
            : new TextureImage(() => UdimSheet.Join(images, slot, file.Warn)) { Name = pattern.Stem });
        var count = new Vector2(columns, rows);
        return new TextureMap(slot, sheets[key])
        {
            Transform = new UvTransform(Vector2.One / count, 0, new Vector2(-left, top) / count),
            Tiles = (columns, rows),
        };
    }
}
