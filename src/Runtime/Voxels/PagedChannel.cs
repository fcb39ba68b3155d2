using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CaLang.Runtime.Voxels;

/// <summary>
/// A table of pages of <typeparamref name="T"/>, copied on write (see <see cref="TileGrid"/> for the layout).
/// Threads may write different tiles at once.
/// </summary>
internal abstract unsafe class PagedChannel<T> : StoredChannel where T : unmanaged, IEquatable<T>
{
    // The entries in one of the system's pages. Reading a group that was never written would make the system map it.
    private const int GroupShift = 9;

    private readonly bool[] wasGroupWritten;
    private readonly Dictionary<T, nint> uniformEntries = [];
    private readonly int pageLength;
    private readonly byte* background;
    private nint latestUniform;

    protected PagedChannel(TileGrid grid, int pageLength, T backgroundValue) : base(grid)
    {
        this.pageLength = pageLength;
        wasGroupWritten = new bool[(grid.Count >> GroupShift) + 1];
        Pool = new PagePool(pageLength * sizeof(T));
        background = Pool.Rent();
        new Span<T>(background, pageLength).Fill(backgroundValue);
    }

    public sealed override int BitsPerCell => 8 * sizeof(T) * pageLength / TileGrid.Cells;

    /// <summary>Where pages for <see cref="Exchange"/> come from, and go back to.</summary>
    public PagePool Pool { get; }

    /// <summary><see cref="Page"/> for many tiles in a row.</summary>
    public Pages AllPages => new(table, background);

    /// <summary>False while no tile has ever held anything but the background.</summary>
    public bool WasWritten { get; private set; }

    /// <summary>The tiles that are not background, in order.</summary>
    public List<int> UsedTiles()
    {
        int count = 0;
        for (int group = 0; group < wasGroupWritten.Length; group++)
            count += EntriesOf(group).Length - EntriesOf(group).Count(0);
        var tiles = new List<int>(count);
        for (int group = 0; group < wasGroupWritten.Length; group++)
        {
            ReadOnlySpan<nint> entries = EntriesOf(group);
            for (int i = 0; i < entries.Length; i++)
            {
                if (entries[i] != 0)
                    tiles.Add((group << GroupShift) + i);
            }
        }

        return tiles;
    }

    /// <summary>The page for reading. It is valid while the channel is alive and the tile is not written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Page(int tile) => (T*)(background + (table[tile] & ~Owned));

    public ReadOnlySpan<T> Read(int tile) => new(Page(tile), pageLength);

    public sealed override ReadOnlySpan<ulong> ReadWords(int tile) => MemoryMarshal.Cast<T, ulong>(Read(tile));

    /// <summary>The tile's own page, holding its present values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* WritablePage(int tile) => IsUniform(tile) ? CopyPage(tile) : Page(tile);

    public Span<T> Write(int tile) => new(WritablePage(tile), pageLength);

    public sealed override Span<ulong> WriteWords(int tile) => MemoryMarshal.Cast<T, ulong>(Write(tile));

    /// <summary>The tile's own page, with unspecified contents, for a caller that will fill it.</summary>
    public Span<T> Overwrite(int tile)
    {
        if (IsUniform(tile))
            Exchange(tile, (T*)Pool.Rent());
        return new Span<T>(Page(tile), pageLength);
    }

    /// <summary>Writes a whole tile, as one value if it holds only one.</summary>
    public void Store(int tile, ReadOnlySpan<T> values)
    {
        if (IsOneValue(values))
            FillPage(tile, values[0]);
        else
            values.CopyTo(Overwrite(tile));
    }

    /// <summary>Gives a tile a rented page. Returns the one that it owned, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Exchange(int tile, T* page)
    {
        T* old = IsUniform(tile) ? null : Page(tile);
        SetEntry(tile, (nint)((byte*)page - background) | Owned);
        return old;
    }

    /// <summary>Gives up the tile's page if it holds only one value.</summary>
    public void Compact(int tile)
    {
        if (IsUniform(tile))
            return;
        ReadOnlySpan<T> page = Read(tile);
        if (IsOneValue(page))
            FillPage(tile, page[0]);
    }

    public sealed override void CopyFrom(StoredChannel source)
    {
        var alike = (PagedChannel<T>)source;
        for (int tile = 0; tile < Grid.Count && (WasWritten || alike.WasWritten); tile++)
            CopyFrom(alike, tile);
    }

    public void CopyFrom(PagedChannel<T> source, int tile)
    {
        if (!source.IsUniform(tile))
            source.Read(tile).CopyTo(Overwrite(tile));
        else if (!IsBackground(tile) || !source.IsBackground(tile))
            FillPage(tile, *source.Page(tile));
    }

    protected virtual bool CanShare(T value) => true;

    protected void FillPage(int tile, T value)
    {
        if (!IsUniform(tile))
            Pool.Return((nint)Page(tile));
        SetEntry(tile, UniformEntry(value));
    }

    private bool IsOneValue(ReadOnlySpan<T> values) => CanShare(values[0]) && !values.ContainsAnyExcept(values[0]);

    private ReadOnlySpan<nint> EntriesOf(int group) =>
        wasGroupWritten[group] ? table.AsSpan((group << GroupShift)..Math.Min((group + 1) << GroupShift, Grid.Count)) : default;

    // The flags share cache lines with what every thread reads, so they are not written twice.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetEntry(int tile, nint entry)
    {
        table[tile] = entry;
        if (!wasGroupWritten[tile >> GroupShift] && entry != 0)
            WasWritten = wasGroupWritten[tile >> GroupShift] = true;
    }

    private nint UniformEntry(T value)
    {
        // Most fills repeat the last one, and need not take the lock.
        nint entry = Volatile.Read(ref latestUniform);
        if (value.Equals(*(T*)background))
            return 0;
        if (value.Equals(*(T*)(background + entry)))
            return entry;
        lock (uniformEntries)
        {
            if (!uniformEntries.TryGetValue(value, out entry))
            {
                byte* page = Pool.Rent();
                new Span<T>(page, pageLength).Fill(value);
                uniformEntries[value] = entry = (nint)(page - background);
            }

            Volatile.Write(ref latestUniform, entry);
            return entry;
        }
    }

    private T* CopyPage(int tile)
    {
        T* page = (T*)Pool.Rent();
        Read(tile).CopyTo(new Span<T>(page, pageLength));
        Exchange(tile, page);
        return page;
    }

    internal readonly ref struct Pages(nint[] table, byte* background)
    {
        public T* this[int tile]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (T*)(background + (table[tile] & ~Owned));
        }
    }
}
