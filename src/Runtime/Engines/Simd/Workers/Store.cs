using System.Runtime.CompilerServices;

namespace CaLang.Runtime.Engines.Simd.Workers;

/// <summary>
/// A channel that cells write for themselves. If no cell of the pass reads it from another, it is written at once;
/// otherwise it is exposed, and its writes wait until every tile has been read.
/// </summary>
internal abstract unsafe class Store(ChannelSet channel, bool isExposed)
{
    public ChannelSet Channel { get; } = channel;

    protected bool IsExposed { get; } = isExposed;

    public abstract void Commit(in DelayedStore delayed, Worker worker);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Send(in Tile tile, void* data, int count)
    {
        var store = new DelayedStore(this, tile.Index, count, (nint)data);
        if (IsExposed)
            tile.Worker.Delayed.Add(store);
        else
            Commit(store, tile.Worker);
    }
}

/// <summary>A write that is waiting. What <c>Data</c> and <c>Count</c> mean is up to its store.</summary>
internal readonly record struct DelayedStore(Store Store, int Tile, int Count, nint Data);
