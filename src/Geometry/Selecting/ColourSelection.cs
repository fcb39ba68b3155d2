using System.Runtime.InteropServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Selecting;

/// <summary>Adds to a volume's selected region the cells near the surface that have a colour, and the off cells over them.</summary>
internal static class ColourSelection
{
    private const int MostListed = 6;

    // The top four bits of each channel.
    private const uint Coarse = 0b1111000000_1111000000_1111000000;

    public static void Mark(Volume volume, ColourMatch match, WorkContext context)
    {
        var chosen = new BitChannel(volume.Grid);
        List<int> tiles = PaintedTiles(volume);
        context.For(tiles.Count, job =>
        {
            int tile = tiles[job];
            ReadOnlySpan<uint> colours = volume.Colours.Read(tile);
            for (int cell = 0; cell < colours.Length; cell++)
            {
                if (IsPainted(volume, tile, cell) && match.Accepts(colours[cell]))
                    chosen.Set(tile, cell, true);
            }
        });
        NearestCells.MarkAround(chosen, volume, context);
    }

    /// <summary>What can be selected, for a user whose colour missed. Each comes with the share of the surface that it adds.</summary>
    public static string DescribeColours(Volume volume)
    {
        List<(uint Colour, int Count)> left = CountSurface(volume);
        double all = left.Sum(each => each.Count);
        var listed = new List<string>();
        while (left.Count > 0 && listed.Count < MostListed)
        {
            // A texture spreads one paint over many values, so first find where they crowd.
            uint commonest = left.GroupBy(each => each.Colour & Coarse).MaxBy(near => near.Sum(each => each.Count))!
                .MaxBy(each => each.Count).Colour;
            var match = new ColourMatch(PackedColour.Unpack(commonest));
            double share = 100 * left.Where(each => match.Accepts(each.Colour)).Sum(each => each.Count) / all;
            left.RemoveAll(each => match.Accepts(each.Colour));
            listed.Add($"#{Hex(commonest, 0)}{Hex(commonest, 1)}{Hex(commonest, 2)} "
                + (share < 1 ? "(under 1%)" : FormattableString.Invariant($"({share:0}%)")));
        }

        return listed.Count == 0 ? "The model has no cells." : $"The model's commonest colours are {string.Join(", ", listed)}.";

        static string Hex(uint colour, int channel) =>
            Convert.ToHexStringLower([(byte)MathF.Round(PackedColour.Channel(colour, channel) * 255)]);
    }

    private static List<(uint Colour, int Count)> CountSurface(Volume volume)
    {
        Int3[] faces = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];
        var counts = new Dictionary<uint, int>();
        foreach (int tile in PaintedTiles(volume))
        {
            Int3 corner = volume.Grid.CornerOf(tile);
            for (int cell = 0; cell < TileGrid.Cells; cell++)
            {
                if (IsPainted(volume, tile, cell) && IsExposed(corner + TileGrid.OffsetOf(cell)))
                    CollectionsMarshal.GetValueRefOrAddDefault(counts, volume.Colours.Read(tile)[cell], out _)++;
            }
        }

        return [.. counts.Select(each => (each.Key, each.Value)).Order()];

        bool IsExposed(Int3 cell) => Array.Exists(faces, face => !volume.On[cell + face]);
    }

    private static List<int> PaintedTiles(Volume volume) =>
        volume.On.UsedTiles().FindAll(tile => !volume.Distances.IsUniform(tile) || !IsDeep(volume, tile, 0));

    private static bool IsPainted(Volume volume, int tile, int cell) => volume.On.Get(tile, cell) && !IsDeep(volume, tile, cell);

    // Deep in a mesh, cells have its mean colour, which nobody painted.
    private static bool IsDeep(Volume volume, int tile, int cell) => volume.Distances.Read(tile)[cell] <= -PackedDistance.Far;
}
