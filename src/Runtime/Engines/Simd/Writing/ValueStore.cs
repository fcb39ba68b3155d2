using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>A channel with a whole value for each cell.</summary>
internal sealed unsafe class ValueStore<T>(CellChannel<T> values, ChannelSet channel, bool isExposed) : Store(channel, isExposed)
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
    public override void Commit(in DelayedStore delayed, Worker worker)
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

    private readonly record struct Entry(int Index, T Value);
}
