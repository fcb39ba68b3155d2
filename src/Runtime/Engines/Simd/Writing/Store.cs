using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>
/// A channel that cells write for themselves. If no cell of the pass reads it from another, it is written at once;
/// otherwise it is exposed, and its writes wait until every tile has been read.
/// </summary>
internal abstract unsafe class Store(Channels channel, bool isExposed)
{
    public Channels Channel { get; } = channel;

    protected bool IsExposed { get; } = isExposed;

    public abstract void Commit(in DelayedStore delayed);
}

/// <summary>A write that is waiting. What <c>Data</c> and <c>Count</c> mean is up to its store.</summary>
internal readonly record struct DelayedStore(Store Store, int Tile, nint Data, int Count);

/// <summary>What the writes to one tile have changed.</summary>
internal unsafe ref struct TileChanges(Rows* cells)
{
    /// <summary>At least the cells that changed.</summary>
    public readonly Rows* Cells = cells;
    public Channels Channels;
}

/// <summary>One bit plane. A tile edits a copy of its page, and hands that in when it is done.</summary>
internal sealed unsafe class PlaneStore(BitChannel plane, Channels channel, bool isExposed, int slot) : Store(channel, isExposed)
{
    private const int PagesAhead = 3;

    /// <summary>Its place among a tile's drafts.</summary>
    public int Slot { get; } = slot;

    [MethodImpl(Bits.Hot)]
    public Rows* Draft(in Tile tile, Rows** drafts)
    {
        if (drafts[Slot] == null)
            drafts[Slot] = (IsExposed ? tile.Worker.ForPass : tile.Worker.ForTile).CopyOf((Rows*)plane.Page(tile.Index));
        return drafts[Slot];
    }

    /// <summary>Makes a copy of a page the draft. Null if the tile already has that very page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows* Replace(in Tile tile, Rows** drafts, Rows* page) => drafts[Slot] =
        page == Bits.PageOf(plane, tile.Index) ? null : (IsExposed ? tile.Worker.ForPass : tile.Worker.ForTile).CopyOf(page);

    [MethodImpl(Bits.Hot)]
    public void Assign(in Tile tile, Rows** drafts, Rows* cells, bool value)
    {
        if (drafts[Slot] == null && Bits.PageOf(plane, tile.Index) == (value ? Bits.Ones : Bits.Zeros))
            return;
        if (value)
            Bits.Add(Draft(tile, drafts), cells);
        else
            Bits.Keep(Draft(tile, drafts), cells, wanted: false);
    }

    [MethodImpl(Bits.Hot)]
    public void HandIn(in Tile tile, Rows* draft, ref TileChanges changes)
    {
        Rows* old = (Rows*)plane.Page(tile.Index);
        Rows any = Rows.Zero;
        for (int i = 0; i < Bits.Vectors; i++)
        {
            Rows differ = old[i] ^ draft[i];
            changes.Cells[i] |= differ;
            any |= differ;
        }

        if (any == Rows.Zero)
            return;
        changes.Channels |= Channel;
        var store = new DelayedStore(this, tile.Index, (nint)draft, 0);
        if (!IsExposed)
        {
            Commit(store);
            return;
        }

        // Delayed drafts lie one after another, in memory that is long out of cache.
        tile.Worker.Delayed.Add(store);
        Bits.Prefetch(draft + PagesAhead * Bits.Vectors);
    }

    [MethodImpl(Bits.Hot)]
    public override void Commit(in DelayedStore delayed)
    {
        Rows* draft = (Rows*)delayed.Data;
        if (IsExposed)
            Bits.Prefetch(draft + PagesAhead * Bits.Vectors);
        (Rows any, Rows all) = (Rows.Zero, Rows.AllBitsSet);
        for (int i = 0; i < Bits.Vectors; i++)
            (any, all) = (any | draft[i], all & draft[i]);
        if (any == Rows.Zero || all == Rows.AllBitsSet)
            plane.Fill(delayed.Tile, any != Rows.Zero);
        else
            Bits.Copy((Rows*)plane.WritablePage(delayed.Tile), draft);
    }
}

