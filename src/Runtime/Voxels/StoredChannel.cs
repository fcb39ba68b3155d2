using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Voxels;

/// <summary>A table of pages, for code that treats channels alike whatever they hold. See <see cref="PagedChannel{T}"/>.</summary>
internal abstract class StoredChannel(TileGrid grid)
{
    // An entry is its page's distance from the background page, so a fresh table is all background and
    // costs no memory until touched. Pages are aligned, which frees the low bit to mark a page of the tile's own.
    private protected const nint Owned = 1;

    private protected readonly nint[] table = new nint[grid.Count + 1];

    public TileGrid Grid { get; } = grid;

    /// <summary>Of a finish: whether a rule or the user has set it, so that it no longer only repeats the source's values.</summary>
    public bool IsWritten { get; set; }

    /// <summary>1, 16 or 32.</summary>
    public abstract int BitsPerCell { get; }

    /// <summary>True when the tile is stored as one value. A tile with its own page may hold one value too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUniform(int tile) => (table[tile] & Owned) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBackground(int tile) => table[tile] == 0;

    /// <summary>The memory in pages that tiles have to themselves.</summary>
    public long CountBytes() => table.LongCount(entry => (entry & Owned) != 0) * BitsPerCell * TileGrid.Cells / 8;

    /// <summary>The tile's page, with its first cell lowest.</summary>
    public abstract ReadOnlySpan<ulong> ReadWords(int tile);

    /// <summary>The tile's own page, holding its present values.</summary>
    public abstract Span<ulong> WriteWords(int tile);

    /// <summary>Takes the values of a channel of the same type, on an equal grid.</summary>
    public abstract void CopyFrom(StoredChannel source);
}
