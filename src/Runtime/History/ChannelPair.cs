using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.History;

/// <summary>One channel of a running volume and the same channel of a copy, seen as words whatever they hold.</summary>
internal sealed class ChannelPair(StoredChannel live, StoredChannel copy)
{
    /// <summary>A word holds 64 of these, 4 or 2.</summary>
    public int BitsPerCell { get; } = live.BitsPerCell;

    /// <summary>Whether the live channel has come to count as written, and the copy has not yet.</summary>
    public bool IsNewlyWritten => live.IsWritten != copy.IsWritten;

    /// <summary>Every channel that a rule can write. The copy must be a fresh clone.</summary>
    public static ChannelPair[] AllOf(Volume live, Volume copy) =>
        [.. live.WrittenStorage.Zip(copy.WrittenStorage, (channel, copied) => new ChannelPair(channel, copied))];

    public void ToggleWritten() => copy.IsWritten = !copy.IsWritten;

    public ReadOnlySpan<ulong> ReadLive(int tile) => live.ReadWords(tile);

    public ReadOnlySpan<ulong> ReadCopy(int tile) => copy.ReadWords(tile);

    public Span<ulong> WriteCopy(int tile) => copy.WriteWords(tile);

    /// <summary>True if a glance shows that the two agree on the tile.</summary>
    public bool IsSurelyEqual(int tile) => live.IsUniform(tile) && copy.IsUniform(tile) && ReadLive(tile)[0] == ReadCopy(tile)[0];
}
