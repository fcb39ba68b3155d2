using CaLang.Ir;

namespace CaLang.Runtime.Engines;

/// <summary>A set of the volume's channels, for telling whether a change matters to a pass.</summary>
[Flags]
internal enum Channels : ulong
{
    None = 0,
    On = 1,
    Colour = 2,
    Distance = 4,
    Frame = 8,
    States = ~15UL,
}

internal static class ChannelSets
{
    /// <summary>States past the 60th share a bit with an earlier one, which costs only some needless work.</summary>
    public static Channels OfState(int index) => (Channels)(16UL << (index % 60));

    /// <summary>Inputs and materials never change, and so have no channel.</summary>
    public static Channels Of(Field field) => field.Volume != 0 ? Channels.None : field.Kind switch
    {
        FieldKind.On => Channels.On,
        FieldKind.Colour => Channels.Colour,
        FieldKind.State => OfState(field.Index),
        FieldKind.Distance => Channels.Distance,
        FieldKind.Normal => Channels.Frame,
        _ => Channels.None,
    };

    public static Channels Of(Write write) => write.States.Aggregate(
        (write.On is null ? 0 : Channels.On) | (write.Colour is null ? 0 : Channels.Colour) | (write.ClearsStates ? Channels.States : 0)
            | (write.Distance is null ? 0 : Channels.Distance) | (write.Frame is null ? 0 : Channels.Frame),
        (channels, store) => channels | OfState(store.State));
}
