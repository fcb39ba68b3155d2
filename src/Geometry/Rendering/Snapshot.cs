using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// What can be seen of a volume at one moment: which cells are on, and the colours of those with an open face.
/// A volume with too many of them is halved until it has few enough, which bounds both memory and the time to draw it.
/// </summary>
internal sealed class Snapshot
{
    private const int Side = TileGrid.Side;

    private readonly Int3 size;
    private readonly (int Tile, ulong[]? Bits)[] tiles;
    private readonly Int3[] cells;
    private readonly uint[] colours;

    public Snapshot(BitChannel on, CellChannel<uint> colours, int mostCells)
    {
        while ((cells = [.. OpenCells(on).Take(mostCells + 1)]).Length > mostCells)
        {
            (on, colours) = Halve(on, colours);
            CellSize *= 2;
        }

        size = on.Grid.Size;
        tiles = [.. on.UsedTiles().Select(tile => (tile, on.IsFull(tile) ? null : on.Read(tile).ToArray()))];
        this.colours = Array.ConvertAll(cells, cell => colours[cell]);
    }

    /// <summary>How many of the volume's cells one of the snapshot's spans.</summary>
    public int CellSize { get; } = 1;

    /// <summary>A few points, in the volume's cells, whose convex hull holds every cell.</summary>
    public IEnumerable<Vector3> Outline()
    {
        var rows = new Dictionary<(int Y, int Z), (int First, int Last)>();
        foreach (Int3 cell in cells)
        {
            ref (int First, int Last) row = ref CollectionsMarshal.GetValueRefOrAddDefault(rows, (cell.Y, cell.Z), out bool known);
            row = known ? (Math.Min(row.First, cell.X), Math.Max(row.Last, cell.X)) : (cell.X, cell.X);
        }

        return from row in rows
               from corner in Enumerable.Range(0, 8)
               let x = corner < 4 ? row.Value.First : row.Value.Last + 1
               select CellSize * new Vector3(x, row.Key.Y + (corner & 1), row.Key.Z + ((corner >> 1) & 1));
    }

    /// <summary>
    /// A volume that looks the same, placed in the cells of <paramref name="original"/>. Unless halved, it borrows its starting
    /// surface.
    /// </summary>
    public Volume Restore(Volume original)
    {
        var volume = new Volume(VolumeLayout.OfGrid(size) with { Placement = Placement.Cells with { CellSize = CellSize } });
        if (CellSize == 1)
        {
            volume.KnownDepth = original.KnownDepth;
            volume.Distances.CopyFrom(original.Distances);
        }

        foreach ((int tile, ulong[]? bits) in tiles)
        {
            if (bits is null)
                volume.On.Fill(tile, true);
            else
                bits.CopyTo(volume.On.Write(tile));
        }

        for (int index = 0; index < cells.Length; index++)
            volume.Colours[cells[index]] = colours[index];
        return volume;
    }

    // A large cell is on if any of its eight is, so thin things survive. If it has an open face, so has one of them.
    private static (BitChannel, CellChannel<uint>) Halve(BitChannel on, CellChannel<uint> colours)
    {
        var grid = new TileGrid(Half(on.Grid.Size + new Int3(1)));
        (var halfOn, var halfColours) = (new BitChannel(grid), new CellChannel<uint>(grid, PackedColour.White));
        foreach (int tile in on.UsedTiles())
        {
            Int3 corner = Half(on.Grid.CornerOf(tile));
            ReadOnlySpan<ushort> rows = RowsOf(on, tile);
            Span<byte> halfRows = MemoryMarshal.AsBytes(halfOn.Write(grid.TileOf(corner)));
            for (int row = 0; row < rows.Length; row++)
            {
                int pairs = (rows[row] | (rows[row] >> 1)) & 0x5555;
                pairs = (pairs | (pairs >> 1)) & 0x3333;
                pairs = (pairs | (pairs >> 2)) & 0x0F0F;
                halfRows[TileGrid.IndexOf(corner + Half(TileGrid.OffsetOf(row * Side))) / 8] |= (byte)(pairs | (pairs >> 4));
            }
        }

        halfOn.UsedTiles().ForEach(halfOn.Compact);
        foreach (Int3 cell in OpenCells(on))
            halfColours[Half(cell)] = colours[cell];
        return (halfOn, halfColours);

        static Int3 Half(Int3 cell) => new(cell.X >> 1, cell.Y >> 1, cell.Z >> 1);
    }

    private static IEnumerable<Int3> OpenCells(BitChannel on)
    {
        ushort[] open = new ushort[Side * Side];
        foreach (int tile in on.UsedTiles())
        {
            Int3 corner = on.Grid.CornerOf(tile);
            FindOpen(on, corner, open);
            for (int row = 0; row < open.Length; row++)
            {
                for (int bits = open[row]; bits != 0; bits &= bits - 1)
                    yield return corner + TileGrid.OffsetOf(row * Side + BitOperations.TrailingZeroCount(bits));
            }
        }
    }

    private static void FindOpen(BitChannel on, Int3 corner, ushort[] open)
    {
        const int Last = Side - 1;
        ReadOnlySpan<ushort> own = Beside(0, 0), left = Beside(0, -1), right = Beside(0, 1);
        ReadOnlySpan<ushort> below = Beside(1, -1), above = Beside(1, 1), behind = Beside(2, -1), before = Beside(2, 1);
        for (int row = 0; row < open.Length; row++)
        {
            (int z, int y) = Math.DivRem(row, Side);
            int covered = ((own[row] << 1) | (left[row] >> Last)) & ((own[row] >> 1) | (right[row] << Last))
                & (y > 0 ? own[row - 1] : below[row + Last]) & (y < Last ? own[row + 1] : above[row - Last])
                & (z > 0 ? own[row - Side] : behind[row + Last * Side]) & (z < Last ? own[row + Side] : before[y]);
            open[row] = (ushort)(own[row] & ~covered);
        }

        ReadOnlySpan<ushort> Beside(int axis, int step) => RowsOf(on, on.Grid.TileOf(corner + Int3.Along(axis, step * Side)));
    }

    private static ReadOnlySpan<ushort> RowsOf(BitChannel on, int tile) => MemoryMarshal.Cast<ulong, ushort>(on.Read(tile));
}