/// <summary>A channel with a whole value for each cell.</summary>
internal sealed unsafe class ValueStore<T>(CellChannel<T> values, Channels channel, bool isExposed) : Store(channel, isExposed)
    where T : unmanaged, IEquatable<T>
{
    private const int WholeTile = -1;

    /// <summary>Gives some cells one value.</summary>
    /// <param name="tile">Their tile.</param>
    /// <param name="cells">The cells.</param>
    /// <param name="value">Their value.</param>
    /// <param name="othersMatter">False if the tile's other cells may take the value too, so that it needs no page.</param>
    /// <param name="changes">Hears of what changed.</param>
    [MethodImpl(Bits.Hot)]
    public void Assign(in Tile tile, Rows* cells, T value, bool othersMatter, ref TileChanges changes)
    {
        T* old = values.Page(tile.Index);
        if (values.IsUniform(tile.Index) && old->Equals(value))
            return;
        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        if (othersMatter)
        {
            int* indices = scratch.Take<int>(TileGrid.Cells);
            Scatter(tile, indices, &value, step: 0, Bits.List(cells, indices), ref changes);
        }
        else if (AnyDiffers(old, cells, value))
        {
            Bits.Add(changes.Cells, cells);
            changes.Channels |= Channel;
            T* kept = (IsExposed ? tile.Worker.ForPass : scratch).Take<T>(1);
            *kept = value;
            Send(tile, kept, WholeTile);
        }

        scratch.Top = top;
    }

    /// <summary>Gives each listed cell its value: the next <paramref name="step"/> along <paramref name="fresh"/>.</summary>
    [MethodImpl(Bits.Hot)]
    public void Scatter(in Tile tile, int* indices, T* fresh, int step, int count, ref TileChanges changes)
    {
        T* old = values.Page(tile.Index);
        Arena arena = IsExposed ? tile.Worker.ForPass : tile.Worker.Scratch;
        Arena.Position top = arena.Top;
        Entry* entries = arena.Take<Entry>(count);
        int differing = 0;
        for (int i = 0; i < count; i++, fresh += step)
        {
            int differs = old[indices[i]].Equals(*fresh) ? 0 : 1;
            ((ulong*)changes.Cells)[indices[i] >> 6] |= (ulong)differs << indices[i];
            entries[differing] = new Entry(indices[i], *fresh);
            differing += differs;
        }

        if (differing > 0)
        {
            changes.Channels |= Channel;
            Send(tile, entries, differing);
        }

        if (differing == 0 || !IsExposed)
            arena.Top = top;
    }

    [MethodImpl(Bits.Hot)]
    public override void Commit(in DelayedStore delayed)
    {
        if (delayed.Count == WholeTile)
        {
            values.Fill(delayed.Tile, *(T*)delayed.Data);
            return;
        }

        T* page = values.WritablePage(delayed.Tile);
        foreach (Entry entry in new Span<Entry>((void*)delayed.Data, delayed.Count))
            page[entry.Index] = entry.Value;
    }

    private static bool AnyDiffers(T* old, Rows* cells, T value)
    {
        for (int word = 0; word < BitChannel.Words; word++)
        {
            for (ulong bits = ((ulong*)cells)[word]; bits != 0; bits &= bits - 1)
            {
                if (!old[word * 64 + BitOperations.TrailingZeroCount(bits)].Equals(value))
                    return true;
            }
        }

        return false;
    }

    private void Send(in Tile tile, void* data, int count)
    {
        var store = new DelayedStore(this, tile.Index, (nint)data, count);
        if (IsExposed)
            tile.Worker.Delayed.Add(store);
        else
            Commit(store);
    }

    private readonly record struct Entry(int Index, T Value);
}
