using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Pages;

namespace CaLang.Runtime.Engines.Simd.Workers;

/// <summary>One thread's memory, and what it has found out during the present pass.</summary>
internal sealed unsafe class Worker
{
    public PassEvents Events;
    public Share Share;

    /// <summary>For temporaries: whoever takes from it gives back before returning.</summary>
    public Arena Scratch { get; } = new();

    /// <summary>Lasts while one tile is worked on.</summary>
    public Arena ForTile { get; } = new();

    /// <summary>Lasts until the pass ends.</summary>
    public Arena ForPass { get; } = new();

    /// <summary>Tiles to visit next time even if nothing near them changes.</summary>
    public List<int> LiveTiles { get; } = [];

    public List<Change> Changes { get; } = [];

    /// <summary>All the channels of <see cref="Changes"/>.</summary>
    public ChannelSet Changed { get; private set; }

    /// <summary>One for each bit plane that the pass writes.</summary>
    public List<PageStock> Stocks { get; } = [];

    /// <summary>Writes that must wait until every tile has been read.</summary>
    public List<DelayedStore> Delayed { get; } = [];

    /// <summary>Tiles to which this thread was the first to send a write.</summary>
    public List<int> Targets { get; } = [];

    /// <summary>Entries of tables that point into <see cref="ForPass"/>, and so are cleared when the pass ends.</summary>
    public List<(nint[] Table, int Entry)> DerivedPages { get; } = [];

    /// <summary>Allocated last, so that the next worker's objects do not share a cache line with this one's.</summary>
    public byte[] Spacer { get; } = new byte[256];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(Change change)
    {
        Changes.Add(change);
        Changed |= change.Channels;
    }

    [MethodImpl(Bits.Hot)]
    public void EndPass()
    {
        foreach ((nint[] table, int entry) in DerivedPages)
            table[entry] = 0;
        DerivedPages.Clear();
        LiveTiles.Clear();
        Changes.Clear();
        Delayed.Clear();
        Targets.Clear();
        ForPass.Clear();
        (Events, Changed) = (PassEvents.None, ChannelSet.None);
    }
}
