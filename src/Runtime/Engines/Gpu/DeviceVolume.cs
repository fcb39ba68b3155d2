using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Hlsl;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>Copies a run's volumes and tables into a device's heap, as layout.hlsli describes it, and brings back what changes.</summary>
internal sealed class DeviceVolume
{
    private const int Block = HeapLayout.BlockWords;
    private const uint Owned = 1;

    // Each transfer waits for the device, so pages travel together.
    private const int TransferWords = 1 << 20;
    private const int WidestGap = 1 << 16;

    private readonly RunState run;
    private readonly HeapLayout layout;
    private readonly DeviceHeap heap;
    private readonly WorkContext context;
    private readonly HostChannel[] channels;
    private readonly int tableWords;

    public DeviceVolume(RunState run, HeapLayout layout, DeviceHeap heap, WorkContext context)
    {
        (this.run, this.layout, this.heap, this.context) = (run, layout, heap, context);
        channels = [.. layout.Channels.Select(channel => HostChannel.Of(channel, layout.BitsOf(channel), run))];
        tableWords = run.Grid.Count + 1;
        Tables = layout.DataEnd + run.Tables.Sum(table => (long)table.Entries.Length);
    }

    /// <summary>The address of the first table.</summary>
    public long Tables { get; }

    /// <summary>Returns how many blocks of the heap are then in use.</summary>
    public uint Upload()
    {
        long firstPage = (AddressOfTable(channels.Length) + Block - 1) / Block * Block;
        var pages = new List<Page>();
        long top = firstPage;
        uint[][] tables = [.. channels.Until(context.Cancellation).Select((_, channel) => PlacePages(channel, pages, ref top))];
        heap.Reserve(top);

        WriteData();
        heap.Write(Tables, new uint[HeapLayout.OwnTables * tableWords]);
        foreach ((int channel, uint[] table) in tables.Index())
            heap.Write(AddressOfTable(channel), table);
        foreach (List<Page> together in Transfers(pages))
        {
            uint[] words = new uint[together[^1].End - together[0].Address];
            context.For(together.Count, i => channels[together[i].Channel].Pack(together[i].Tile, together[i].In(words, together[0])));
            heap.Write(together[0].Address, words);
        }

        return (uint)(top / Block);
    }

    /// <summary>Brings back the tiles that passes after this one changed. If the device fails, the volume is left as it was.</summary>
    public void Download(uint serial)
    {
        uint[] lastChanged = heap.Read(Tables, run.Grid.Count);
        int[] tiles = [.. Enumerable.Range(0, run.Grid.Count).Where(tile => lastChanged[tile] > serial)];
        var pages = new List<Page>();
        for (int channel = 0; channel < layout.WrittenChannels && tiles.Length > 0; channel++)
        {
            uint[] table = heap.Read(AddressOfTable(channel), tableWords);
            pages.AddRange(tiles.Where(tile => (table[tile] & Owned) != 0)
                .Select(tile => new Page(channel, tile, table[tile] / Block * Block, PageWords(channel))));
        }

        pages.Sort((a, b) => a.Address.CompareTo(b.Address));
        (List<Page>, uint[])[] fetched =
            [.. Transfers(pages)
                .Select(together => (together, heap.Read(together[0].Address, (int)(together[^1].End - together[0].Address))))];
        context.For(fetched.Length, i =>
        {
            (List<Page> together, uint[] words) = fetched[i];
            together.ForEach(page => channels[page.Channel].Unpack(page.Tile, page.In(words, together[0])));
        });
    }

    private static IEnumerable<List<Page>> Transfers(List<Page> inOrder)
    {
        for (int first = 0, end; first < inOrder.Count; first = end)
        {
            end = first + 1;
            while (end < inOrder.Count && inOrder[end].End - inOrder[first].Address <= TransferWords
                && inOrder[end].Address - inOrder[end - 1].End <= WidestGap)
            {
                end++;
            }

            yield return inOrder[first..end];
        }
    }

    private long AddressOfTable(int channel) => Tables + (long)(HeapLayout.OwnTables + channel) * tableWords;

    private int PageWords(int channel) => Block * layout.BitsOf(layout.Channels[channel]);

    /// <summary>Gives the channel's table. Tiles of one value share a page, which for 0 is the one at address 0.</summary>
    private uint[] PlacePages(int channel, List<Page> pages, ref long top)
    {
        uint[] table = new uint[tableWords];
        int pageWords = PageWords(channel);
        uint width = (uint)BitOperations.Log2((uint)(pageWords / Block)) << 2;
        var sharedPages = new Dictionary<uint, long> { [0] = 0 };
        for (int tile = 0; tile < table.Length; tile++)
        {
            (long address, uint word) = (top, 0);
            bool isUniform = channels[channel].IsUniform(tile);
            if (isUniform)
                channels[channel].Pack(tile, new Span<uint>(ref word));
            if (isUniform && !sharedPages.TryAdd(word, top))
            {
                address = sharedPages[word];
            }
            else
            {
                pages.Add(new Page(channel, tile, top, pageWords));
                top += pageWords;
            }

            table[tile] = (uint)address | width | (isUniform ? 0 : Owned);
        }

        return table;
    }

    private void WriteData()
    {
        var data = new List<uint>(new uint[HeapLayout.LookupsAddress]);
        long address = layout.DataEnd;
        foreach (NumberTable table in run.Tables)
        {
            data.AddRange([(uint)address, (uint)table.Columns, (uint)table.Rows]);
            heap.Write(address, MemoryMarshal.Cast<float, uint>(table.Entries.AsSpan()));
            address += table.Entries.Length;
        }

        data.AddRange(layout.Shapes.Keys.SelectMany(shape => shape.Offsets).Select(HeapLayout.Pack));
        heap.Write(0, CollectionsMarshal.AsSpan(data));
    }

    private readonly record struct Page(int Channel, int Tile, long Address, int Words)
    {
        public long End => Address + Words;

        public Span<uint> In(uint[] transfer, Page first) => transfer.AsSpan((int)(Address - first.Address), Words);
    }
}
