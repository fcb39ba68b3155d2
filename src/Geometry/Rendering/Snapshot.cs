using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// What can be seen of a volume at one moment: which cells are on, and the colour and finish of those with an open face.
/// A volume with too many of them is halved until it has few enough, which bounds both memory and the time to draw it.
/// </summary>
internal sealed class Snapshot
{
    private const int Side = TileGrid.Side;

    private readonly Int3 size;
    private readonly (int Tile, ulong[]? Bits)[] tiles;
    private readonly Int3[] cells;
    private readonly uint[] colours;
    private readonly (Channel Channel, short[] Values)[] finishes;

    /// <summary>Takes the cells of <paramref name="on"/>, as they look in <paramref name="volume"/>.</summary>
    public Snapshot(BitChannel on, Volume volume, int mostCells)
    {
        Channel[] finished = CellFinish.ChannelsOf(volume);
        CellChannel<uint> colours = volume.Colours;
        CellChannel<short>[] numbers = Array.ConvertAll(finished, volume.Numbers);
        while ((cells = [.. OpenCells.Of(on).Take(mostCells + 1)]).Length > mostCells)
        {
            BitChannel half = Halve(on);
            colours = Halve(colours, on, half.Grid);
            numbers = Array.ConvertAll(numbers, values => Halve(values, on, half.Grid));
            (on, CellSize) = (half, 2 * CellSize);
        }

        size = on.Grid.Size;
        tiles = [.. on.UsedTiles().Select(tile => (tile, on.IsFull(tile) ? null : on.Read(tile).ToArray()))];
        this.colours = Array.ConvertAll(cells, cell => colours[cell]);
        finishes = [.. finished.Zip(numbers, (channel, values) => (channel, Array.ConvertAll(cells, cell => values[cell])))];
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
        foreach ((Channel channel, short[] values) in finishes)
        {
            // A bump's height is in cells, which have grown.
            int shrink = channel == Channel.Bump ? CellSize : 1;
            CellChannel<short> numbers = volume.Numbers(channel);
            for (int index = 0; index < cells.Length; index++)
                numbers[cells[index]] = (short)(values[index] / shrink);
        }

        return volume;
    }

    // A large cell is on if any of its eight is, so thin things survive.
    private static BitChannel Halve(BitChannel on)
    {
        var grid = new TileGrid(Half(on.Grid.Size + new Int3(1)));
        var halfOn = new BitChannel(grid);
        foreach (int tile in on.UsedTiles())
        {
            Int3 corner = Half(on.Grid.CornerOf(tile));
            ReadOnlySpan<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(on.Read(tile));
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
        return halfOn;
    }

    // If a large cell has an open face, so has one of its eight.
    private static CellChannel<T> Halve<T>(CellChannel<T> values, BitChannel on, TileGrid halfGrid) where T : unmanaged, IEquatable<T>
    {
        var half = new CellChannel<T>(halfGrid, default);
        foreach (Int3 cell in OpenCells.Of(on))
            half[Half(cell)] = values[cell];
        return half;
    }

    private static Int3 Half(Int3 cell) => new(cell.X >> 1, cell.Y >> 1, cell.Z >> 1);
}
