using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>
/// One bit plane. A tile edits a copy of its page, and hands that in when it is done. An exposed plane gets a new page,
/// which takes the old one's place when the pass ends.
/// </summary>
internal sealed unsafe class PlaneStore(BitChannel plane, ChannelSet channel, bool isExposed, int slot) : Store(channel, isExposed)
{
    /// <summary>Its place among a tile's drafts, and among a worker's stocks.</summary>
    public int Slot { get; } = slot;

    [MethodImpl(Bits.Hot)]
    public Rows* Draft(in Tile tile, Rows** drafts)
    {
        if (drafts[Slot] == null)
            drafts[Slot] = tile.Worker.ForTile.CopyOf((Rows*)plane.Page(tile.Index));
        return drafts[Slot];
    }

    /// <summary>Makes a copy of a page the draft. Null if the tile already has that very page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows* Replace(in Tile tile, Rows** drafts, Rows* page) =>
        drafts[Slot] = page == Bits.PageOf(plane, tile.Index) ? null : tile.Worker.ForTile.CopyOf(page);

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
        Rows* old = (Rows*)plane.Page(tile.Index), changed = changes.Cells;
        (Rows anyChanged, Rows any, Rows all) = (Rows.Zero, Rows.Zero, Rows.AllBitsSet);
        for (nint i = 0; i < Bits.Vectors; i++)
        {
            (Rows bits, Rows differ) = (draft[i], old[i] ^ draft[i]);
            changed[i] |= differ;
            (anyChanged, any, all) = (anyChanged | differ, any | bits, all & bits);
        }

        if (anyChanged == Rows.Zero)
            return;
        changes.Channels |= Channel;
        Rows* page = any == Rows.Zero ? Bits.Zeros : all == Rows.AllBitsSet ? Bits.Ones : null;
        if (page == null && !IsExposed && !plane.IsUniform(tile.Index))
        {
            Bits.Copy(old, draft);
            return;
        }

        if (page == null)
        {
            PageStock stock = tile.Worker.Stocks[Slot];
            Bits.Copy(page = stock.Take(plane.Pool), draft);
            Bits.Prefetch(stock.Upcoming);
        }

        Send(tile, page, count: 0);
    }

    [MethodImpl(Bits.Hot)]
    public override void Commit(in DelayedStore delayed, Worker worker)
    {
        Rows* page = (Rows*)delayed.Data;
        if (page == Bits.Zeros || page == Bits.Ones)
            plane.Fill(delayed.Tile, page == Bits.Ones);
        else if (plane.Exchange(delayed.Tile, (ulong*)page) is var old && old != null)
            worker.Stocks[Slot].Give(plane.Pool, old);
    }

    public void EndPass(Worker worker) => worker.Stocks[Slot].Empty(plane.Pool);
}
