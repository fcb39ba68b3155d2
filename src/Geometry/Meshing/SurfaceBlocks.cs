using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// The places where a surface may pass. A block is a tile together with the layer of cells just below it on each axis,
/// so there is one more block than there are tiles along an axis.
/// </summary>
internal sealed class SurfaceBlocks
{
    private readonly TileGrid blocks;

    // 1 + the block's place in Corners; 0 if not yet seen, and −1 if it holds no surface.
    private readonly int[] places;

    public SurfaceBlocks(BitChannel on)
    {
        blocks = new TileGrid(on.Grid.Size + new Int3(TileGrid.Side));
        places = new int[blocks.Count + 1];
        var corners = new List<Int3>();
        foreach (int tile in on.UsedTiles())
        {
            Int3 tileCorner = on.Grid.CornerOf(tile);
            for (int step = 0; step < 8; step++)
            {
                Int3 corner = tileCorner + Step(step);
                ref int place = ref places[blocks.TileOf(corner)];
                if (place == 0 && !IsSolid(on, corner))
                    corners.Add(corner);
                place = -1;
            }
        }

        Corners = [.. corners];
        Array.Sort(Array.ConvertAll(Corners, MortonCode), Corners);
        for (int place = 0; place < Corners.Length; place++)
            places[blocks.TileOf(Corners[place])] = place + 1;
    }

    /// <summary>The first cell of each block's tile, in Morton order: any run of blocks is a compact patch.</summary>
    public Int3[] Corners { get; }

    /// <summary>One tile along x, y and z, for bits 0, 1 and 2.</summary>
    public static Int3 Step(int axes) => new Int3(axes & 1, (axes >> 1) & 1, axes >> 2) * TileGrid.Side;

    /// <summary>The block's place in <see cref="Corners"/>, or a negative number.</summary>
    public int PlaceOf(Int3 corner) => places[blocks.TileOf(corner)] - 1;

    private static bool IsSolid(BitChannel on, Int3 corner)
    {
        for (int step = 0; step < 8; step++)
        {
            if (!on.IsFull(on.Grid.TileOf(corner - Step(step))))
                return false;
        }

        return true;
    }

    private static long MortonCode(Int3 cell)
    {
        long code = 0;
        for (int bit = 20; bit >= TileGrid.Shift; bit--)
            code = code * 8 + ((cell.Z >> bit) & 1) * 4 + ((cell.Y >> bit) & 1) * 2 + ((cell.X >> bit) & 1);
        return code;
    }
}
