using CaLang.Ir;

namespace CaLang.Runtime.Engines;

/// <summary>A set of the channels that rules write, with each state apart, for telling whether a change matters to a pass.</summary>
internal readonly struct ChannelSet(ulong bits)
{
    // Each of these has a bit, and the states have the rest.
    private static readonly List<Channel> Singles = [.. Channel.All.Where(channel => channel.IsWritten && channel != Channel.State)];

    private readonly ulong bits = bits;

    public static ChannelSet None => default;

    public bool IsEmpty => bits == 0;

    public static ChannelSet operator |(ChannelSet a, ChannelSet b) => new(a.bits | b.bits);

    public static ChannelSet Of(Channel channel) => Of(new Field(channel));

    /// <summary>
    /// Empty for what never changes, such as an input. A state past the last bit shares one with an earlier state, which costs
    /// only some needless work.
    /// </summary>
    public static ChannelSet Of(Field field) => field.Volume != 0 || !field.Channel.IsWritten
        ? None
        : new(1UL << (field.IsState ? Singles.Count + field.Index % (64 - Singles.Count) : Singles.IndexOf(field.Channel)));

    public static ChannelSet Of(Write write, int[] cellStates) =>
        write.Effects(cellStates).Aggregate(write.On is null ? None : Of(Channel.On), (all, effect) => all | Of(effect.Field));

    public bool Overlaps(ChannelSet other) => (bits & other.bits) != 0;
}
