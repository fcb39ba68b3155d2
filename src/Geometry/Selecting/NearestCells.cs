using System.Numerics;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Selecting;

/// <summary>
/// Selects some on cells, and the off cells within the band whose nearest on cell is one of them. It is a distance transform of
/// each tile with its surroundings, an axis at a time, on keys that are twice the squared distance, plus 1 if the cell is not chosen.
/// </summary>
internal sealed class NearestCells(BitChannel chosen, Volume volume)
{
    private const int Reach = PackedDistance.Band, Side = TileGrid.Side + 2 * Reach, Cells = Side * Side * Side;

    // Out of reach, with room in a byte for one more step.
    private const byte Far = 2 * Reach * Reach + 2;

    // Steps and whole vectors run past both ends, but only into cells that the tile never reads.
    private const int Padding = Reach * Side * Side + 64;

    private byte[] keys = new byte[Cells + 2 * Padding], spare = new byte[Cells + 2 * Padding];

    public static void MarkAround(BitChannel chosen, Volume volume, WorkContext context)
    {
        TileGrid grid = volume.Grid;
        Int3[] around =
            [.. Enumerable.Range(0, 27).Select(index => new Int3(index % 3 - 1, index / 3 % 3 - 1, index / 9 - 1) * TileGrid.Side)];
        int[] tiles = [.. chosen.UsedTiles().SelectMany(tile => around.Select(step => grid.CornerOf(tile) + step))
            .Where(grid.Contains).Select(grid.TileOf).Distinct()];
        context.For(tiles.Length, () => new NearestCells(chosen, volume), (job, nearest) => nearest.Mark(tiles[job]));
    }

    private static int IndexOf(Int3 offset) => Padding + ((offset.Z + Reach) * Side + offset.Y + Reach) * Side + offset.X + Reach;

    private void Mark(int tile)
    {
        Int3 corner = volume.Grid.CornerOf(tile);
        Gather(corner - new Int3(Reach));
        Spread(1);
        Spread(Side);
        Spread(Side * Side);
        for (int cell = 0; cell < TileGrid.Cells; cell++)
        {
            Int3 offset = TileGrid.OffsetOf(cell);
            if (keys[IndexOf(offset)] is < Far and var key && key % 2 == 0)
                volume.SelectedRegion[corner + offset] = true;
        }
    }

    private void Gather(Int3 first)
    {
        for (int row = 0, at = Padding; row < Side * Side; row++)
        {
            for (int x = 0; x < Side; x++)
            {
                Int3 cell = first + new Int3(x, row % Side, row / Side);
                keys[at++] = (byte)(!volume.On[cell] ? Far : chosen[cell] ? 0 : 1);
            }
        }
    }

    private void Spread(int stride)
    {
        for (int at = Padding; at < Padding + Cells; at += Vector<byte>.Count)
        {
            var least = new Vector<byte>(Far);
            for (int step = -Reach; step <= Reach; step++)
                least = Vector.Min(least, new Vector<byte>(keys, at + step * stride) + new Vector<byte>((byte)(2 * step * step)));
            least.CopyTo(spare, at);
        }

        (keys, spare) = (spare, keys);
    }
}
