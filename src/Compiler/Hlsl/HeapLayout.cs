using System.Numerics;
using CaLang.Ir;

namespace CaLang.Hlsl;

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
        keepsFrames = options.KeepsFrames || program.ReadsFrames || writes.Any(write => write.ValuesOf(Channel.Frame) is not null);
        Guards = [.. When(program.Skin is not null, Channel.Locked), .. When(options.IsConfined, Channel.Allowed)];

        Field[] written = [.. writes.SelectMany(StoresOf).Select(store => store.Field).Prepend(new Field(Channel.On)).Distinct()];
        IEnumerable<Field> loaded = all.OfType<Load>().Select(load => load.Field.Whole).Where(field => BitsOf(field) > 0);
        IEnumerable<Field> surface = When(program.ReadsFrames || writes.Any(InheritsFrame), Channel.Frame, Channel.Distance);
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

    /// <summary>The <see cref="Field.Whole"/> fields, in the order of their tables. Those that rules write come first.</summary>
    public List<Field> Channels { get; }

    public int WrittenChannels { get; }

    public bool IsConfined => options.IsConfined;

    /// <summary>The channels that say where writes are dropped.</summary>
    public Field[] Guards { get; }

    /// <summary>The address of each shape's offsets, in order.</summary>
    public OrderedDictionary<Shape, int> Shapes { get; } = [];

    /// <summary>The first address after the lookups and shapes.</summary>
    public int DataEnd { get; }

    public static uint Pack(Int3 offset) => (uint)((byte)offset.X | ((byte)offset.Y << 8) | ((byte)offset.Z << 16));

    /// <summary>A power of two, or 0 for a state that is always 0 and so has no channel.</summary>
    public int BitsOf(Field field) =>
        field.IsState ? (int)BitOperations.RoundUpToPowerOf2((uint)options.WidthOf(field)) : field.Channel.Bits;

    /// <summary>What a write may change, other than whether the cell is on. A frame with no values is the writer's.</summary>
    public IEnumerable<Assignment> StoresOf(Write write) => write.Effects(options.CellStates).Where(effect => BitsOf(effect.Field) > 0)
        .Concat(When(InheritsFrame(write), Channel.Frame).Select(frame => new Assignment(frame, [])));

    private static IEnumerable<Field> When(bool isNeeded, params Channel[] channels) =>
        isNeeded ? channels.Select(channel => new Field(channel)) : [];

    /// <summary>Whether the write may give a newborn cell its writer's frame.</summary>
    private bool InheritsFrame(Write write) =>
        keepsFrames && write.On is not (null or Constant { Value: 0 }) && write.Target != Place.Here
        && write.ValuesOf(Channel.Frame) is null;
}
