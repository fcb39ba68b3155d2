using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Workers;

/// <summary>Some channels changed somewhere in a box within a tile, or all over space.</summary>
internal readonly struct Change(int tile, Box withinTile, ChannelSet channels)
{
    public const int Everywhere = -1;

    // The tile, and below it the indices of the box's first and last cells.
    private readonly long packed =
        ((long)tile << 32) | (uint)((TileGrid.IndexOf(withinTile.Low) << 16) | TileGrid.IndexOf(withinTile.High));

    public int Tile => (int)(packed >> 32);

    public ChannelSet Channels { get; } = channels;

    /// <summary>From the tile's corner.</summary>
    public Box Cells
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(TileGrid.OffsetOf((int)packed >> 16), TileGrid.OffsetOf((ushort)packed));
    }
}
