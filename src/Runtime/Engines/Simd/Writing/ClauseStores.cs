using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>
/// What one clause stores in the cells that take it. A constant goes to the whole mask at once, and the rest through lanes.
/// </summary>
internal sealed unsafe class ClauseStores
{
    private readonly RunState run;
    private readonly List<Part> constants = [];
    private readonly List<Part> computed = [];
    private readonly List<float> constantValues = [];
    private readonly List<Expr> roots = [];
    private readonly LaneProgram? program;

    // `on` and state(…) leave a cell's colour alone, but a newborn is white.
    private readonly bool paintsOnlyNewborns;

    public ClauseStores(Write write, OwnCellWriter writer, MaskPlanner planner)
    {
        (run, IrBuilder ir) = (planner.Run, planner.Rewriter.Ir);
        if (write.On is { } on)
            Add(new Part(Packing.Bit, null, [writer.On]), on);
        if (write.ValuesOf(Channel.Colour) is { } colour)
        {
            Expr wasOn = ir.Load(new Field(Channel.On), Place.Here);
            paintsOnlyNewborns = colour.SequenceEqual(
                Enumerable.Range(0, 3).Select(i => ir.Select(wasOn, ir.Load(new Field(Channel.Colour, i), Place.Here), ir.True)));
        }

        foreach ((Field field, Expr[] values) in write.Effects(run.CellStates))
        {
            bool isWhite = paintsOnlyNewborns && field.Channel == Channel.Colour;
            Add(PartOf(field, writer), isWhite ? [ir.True, ir.True, ir.True] : values is [] ? [ir.False] : values);
        }

        program = roots.Count == 0 ? null : planner.InLanes([.. roots]);
        IsVolatile = roots.Exists(root => root.IsVolatile);
    }

    public bool IsVolatile { get; }

    [MethodImpl(Bits.Hot)]
    public void Write(in Tile tile, Rows** matches, int clause, int clauseCount, Rows** drafts, ref TileChanges changes)
    {
        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        var cells = new Cells(matches, clause, clauseCount, drafts);

        // Computed parts go first, since they may read what the constants overwrite.
        if (program is not null)
            WriteComputed(tile, cells, ref changes);
        ReadOnlySpan<float> values = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(constantValues);
        foreach (Part part in constants)
            Assign(tile, cells, part, values[part.First..], ref changes);
        scratch.Top = top;
    }

    private Part PartOf(Field field, OwnCellWriter writer)
    {
        (Packing packing, ChannelSet channel) = (field.Channel.Packing, ChannelSet.Of(field));
        return run.StorageOf(field) switch
        {
            [CellChannel<float> floats] => new Part(packing, writer.StoreOf(floats, channel), []),
            [CellChannel<uint> words] => new Part(packing, writer.StoreOf(words, channel), []),
            [CellChannel<short> numbers] => new Part(packing, writer.StoreOf(numbers, channel), [], field.Channel.Format),
            var planes => new Part(Packing.Bit, null, [.. planes.Select(plane => writer.StoreOf((BitChannel)plane, channel))]),
        };
    }

    private void Add(Part part, params Expr[] values)
    {
        if (Array.TrueForAll(values, value => value is Constant))
        {
            constants.Add(part with { First = constantValues.Count });
            constantValues.AddRange(values.Select(value => ((Constant)value).Value));
        }
        else
        {
            computed.Add(part with { First = roots.Count });
            roots.AddRange(values);
        }
    }

    [MethodImpl(Bits.Hot)]
    private void WriteComputed(in Tile tile, Cells cells, ref TileChanges changes)
    {
        Arena scratch = tile.Worker.Scratch;
        var lanes = new Batch(program!, scratch);
        int* indices = scratch.Take<int>(Batch.IndexRoom);
        if (program!.IsUniformOver(tile.Index))
        {
            *indices = 0;
            lanes.Run(tile, indices, 1);
            var values = new Span<float>(scratch.Take<float>(roots.Count), roots.Count);
            for (int root = 0; root < values.Length; root++)
                values[root] = *lanes.Result(root);
            foreach (Part part in computed)
                Assign(tile, cells, part, values[part.First..], ref changes);
            return;
        }

        uint* packed = scratch.Take<uint>(Batch.Size);
        for (int first = 0, count = Bits.List(cells.Mask, indices); first < count; first += Batch.Size)
        {
            int size = Math.Min(Batch.Size, count - first);
            lanes.Run(tile, indices + first, size);
            foreach (Part part in computed)
                Scatter(tile, cells.Drafts, part, lanes, indices + first, size, packed, ref changes);
        }
    }

