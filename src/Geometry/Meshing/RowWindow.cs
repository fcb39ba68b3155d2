using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>Reads rows of bits in and around one tile, without regard to the borders between tiles.</summary>
internal readonly unsafe struct RowWindow
{
    private readonly Pages pages;

    public RowWindow(BitChannel bits, Int3 corner)
    {
        for (int tile = 0; tile < 27; tile++)
            pages[tile] = (nint)bits.Page(
                bits.Grid.TileOf(corner + new Int3(tile % 3 - 1, tile / 3 % 3 - 1, tile / 9 - 1) * TileGrid.Side));
    }

    /// <summary>The 32 cells along x from (x, y, z), counted from the tile's corner. x is from −16 to 0; y and z from −16 to 31.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bits(int x, int y, int z)
    {
        int left = ((z >> TileGrid.Shift) + 1) * 9 + ((y >> TileGrid.Shift) + 1) * 3;
        int row = (z & 15) * TileGrid.Side + (y & 15);
        ulong cells = ((ushort*)pages[left])[row] | ((ulong)((ushort*)pages[left + 1])[row] << 16)
            | ((ulong)((ushort*)pages[left + 2])[row] << 32);
        return (int)(cells >> (x + TileGrid.Side));
    }

    [InlineArray(27)]
    private struct Pages
    {
        private nint first;
    }
}
