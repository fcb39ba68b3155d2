using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Voxels;

/// <summary>
/// A table of pages of <typeparamref name="T"/>, copied on write (see <see cref="TileGrid"/> for the layout).
/// Threads may write different tiles at once.
/// </summary>
internal abstract unsafe class PagedChannel<T> where T : unmanaged, IEquatable<T>
{
    // An entry is its page's distance from the background page, so a fresh table is all background and
    // costs no memory until touched. Pages are aligned, which frees the low bit to mark a page of the tile's own.
    private const nint Owned = 1;

    private readonly nint[] table;
    private readonly PagePool pool;
    private readonly Dictionary<T, nint> uniformEntries = [];
    private readonly int pageLength;
    private readonly byte* background;

    protected PagedChannel(TileGrid grid, int pageLength, T backgroundValue)
    {
        Grid = grid;
        this.pageLength = pageLength;
        table = new nint[grid.Count + 1];
        pool = new PagePool(pageLength * sizeof(T));
        background = pool.Rent();
        new Span<T>(background, pageLength).Fill(backgroundValue);
        uniformEntries[backgroundValue] = 0;
    }

    public TileGrid Grid { get; }

    /// <summary>False while no tile has ever held anything but the background.</summary>
    public bool WasWritten { get; private set; }

    /// <summary>True when the tile is stored as one value. A tile with its own page may hold one value too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUniform(int tile) => (table[tile] & Owned) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBackground(int tile) => table[tile] == 0;

    /// <summary>The first tile at or after <paramref name="tile"/> that is not background, or the tile count.</summary>
    public int NextUsed(int tile)
    {
        int skipped = table.AsSpan(tile, Grid.Count - tile).IndexOfAnyExcept(0);
        return skipped < 0 ? Grid.Count : tile + skipped;
    }

    /// <summary>The tiles that are not background, in order.</summary>
    public List<int> UsedTiles()
    {
        var tiles = new List<int>();
        for (int tile = NextUsed(0); tile < Grid.Count; tile = NextUsed(tile + 1))
            tiles.Add(tile);
        return tiles;
    }

    /// <summary>The page for reading. It is valid while the channel is alive and the tile is not written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Page(int tile) => (T*)(background + (table[tile] & ~Owned));

    public ReadOnlySpan<T> Read(int tile) => new(Page(tile), pageLength);

    /// <summary>The tile's own page, holding its present values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* WritablePage(int tile) => IsUniform(tile) ? CopyPage(tile) : Page(tile);

    public Span<T> Write(int tile) => new(WritablePage(tile), pageLength);

    /// <summary>Gives up the tile's page if it holds only one value.</summary>
    public void Compact(int tile)
    {
        if (IsUniform(tile))
            return;
        ReadOnlySpan<T> page = Read(tile);
        if (CanShare(page[0]) && !page.ContainsAnyExcept(page[0]))
            FillPage(tile, page[0]);
    }

    /// <summary>Takes the values of a channel on an equal grid.</summary>
    public void CopyFrom(PagedChannel<T> source)
    {
        for (int tile = 0; tile < Grid.Count; tile++)
        {
            if (!source.IsUniform(tile))
                source.Read(tile).CopyTo(Write(tile));
            else if (!IsBackground(tile) || !source.IsBackground(tile))
                FillPage(tile, *source.Page(tile));
        }
    }

    protected virtual bool CanShare(T value) => true;

    protected void FillPage(int tile, T value)
    {
        if (!IsUniform(tile))
            pool.Return((byte*)Page(tile));
        table[tile] = UniformEntry(value);
        if (table[tile] != 0)
            WasWritten = true;
    }

    private nint UniformEntry(T value)
    {
        lock (uniformEntries)
        {
            if (!uniformEntries.TryGetValue(value, out nint entry))
            {
                byte* page = pool.Rent();
                new Span<T>(page, pageLength).Fill(value);
                uniformEntries[value] = entry = (nint)(page - background);
            }

            return entry;
        }
    }

    private T* CopyPage(int tile)
    {
        byte* page = pool.Rent();
        Read(tile).CopyTo(new Span<T>(page, pageLength));
        table[tile] = (nint)(page - background) | Owned;
        WasWritten = true;
        return (T*)page;
    }
}