    [MethodImpl(Bits.Hot)]
    private void Assign(in Tile tile, Cells cells, Part part, ReadOnlySpan<float> values, ref TileChanges changes)
    {
        Rows* mask = cells.Mask;
        switch (part.Packing)
        {
            case Packing.Bit:
                for (int bit = 0; bit < part.Planes.Length; bit++)
                    part.Planes[bit].Assign(tile, cells.Drafts, mask, (((int)values[0] >> bit) & 1) != 0);
                break;
            case Packing.Colour:
                uint colour = PackedColour.Pack(new Vector3(values[0], values[1], values[2]));
                if (run.Volume.Colours.IsUniform(tile.Index) && *run.Volume.Colours.Page(tile.Index) == colour)
                    break;
                Rows* wasOn = (Rows*)run.Volume.On.Page(tile.Index);
                if (paintsOnlyNewborns && !Bits.Keep(mask = tile.Worker.Scratch.CopyOf(mask), wasOn, wanted: false))
                    break;
                ((ValueStore<uint>)part.Store!).Assign(
                    tile, mask, colour, othersMatter: !cells.IsOnlyMatch || !Bits.Covers(mask, wasOn), ref changes);
                break;
            case Packing.State:
                ((ValueStore<float>)part.Store!).Assign(tile, mask, values[0], !Bits.Covers(mask, Bits.Ones), ref changes);
                break;
            case Packing.Number:
                ((ValueStore<short>)part.Store!).Assign(
                    tile, mask, part.Format.Pack(values[0]), !Bits.Covers(mask, Bits.Ones), ref changes);
                break;
            default:
                ((ValueStore<uint>)part.Store!).Assign(
                    tile, mask, PackedFrame.Pack(values[0], values[1], values[2], values[3]), !Bits.Covers(mask, Bits.Ones), ref changes);
                break;
        }
    }

    [MethodImpl(Bits.Hot)]
    private static void Scatter(
        in Tile tile, Rows** drafts, Part part, Batch lanes, int* indices, int count, uint* packed, ref TileChanges changes)
    {
        float* first = lanes.Result(part.First);
        switch (part.Packing)
        {
            case Packing.Bit:
                for (int lane = 0; lane < count; lane += 16)
                    Vector512.ConvertToInt32Native(Vector512.Load(first + lane)).Store((int*)packed + lane);
                for (int bit = 0; bit < part.Planes.Length; bit++)
                {
                    ulong* draft = (ulong*)part.Planes[bit].Draft(tile, drafts);
                    for (int lane = 0; lane < count; lane++)
                    {
                        int index = indices[lane];
                        draft[index >> 6] = (draft[index >> 6] & ~(1UL << index)) | ((ulong)((packed[lane] >> bit) & 1) << index);
                    }
                }

                break;
            case Packing.State:
                ((ValueStore<float>)part.Store!).Scatter(tile, indices, first, step: 1, count, ref changes);
                break;
            case Packing.Colour:
                for (int lane = 0; lane < count; lane += 16)
                {
                    (Level(first + lane) | (Level(lanes.Result(part.First + 1) + lane) << PackedColour.ChannelBits)
                        | (Level(lanes.Result(part.First + 2) + lane) << (2 * PackedColour.ChannelBits))).Store((int*)packed + lane);
                }

                ((ValueStore<uint>)part.Store!).Scatter(tile, indices, packed, step: 1, count, ref changes);
                break;
            case Packing.Number:
                for (int lane = 0; lane < count; lane += 16)
                    Quantised(first + lane, part.Format).Store((short*)packed + lane);
                ((ValueStore<short>)part.Store!).Scatter(tile, indices, (short*)packed, step: 1, count, ref changes);
                break;
            default:
                for (int lane = 0; lane < count; lane++)
                    packed[lane] = PackedFrame.Pack(
                        first[lane], lanes.Result(part.First + 1)[lane],
                        lanes.Result(part.First + 2)[lane], lanes.Result(part.First + 3)[lane]);
                ((ValueStore<uint>)part.Store!).Scatter(tile, indices, packed, step: 1, count, ref changes);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Level(float* channel) => Vector512.ConvertToInt32Native(
        Vector512.MinNative(Vector512.MaxNative(Vector512.Load(channel), Vector512<float>.Zero), Vector512<float>.One) * PackedColour.Full
        + Vector512.Create(0.5f));

    /// <summary><see cref="FixedPoint.Pack"/> for sixteen lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Quantised(float* values, FixedPoint format)
    {
        Vector512<float> clamped =
            Vector512.MinNative(Vector512.MaxNative(Vector512.Load(values), Vector512.Create(format.Low)), Vector512.Create(format.High));
        Vector512<int> steps = Vector512.ConvertToInt32Native(Vector512.Floor(clamped * format.Steps + Vector512.Create(0.5f)));
        return Vector256.Narrow(steps.GetLower(), steps.GetUpper());
    }

    /// <summary>
    /// One stored thing. Its values start at <c>First</c>, among the constants or the program's results. A state in bit planes
    /// counts as <see cref="Packing.Bit"/>, so <see cref="Packing.State"/> means floats.
    /// </summary>
    private sealed record Part(Packing Packing, Store? Store, PlaneStore[] Planes, FixedPoint Format = default, int First = 0);

    private readonly struct Cells(Rows** matches, int clause, int clauseCount, Rows** drafts)
    {
        public Rows* Mask => matches[clause];

        public Rows** Drafts => drafts;

        /// <summary>Whether no other clause matched in this tile.</summary>
        public bool IsOnlyMatch => new Span<nint>(matches, clauseCount).Count(0) == clauseCount - 1;
    }
}
