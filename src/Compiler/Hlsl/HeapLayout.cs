using System.Numerics;
using CaLang.Ir;

namespace CaLang.Hlsl;

internal enum ChannelKind { On, Colour, State, Distance, Frame, Material, Locked, Allowed }

/// <summary>One packed value for each cell. <c>Index</c> and <c>Volume</c> are those of a <see cref="Field"/>.</summary>
internal readonly record struct Channel(ChannelKind Kind, int Index = 0, int Volume = 0)
{
    public static Channel Of(Field field) => field.Kind switch
    {
        FieldKind.On => new(ChannelKind.On, 0, field.Volume),
        FieldKind.Colour => new(ChannelKind.Colour, 0, field.Volume),
        FieldKind.State => new(ChannelKind.State, field.Index, field.Volume),
        FieldKind.Distance => new(ChannelKind.Distance, 0, field.Volume),
        FieldKind.Normal => new(ChannelKind.Frame, 0, field.Volume),
        _ => new(ChannelKind.Material, field.Index, field.Volume),
    };
}

/// <summary>Which channels and shapes a program keeps in the heap, and where. Shaders/layout.hlsli draws the whole.</summary>
internal sealed class HeapLayout
{
    public const int BlockWords = 128;
    public const int LookupsAddress = 4096;
    public const int WordsPerLookup = 3;

    /// <summary>The tables that come before those of the channels.</summary>
    public const int OwnTables = 3;

    private readonly HlslOptions options;
    private readonly bool keepsFrames;

    public HeapLayout(IrProgram program, HlslOptions options)
    {
        (Program, this.options) = (program, options);
        Write[] writes = [.. program.Passes.SelectMany(pass => pass.Writes)];
        List<Expr> all = ExprWalk.Of(program.Passes.SelectMany(pass => pass.Roots));
        keepsFrames = options.KeepsFrames || program.ReadsFrames || writes.Any(write => write.Frame is not null);
        Guards = [.. When(program.Skin is not null, ChannelKind.Locked), .. When(options.IsConfined, ChannelKind.Allowed)];

        Channel[] written = [.. writes.SelectMany(StoresOf).Prepend(new Channel(ChannelKind.On)).Distinct()];
        IEnumerable<Channel> loaded = all.OfType<Load>().Select(load => Channel.Of(load.Field)).Where(channel => BitsOf(channel) > 0);
        IEnumerable<Channel> surface = When(program.ReadsFrames || writes.Any(InheritsFrame), ChannelKind.Frame, ChannelKind.Distance);
        Channels = [.. written.Concat(loaded).Concat(surface).Concat(Guards).Distinct()];
        WrittenChannels = written.Length;

        DataEnd = LookupsAddress + WordsPerLookup * program.Tables.Count;
        foreach (Shape shape in all.OfType<Reduce>().Select(reduce => reduce.Shape).Distinct())
        {
            Shapes.Add(shape, DataEnd);
            DataEnd += shape.Offsets.Length;
        }
    }

    public IrProgram Program { get; }

    /// <summary>In the order of their tables. Those that rules write come first.</summary>
    public List<Channel> Channels { get; }

    public int WrittenChannels { get; }

    /// <summary>The channels that say where writes are dropped.</summary>
    public Channel[] Guards { get; }

    /// <summary>The address of each shape's offsets, in order.</summary>
    public OrderedDictionary<Shape, int> Shapes { get; } = [];

    /// <summary>The first address after the lookups and shapes.</summary>
    public int DataEnd { get; }

    public static uint Pack(Int3 offset) => (uint)((byte)offset.X | ((byte)offset.Y << 8) | ((byte)offset.Z << 16));

    /// <summary>A power of two, or 0 for a state that is always 0 and so has no channel.</summary>
    public int BitsOf(Channel channel) => channel.Kind switch
    {
        ChannelKind.Colour or ChannelKind.Frame => 32,
        ChannelKind.Distance => 16,
        ChannelKind.State =>
            (int)BitOperations.RoundUpToPowerOf2((uint)options.WidthOf(new(FieldKind.State, channel.Index, channel.Volume))),
        _ => 1,
    };

    /// <summary>The user's name for a state or a material.</summary>
    public string? NameOf(Channel channel) => channel.Kind switch
    {
        ChannelKind.State => Program.States.ElementAtOrDefault(channel.Index),
        ChannelKind.Material => Program.Materials[channel.Index],
        _ => null,
    };

    /// <summary>Whether the write may give a newborn cell its writer's frame.</summary>
    public bool InheritsFrame(Write write) =>
        keepsFrames && write is { Frame: null, On: not (null or Constant { Value: 0 }) } && write.Target != Place.Here;

    /// <summary>The channels that a write may change, other than whether the cell is on.</summary>
    public IEnumerable<Channel> StoresOf(Write write)
    {
        IEnumerable<int> states = write.ClearsStates ? Enumerable.Range(0, options.StateCount) : write.States.Select(store => store.State);
        return When(write.Colour is not null, ChannelKind.Colour)
            .Concat(states.Select(state => new Channel(ChannelKind.State, state)).Where(state => BitsOf(state) > 0))
            .Concat(When(write.Distance is not null, ChannelKind.Distance))
            .Concat(When(write.Frame is not null || InheritsFrame(write), ChannelKind.Frame));
    }

    private static IEnumerable<Channel> When(bool isNeeded, params ChannelKind[] kinds) =>
        isNeeded ? kinds.Select(kind => new Channel(kind)) : [];
}
