using System.Runtime.CompilerServices;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Writing;

/// <summary>
/// Writes for any pass. While tiles are read, each write is posted to the tile of its target; afterwards each such
/// tile opens its post, and the winner for each cell is carried out.
/// </summary>
internal sealed unsafe class NeighbourWriter : MatchWriter
{
    // A priority is the write's rank above the writer's place in (z, y, x) order, reversed.
    private const int RankShift = 40;

    private readonly RunState run;
    private readonly LinkCache links;
    private readonly nint[] postboxes;
    private readonly StateChannel? region;
    private readonly CellWriter[] writers;
    private readonly (int FirstRank, int Count, LaneProgram Values)[] clauses;

    /// <param name="clauses">The pass's clauses.</param>
    /// <param name="region">See <see cref="PassRole.Region"/>.</param>
    /// <param name="postboxes">A null pointer for each tile, which this leaves as it finds.</param>
    /// <param name="planner">The pass's planner.</param>
    public NeighbourWriter(IReadOnlyList<Clause> clauses, int? region, nint[] postboxes, MaskPlanner planner)
    {
        (run, links, this.postboxes) = (planner.Run, planner.Links, postboxes);
        this.region = region is { } state ? run.State(state) : null;
        writers = [.. clauses.SelectMany(clause => clause.Writes).Select(write => new CellWriter(run, write))];
        this.clauses = new (int, int, LaneProgram)[clauses.Count];
        for (int clause = 0, rank = 0; clause < clauses.Count; rank += clauses[clause++].Writes.Count)
        {
            int count = clauses[clause].Writes.Count;
            this.clauses[clause] = (rank, count, planner.InLanes([.. writers[rank..(rank + count)].SelectMany(writer => writer.Values)]));
        }
    }

    // A write that changes nothing still keeps its rivals from winning.
    public override bool KeepsTileLive(int clause) => true;

    [MethodImpl(Bits.Hot)]
    public override void Write(in Tile tile, Rows** matches)
    {
        Arena scratch = tile.Worker.Scratch;
        for (int clause = 0; clause < clauses.Length; clause++)
        {
            if (matches[clause] == null)
                continue;
            Arena.Position top = scratch.Top;
            (int firstRank, int writeCount, LaneProgram values) = clauses[clause];
            var lanes = new Batch(values, scratch);
            LaneCells* targets = scratch.Take<LaneCells>(1);
            int* indices = scratch.Take<int>(Batch.IndexRoom);
            for (int first = 0, count = Bits.List(matches[clause], indices); first < count; first += Batch.Size)
            {
                int size = Math.Min(Batch.Size, count - first);
                lanes.Run(tile, indices + first, size);
                for (int rank = firstRank, root = 0; rank < firstRank + writeCount; root += writers[rank++].Values.Length)
                {
                    links.Move(targets, lanes.Cells, writers[rank].Write.Target, scratch);
                    Post(tile, rank, lanes, root, targets, size);
                }
            }

            scratch.Top = top;
        }
    }

    [MethodImpl(Bits.Hot)]
    public override void Finish(Worker worker)
    {
        Arena.Position top = worker.Scratch.Top;
        long* best = worker.Scratch.Take<long>(TileGrid.Cells);
        Rows* changed = worker.Scratch.Page();
        var frames = ChannelSet.Of(Channel.Frame);
        foreach (int tile in worker.Targets)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var post = (Letter*)postboxes[tile];
            postboxes[tile] = 0;
            for (Letter* letter = post; letter != null; letter = letter->Next)
                best[letter->Index] = letter->Priority;
            for (Letter* letter = post; letter != null; letter = letter->Next)
                best[letter->Index] = Math.Max(best[letter->Index], letter->Priority);

            Bits.Copy(changed, Bits.Zeros);
            ChannelSet channels = ChannelSet.None;
            for (Letter* letter = post; letter != null; letter = letter->Next)
            {
                if (letter->Priority != best[letter->Index])
                    continue;
                CellWriter writer = writers[letter->Priority >> RankShift];
                ChannelSet written = writer.Apply(
                    tile, letter->Index, new ReadOnlySpan<float>(letter + 1, writer.Values.Length),
                    letter->WritersFrame, ref worker.Events);
                if (!written.IsEmpty)
                    Bits.Set(changed, letter->Index);
                if (written.Overlaps(frames))
                    links.ForgetNewborn(tile, letter->Index);
                channels |= written;
            }

            if (channels.IsEmpty)
                continue;
            run.Volume.On.Compact(tile);
            worker.Note(new Change(tile, Bits.Bounds(changed), channels));
        }

        worker.Scratch.Top = top;
    }

    [MethodImpl(Bits.Hot)]
    private void Post(in Tile tile, int rank, Batch lanes, int firstRoot, LaneCells* targets, int count)
    {
        (Worker worker, CellWriter writer, Int3 size) = (tile.Worker, writers[rank], run.Grid.Size);
        int letterBytes = (sizeof(Letter) + writer.Values.Length * sizeof(float) + 7) & ~7;
        byte* room = worker.ForPass.Take<byte>(count * letterBytes);
        LaneCells* from = lanes.Cells;
        uint* frames = run.Volume.Frames.Page(tile.Index);
        for (int lane = 0; lane < count; lane++, room += letterBytes)
        {
            var letter = (Letter*)room;
            var values = new Span<float>(letter + 1, writer.Values.Length);
            for (int i = 0; i < values.Length; i++)
                values[i] = lanes.Result(firstRoot + i)[lane];
            int target = targets->Tile[lane];
            if (target == run.Grid.Outside)
            {
                worker.Events |= writer.SwitchesOn(values) ? PassEvents.BirthDropped : 0;
            }
            else if (run.Writable.Contains(target, targets->Index[lane]) && region?.Get(target, targets->Index[lane]) != 0)
            {
                long order = ((long)from->Z[lane] * size.Y + from->Y[lane]) * size.X + from->X[lane];
                (letter->Priority, letter->Index, letter->WritersFrame) =
                    (((rank + 1L) << RankShift) - 1 - order, targets->Index[lane], frames[from->Index[lane]]);
                letter->Next = (Letter*)Interlocked.Exchange(ref postboxes[target], (nint)letter);
                if (letter->Next == null)
                    worker.Targets.Add(target);
            }
        }
    }

    /// <summary>A posted write. Its values follow it.</summary>
    private struct Letter
    {
        public Letter* Next;
        public long Priority;
        public int Index;
        public uint WritersFrame;
    }
}
