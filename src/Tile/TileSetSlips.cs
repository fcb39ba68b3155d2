using CaLang.Diagnostics;
using CaLang.Text;

namespace CaLang.Geometry.Tiling;

/// <summary>Finds the names in a tile set that are probably mistyped. Any text is valid, so the map would just be different.</summary>
internal static class TileSetSlips
{
    private const int Most = 10;

    /// <param name="tiles">In all their turns.</param>
    /// <param name="bands">The set's.</param>
    /// <param name="mirrors">Each lopsided colour with its reverse.</param>
    public static IEnumerable<(Tile Tile, string Message)> Find(Tile[] tiles, Band[] bands, Dictionary<string, string> mirrors) =>
        InEdges(tiles, mirrors).Concat(InFamilies(tiles, bands)).Take(Most);

    private static IEnumerable<(Tile, string)> InEdges(Tile[] tiles, Dictionary<string, string> mirrors)
    {
        ILookup<string, (Tile Tile, Side Side)> uses = tiles.Where(tile => tile.Edges is not null)
            .SelectMany(_ => TileEdges.Sides, (tile, side) => (tile, side)).ToLookup(use => use.tile.Edges![use.side]);
        ILookup<string, string> spellings =
            uses.OrderByDescending(colour => colour.Count()).ToLookup(colour => Plain(colour.Key), colour => colour.Key);
        foreach (IGrouping<string, (Tile Tile, Side Side)> colour in uses)
        {
            (string shown, string usual) = (Characters.Quote(colour.Key), spellings[Plain(colour.Key)].First());
            HashSet<Side> sides = [.. colour.Select(use => use.Side)];
            if (usual != colour.Key && mirrors.GetValueOrDefault(usual) != colour.Key)
            {
                Tile tile = colour.First().Tile;
                yield return (tile, $"the edge {shown} of '{tile.Name}' matches nothing that is spelt {Characters.Quote(usual)}. "
                    + "Spaces and capitals count.");
            }
            else if (colour.FirstOrDefault(use => !sides.Contains(TileEdges.Opposite(use.Side))) is ({ } tile, var side))
            {
                string opposite = TileEdges.Opposite(side).ToString().ToLowerInvariant();
                yield return (tile, $"the edge {shown} of '{tile.Name}' matches nothing: no tile has it to the {opposite}."
                    + Spelling.Suggest(colour.Key, uses.Select(each => each.Key)));
            }
        }
    }

    private static IEnumerable<(Tile, string)> InFamilies(Tile[] tiles, Band[] bands)
    {
        HashSet<string> drawn = [.. bands.SelectMany(band => band.Chances.Keys)];

        // A tile with no family may be left out of the bands on purpose, for pins.
        return tiles.Where(tile => bands.Length > 0 && tile.Weight > 0 && tile.Family != tile.Name && !drawn.Contains(tile.Family))
            .DistinctBy(tile => tile.Family)
            .Select(tile => (tile, $"no band names the family {Characters.Quote(tile.Family)} of '{tile.Name}', so bands never draw it."
                + Spelling.Suggest(tile.Family, drawn)));
    }

    private static string Plain(string name) =>
        string.Concat(name.EnumerateRunes().Where(letter => !Characters.IsBlank(letter))).ToUpperInvariant();
}
