using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines;

/// <summary>Carries out one <see cref="Write"/> on one cell at a time.</summary>
internal sealed class CellWriter
{
    private readonly RunState run;
    private readonly (StateChannel State, Channels Channel)[] stored;

    public CellWriter(RunState run, Write write)
    {
        (this.run, Write, Values) = (run, write, [.. write.Values]);
        stored = [.. write.States.Select(store => (run.State(store.State), ChannelSets.OfState(store.State)))];
        Cleared = write.ClearsStates
            ? [.. run.Volume.States.Except(stored.Select(store => store.State)).Select(state => (state, ChannelOf(state)))]
            : [];

        // No pass reads a state that the program does not name, so any channel will do for it.
        Channels ChannelOf(StateChannel state) => ChannelSets.OfState(Math.Max(0, run.Program.States.ToList().IndexOf(state.Name)));
    }

    public Write Write { get; }

    /// <summary>What to evaluate at the writer, in the order that <see cref="Apply"/> takes it.</summary>
    public Expr[] Values { get; }

    /// <summary>The states that the write leaves at 0.</summary>
    public (StateChannel State, Channels Channel)[] Cleared { get; }

    public bool SwitchesOn(ReadOnlySpan<float> values) => Write.On is not null && values[0] != 0;

    /// <summary>Returns the channels that changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Channels Apply(int tile, int index, ReadOnlySpan<float> values, uint writersFrame, ref PassEvents events)
    {
        Volume volume = run.Volume;
        int next = 0;
        bool isOn = Write.On is null ? volume.On.Get(tile, index) : values[next++] != 0;
        Channels changed = volume.On.Set(tile, index, isOn) ? Channels.On : 0;
        if (isOn && changed != 0)
        {
            if (run.IsOnEdge(run.Grid.CornerOf(tile) + TileGrid.OffsetOf(index)))
                events |= PassEvents.BornOnEdge;
            if (volume.Distances.Read(tile)[index] == PackedDistance.Far && volume.Frames.Set(tile, index, writersFrame))
                changed |= Channels.Frame;
        }

        if (Write.Colour is not null)
        {
            if (isOn && volume.Colours.Set(tile, index, PackedColour.Pack(new Vector3(values[next], values[next + 1], values[next + 2]))))
                changed |= Channels.Colour;
            next += 3;
        }

        foreach ((StateChannel state, Channels channel) in Cleared)
            changed |= state.Set(tile, index, 0) ? channel : 0;
        foreach ((StateChannel state, Channels channel) in stored)
            changed |= state.Set(tile, index, values[next++]) ? channel : 0;
        if (Write.Distance is not null && volume.Distances.Set(tile, index, PackedDistance.Pack(values[next++])))
            changed |= Channels.Distance;
        if (Write.Frame is not null
            && volume.Frames.Set(tile, index, PackedFrame.Pack(values[next], values[next + 1], values[next + 2], values[next + 3])))
            changed |= Channels.Frame;
        if (changed != 0)
            events |= PassEvents.Changed;
        return changed;
    }
}
