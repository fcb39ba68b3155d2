using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines;

/// <summary>Carries out one <see cref="Write"/> on one cell at a time.</summary>
internal sealed class CellWriter
{
    private const int Cleared = -1;

    private readonly RunState run;
    private readonly Target[] targets;
    private readonly ChannelSet onChannel = ChannelSet.Of(Channel.On), frameChannel = ChannelSet.Of(Channel.Frame);

    public CellWriter(RunState run, Write write)
    {
        List<Expr> values = write.On is null ? [] : [write.On];
        var found = new List<Target>();
        foreach ((Field field, Expr[] given) in write.Effects(run.CellStates))
        {
            found.Add(new Target(run, field, given is [] ? Cleared : values.Count));
            values.AddRange(given);
        }

        (this.run, Write, Values, targets) = (run, write, [.. values], [.. found]);
    }

    public Write Write { get; }

    /// <summary>What to evaluate at the writer, in the order that <see cref="Apply"/> takes it.</summary>
    public Expr[] Values { get; }

    public bool SwitchesOn(ReadOnlySpan<float> values) => Write.On is not null && values[0] != 0;

    /// <summary>Returns the channels that changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChannelSet Apply(int tile, int index, ReadOnlySpan<float> values, uint writersFrame, ref PassEvents events)
    {
        Volume volume = run.Volume;
        bool isOn = Write.On is null ? volume.On.Get(tile, index) : values[0] != 0;
        ChannelSet changed = volume.On.Set(tile, index, isOn) ? onChannel : ChannelSet.None;
        if (isOn && !changed.IsEmpty)
        {
            if (run.IsOnEdge(run.Grid.CornerOf(tile) + TileGrid.OffsetOf(index)))
                events |= PassEvents.BornOnEdge;
            if (volume.Distances.Read(tile)[index] == PackedDistance.Far && volume.Frames.Set(tile, index, writersFrame))
                changed |= frameChannel;
        }

        foreach (Target target in targets)
        {
            int at = target.FirstValue;
            bool differs = target.Packing switch
            {
                Packing.State => target.State!.Set(tile, index, at == Cleared ? 0 : values[at]),
                Packing.Colour =>
                    isOn && volume.Colours.Set(tile, index, PackedColour.Pack(new Vector3(values[at], values[at + 1], values[at + 2]))),
                Packing.Number => target.Numbers!.Set(tile, index, target.Format.Pack(values[at])),
                _ => volume.Frames.Set(tile, index, PackedFrame.Pack(values[at], values[at + 1], values[at + 2], values[at + 3])),
            };
            if (differs)
                changed |= target.Channel;
        }

        if (!changed.IsEmpty)
            events |= PassEvents.Changed;
        return changed;
    }

    /// <summary>One effect of the write, with all that it needs looked up in advance.</summary>
    private sealed class Target(RunState run, Field field, int firstValue)
    {
        public readonly int FirstValue = firstValue;
        public readonly Packing Packing = field.Channel.Packing;
        public readonly FixedPoint Format = field.Channel.Format;
        public readonly ChannelSet Channel = ChannelSet.Of(field);
        public readonly StateChannel? State = field.IsState ? run.State(field.Index) : null;
        public readonly CellChannel<short>? Numbers = field.Channel.Packing == Packing.Number ? run.Volume.Numbers(field.Channel) : null;
    }
}
