using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Voxels;

/// <summary>One bit for each cell, 64 to a word. Bits beyond space are always 0, and writes there are dropped.</summary>
internal sealed unsafe class BitChannel(TileGrid grid) : PagedChannel<ulong>(grid, Words, 0)
{
    public const int Words = TileGrid.Cells / 64;

    public bool this[Int3 cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Get(Grid.TileOf(cell), TileGrid.IndexOf(cell));
        set
        {
            if (Grid.Contains(cell))
                Set(Grid.TileOf(cell), TileGrid.IndexOf(cell), value);
        }
    }

    /// <summary>Sets the bits of a page that lie within <paramref name="extent"/> of its corner, and clears the rest.</summary>
    public static void FillExtent(Span<ulong> page, Int3 extent)
    {
        page.Clear();
        Span<ushort> rows = System.Runtime.InteropServices.MemoryMarshal.Cast<ulong, ushort>(page);
        for (int z = 0; z < extent.Z; z++)
            rows.Slice(z * TileGrid.Side, extent.Y).Fill((ushort)((1 << extent.X) - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Get(int tile, int index) => ((Page(tile)[index >> 6] >> index) & 1) != 0;

    /// <summary>Returns whether the bit changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Set(int tile, int index, bool value)
    {
        if (Get(tile, index) == value)
            return false;
        WritablePage(tile)[index >> 6] ^= 1UL << index;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFull(int tile) => IsUniform(tile) && !IsBackground(tile);

    /// <summary>Sets or clears every cell of the tile that lies inside space.</summary>
    public void Fill(int tile, bool value)
    {
        Int3 extent = Grid.ExtentOf(tile);
        if (value && extent != new Int3(TileGrid.Side))
            FillExtent(Overwrite(tile), extent);
        else
            FillPage(tile, value ? ulong.MaxValue : 0);
    }

    public long CountSet()
    {
        long count = 0;
        foreach (int tile in UsedTiles())
        {
            foreach (ulong word in Read(tile))
                count += BitOperations.PopCount(word);
        }

        return count;
    }

    /// <summary>The cells whose bit is set, tile by tile.</summary>
    public IEnumerable<Int3> SetCells()
    {
        foreach (int tile in UsedTiles())
        {
            Int3 corner = Grid.CornerOf(tile);
            for (int word = 0; word < Words; word++)
            {
                for (ulong bits = Read(tile)[word]; bits != 0; bits &= bits - 1)
                    yield return corner + TileGrid.OffsetOf(word * 64 + BitOperations.TrailingZeroCount(bits));
            }
        }
    }

    protected override bool CanShare(ulong value) => value is 0 or ulong.MaxValue;
}
