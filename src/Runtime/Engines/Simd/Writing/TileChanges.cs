namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>What the writes to one tile have changed.</summary>
internal unsafe ref struct TileChanges(Rows* cells)
{
    /// <summary>At least the cells that changed.</summary>
    public readonly Rows* Cells = cells;
    public ChannelSet Channels;
}
