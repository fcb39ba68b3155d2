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
        Part StatePart(StateChannel state, Channels channel) => state.Floats is { } floats
            ? new Part(Kind.Float, writer.StoreOf(floats, channel), [])
            : new Part(Kind.Planes, null, [.. state.Planes.Select(plane => writer.StoreOf(plane, channel))]);

        if (write.On is { } on)
            Add(new Part(Kind.Planes, null, [writer.On]), on);
        if (write.Colour is { } colour)
        {
            Expr wasOn = ir.Load(new Field(FieldKind.On), Place.Here);
            paintsOnlyNewborns = colour.SequenceEqual(
                Enumerable.Range(0, 3).Select(i => ir.Select(wasOn, ir.Load(new Field(FieldKind.Colour, i), Place.Here), ir.True)));
            Add(
                new Part(Kind.Colour, writer.StoreOf(run.Volume.Colours, Channels.Colour), []),
                paintsOnlyNewborns ? [ir.True, ir.True, ir.True] : colour);
        }

        foreach ((StateChannel state, Channels channel) in new CellWriter(run, write).Cleared)
            Add(StatePart(state, channel), ir.False);
        foreach ((int state, Expr value) in write.States)
            Add(StatePart(run.State(state), ChannelSets.OfState(state)), value);
        if (write.Distance is { } distance)
            Add(new Part(Kind.Distance, writer.StoreOf(run.Volume.Distances, Channels.Distance), []), distance);
        if (write.Frame is { } frame)
            Add(new Part(Kind.Frame, writer.StoreOf(run.Volume.Frames, Channels.Frame), []), frame);
        program = roots.Count == 0 ? null : planner.InLanes([.. roots]);
        IsVolatile = roots.Exists(root => root.IsVolatile);
    }

    private enum Kind { Planes, Float, Colour, Distance, Frame }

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
        switch (part.Kind)
        {
            case Kind.Planes:
                for (int bit = 0; bit < part.Planes.Length; bit++)
                    part.Planes[bit].Assign(tile, cells.Drafts, mask, (((int)values[0] >> bit) & 1) != 0);
                break;
            case Kind.Colour:
                uint colour = PackedColour.Pack(new Vector3(values[0], values[1], values[2]));
                if (run.Volume.Colours.IsUniform(tile.Index) && *run.Volume.Colours.Page(tile.Index) == colour)
                    break;
                Rows* wasOn = (Rows*)run.Volume.On.Page(tile.Index);
                if (paintsOnlyNewborns && !Bits.Keep(mask = tile.Worker.Scratch.CopyOf(mask), wasOn, wanted: false))
                    break;
                ((ValueStore<uint>)part.Store!).Assign(
                    tile, mask, colour, othersMatter: !cells.IsOnlyMatch || !Bits.Covers(mask, wasOn), ref changes);
                break;
            case Kind.Float:
                ((ValueStore<float>)part.Store!).Assign(tile, mask, values[0], !Bits.Covers(mask, Bits.Ones), ref changes);
                break;
            case Kind.Distance:
                ((ValueStore<short>)part.Store!).Assign(
                    tile, mask, PackedDistance.Pack(values[0]), !Bits.Covers(mask, Bits.Ones), ref changes);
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
        switch (part.Kind)
        {
            case Kind.Planes:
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
            case Kind.Float:
                ((ValueStore<float>)part.Store!).Scatter(tile, indices, first, step: 1, count, ref changes);
                break;
            case Kind.Colour:
                for (int lane = 0; lane < count; lane += 16)
                {
                    (Level(first + lane) | (Level(lanes.Result(part.First + 1) + lane) << PackedColour.ChannelBits)
                        | (Level(lanes.Result(part.First + 2) + lane) << (2 * PackedColour.ChannelBits))).Store((int*)packed + lane);
                }

                ((ValueStore<uint>)part.Store!).Scatter(tile, indices, packed, step: 1, count, ref changes);
                break;
            case Kind.Distance:
                for (int lane = 0; lane < count; lane++)
                    ((short*)packed)[lane] = PackedDistance.Pack(first[lane]);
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

    /// <summary>One stored thing. Its values start at <c>First</c>, among the constants or the program's results.</summary>
    private sealed record Part(Kind Kind, Store? Store, PlaneStore[] Planes, int First = 0);

    private readonly struct Cells(Rows** matches, int clause, int clauseCount, Rows** drafts)
    {
        public Rows* Mask => matches[clause];

        public Rows** Drafts => drafts;

        /// <summary>Whether no other clause matched in this tile.</summary>
        public bool IsOnlyMatch => new Span<nint>(matches, clauseCount).Count(0) == clauseCount - 1;
    }
}
