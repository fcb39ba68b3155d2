using System.Diagnostics;
using CaLang.Hlsl;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>
/// Hands passes to a device, never more than a <see cref="WorkAllowance"/> at once. Only the device knows how many tiles are live, so
/// it meters a batch itself, and halts before the pass that would overdraw. A pass that is too much by itself goes in parts.
/// </summary>
internal sealed class Submitter
{
    private const int ConstantsBuffer = 0;
    private const int ArgumentsBuffer = 1;
    private const int StatusBuffer = 2;
    private const int ConstantsAlignment = 256 / sizeof(uint);
    private const int LargestBatch = 256;

    // Words of the status buffer, and a bit of its events.
    private const int Events = 0, HaltedAt = 1, NeededBlocks = 2, Top = 3, WorkLeft = HlslProgram.StatusWords;
    private const uint LoopCutShort = 8;

    // A thread of grow.hlsl may fill a page.
    private const double EntryWork = 1024;

    private readonly RunState run;
    private readonly IGpuDevice device;
    private readonly HlslProgram shaders;
    private readonly GpuKernels kernels;
    private readonly Func<QueuedPass, int, uint[]> constantsOf;
    private readonly WorkAllowance allowance;
    private readonly uint[] status = new uint[WorkLeft + 1];
    private readonly int constantsStride;

    /// <param name="run">The run.</param>
    /// <param name="device">Gets the buffers that come before the heap.</param>
    /// <param name="shaders">The run's shaders.</param>
    /// <param name="kernels">The same, on the device.</param>
    /// <param name="constantsOf">Gives a pass's constants, for dispatches that start at some group.</param>
    public Submitter(RunState run, IGpuDevice device, HlslProgram shaders, GpuKernels kernels, Func<QueuedPass, int, uint[]> constantsOf)
    {
        (this.run, this.device, this.shaders, this.kernels, this.constantsOf) = (run, device, shaders, kernels, constantsOf);
        allowance = new WorkAllowance(device.Info.Kind);
        constantsStride = (shaders.ConstantWords + ConstantsAlignment - 1) / ConstantsAlignment * ConstantsAlignment;
        device.Resize(ConstantsBuffer, LargestBatch * constantsStride);
        device.Resize(ArgumentsBuffer, HlslProgram.ArgumentWords);
        device.Resize(StatusBuffer, status.Length);
    }

    /// <summary>How many passes are worth queueing.</summary>
    public int Batch { get; private set; } = 1;

    /// <summary>What happened in the last <see cref="Submit"/>.</summary>
    public PassEvents Happened => (PassEvents)status[Events];

    /// <summary>How long the heap must be for the next pass, if it found no room; otherwise 0.</summary>
    public long NeededWords => (long)status[NeededBlocks] * HeapLayout.BlockWords;

    /// <summary>Hears how many blocks a heap that was laid out afresh has in use.</summary>
    public void StartAt(uint top) => status[Top] = top;

    /// <summary>Runs the first of these, and returns how many. That is none only if the heap is full.</summary>
    public int Submit(List<QueuedPass> queue)
    {
        (int count, double left) = (0, allowance.Work);
        for (; count < Math.Min(Batch, queue.Count) && WorkBesideCells(queue[count]) <= left; count++)
            left -= WorkBesideCells(queue[count]);

        int done = count == 0 ? 0 : RunTogether(queue[..count], left);
        Batch = done < Math.Min(Batch, queue.Count) ? Math.Max(1, done) : Math.Min(2 * Batch, LargestBatch);
        return done > 0 || (count > 0 && NeededWords > 0) ? done : RunInParts(queue[0]);
    }

    private static (int X, int Y) InRows(int groups) =>
        (Math.Min(groups, HlslProgram.GroupsInRow), (groups - 1) / HlslProgram.GroupsInRow + 1);

    private double WorkBesideCells(QueuedPass queued) =>
        allowance.ForEmptyPass + run.Grid.Count * (queued.Settings.TileWork + shaders.Layout.WrittenChannels);

    private int RunTogether(List<QueuedPass> passes, double workLeft)
    {
        ResetStatus(workLeft);
        uint[] constants = new uint[passes.Count * constantsStride];
        for (int place = 0; place < passes.Count; place++)
            constantsOf(passes[place], 0).CopyTo(constants, place * constantsStride);
        Run(constants, [.. passes.SelectMany((queued, place) => HlslProgram.MeteredStages.Select(stage => new Dispatch(
            kernels.Of(stage, queued.Pass), place * constantsStride * sizeof(uint), InRows(DirectGroups(stage)), stage.ArgumentsOffset)))]);
        return status[HaltedAt] == 0 ? passes.Count : (int)(status[HaltedAt] - passes[0].Serial);
    }

    private int RunInParts(QueuedPass queued)
    {
        ResetStatus(workLeft: 0);
        foreach (Stage stage in HlslProgram.Stages)
        {
            double threadWork = stage.Threads switch
            {
                Threads.EachTile => queued.Settings.TileWork,
                Threads.EachWrittenEntry => EntryWork,
                Threads.EachLiveCell => queued.Settings.CellWork,
                _ => queued.Settings.WishWords,
            };
            int groups = stage.ArgumentsOffset is { } offset ? IndirectGroups(offset) : DirectGroups(stage);
            for (int first = 0, count; first < groups; first += count)
            {
                count = (int)Math.Clamp(
                    allowance.Work / (threadWork * HlslProgram.GroupSize), 1, Math.Min(groups - first, HlslProgram.GroupsInRow));
                Run(constantsOf(queued, first), [new Dispatch(kernels.Of(stage, queued.Pass), 0, (count, 1), null)]);
            }
        }

        return status[HaltedAt] == 0 ? 1 : 0;
    }

    private void ResetStatus(double workLeft)
    {
        (status[Events], status[HaltedAt], status[NeededBlocks]) = (0, 0, 0);
        status[WorkLeft] = BitConverter.SingleToUInt32Bits((float)workLeft);
        device.Write(StatusBuffer, 0, status);
    }

    private void Run(uint[] constants, Dispatch[] dispatches)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        device.Write(ConstantsBuffer, 0, constants);
        long start = Stopwatch.GetTimestamp();
        device.Run(dispatches, shaders.ConstantWords);
        allowance.Note(Stopwatch.GetElapsedTime(start));
        device.Read(StatusBuffer, 0, status);
        if ((status[Events] & LoopCutShort) != 0)
            throw GpuFault.Of($"{device.Info.Name} cannot go over so many neighbours for one cell.", "Use smaller shapes");
    }

    private int DirectGroups(Stage stage)
    {
        long threads = stage.Threads switch
        {
            Threads.EachTile => run.Grid.Count,
            Threads.EachWrittenEntry => shaders.Layout.WrittenChannels * (run.Grid.Count + 1L),
            _ => 1,
        };
        return (int)((threads + HlslProgram.GroupSize - 1) / HlslProgram.GroupSize);
    }

    private int IndirectGroups(int argumentsOffset)
    {
        Span<uint> counts = stackalloc uint[2];
        device.Read(ArgumentsBuffer, argumentsOffset / sizeof(uint), counts);
        return (int)(counts[0] * counts[1]);
    }
}
