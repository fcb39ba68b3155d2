using System.Diagnostics;
using CaLang.Hlsl;
using CaLang.Ir;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>
/// Runs a program's compute shaders. The volume stays on the device, and passes go to it in batches. The device finds
/// its own live tiles and takes its own pages, and needs the host only when its heap is full.
/// </summary>
internal sealed class GpuEngine : IEngine
{
    private const int ConstantsBuffer = 0;
    private const int ArgumentsBuffer = 1;
    private const int StatusBuffer = 2;
    private const int ConstantsAlignment = 256 / sizeof(uint);
    private const int LargestBatch = 256;

    // Words of the status buffer, and a bit of its events.
    private const int Events = 0, HaltedAt = 1, NeededBlocks = 2, Top = 3;
    private const uint LoopCutShort = 8;

    // Short enough for Ctrl+C to feel prompt, and for the system not to think that the device has hung.
    private static readonly TimeSpan BatchTime = TimeSpan.FromMilliseconds(100);

    private readonly RunState run;
    private readonly WorkContext context;
    private readonly IGpuDevice device;
    private readonly ShaderCompiler compiler = ShaderCompiler.Find();
    private readonly HlslProgram shaders;
    private readonly DeviceHeap heap;
    private readonly DeviceVolume volume;
    private readonly List<Queued> queue = [];
    private readonly uint[] lastSerials;
    private readonly uint[] status = new uint[HlslProgram.StatusWords];
    private readonly int constantsStride;
    private Dictionary<string, int> kernels;
    private int batch = 1;
    private uint serial;
    private uint flushedSerial;
    private PassEvents events;

    private GpuEngine(RunState run, IGpuDevice device, WorkContext context)
    {
        (this.run, this.device, this.context) = (run, device, context);
        var options = new HlslOptions(run.CellStates, state => run.State(state.Index, state.Volume).Width)
        {
            KeepsFrames = run.Volume.Frames.WasWritten,
            IsConfined = run.Writable.Allowed is not null,
        };
        shaders = new HlslProgram(run.Program, options);
        lastSerials = new uint[run.Program.Passes.Count];
        constantsStride = (shaders.ConstantWords + ConstantsAlignment - 1) / ConstantsAlignment * ConstantsAlignment;

        heap = new DeviceHeap(device);
        volume = new DeviceVolume(run, shaders.Layout, heap, context);
        status[Top] = volume.Upload();
        device.Resize(ConstantsBuffer, LargestBatch * constantsStride);
        device.Resize(ArgumentsBuffer, HlslProgram.ArgumentWords);
        device.Resize(StatusBuffer, status.Length);
        device.Write(StatusBuffer, 0, status);
        kernels = LoadKernels();
    }

    /// <summary>Fails if there is no device or no shader compiler, which is best known before a model is voxelised.</summary>
    public static void CheckInstalled() => _ = (Vulkan.VulkanDevice.List(), ShaderCompiler.Find());

    /// <summary>The engine owns the device from now on, even if it cannot start.</summary>
    public static GpuEngine Start(RunState run, IGpuDevice device, WorkContext context)
    {
        try
        {
            return new GpuEngine(run, device, context);
        }
        catch
        {
            device.Dispose();
            throw;
        }
    }

    public void Run(Pass pass)
    {
        serial = checked(serial + 1);
        queue.Add(new Queued(pass, serial, lastSerials[pass.Index], run.Volume.PassesRun, [.. run.Steps.Take(shaders.StepCount)]));
        lastSerials[pass.Index] = serial;
        if (queue.Count < batch)
            return;
        long start = Stopwatch.GetTimestamp();
        Drain();
        batch = (int)Math.Clamp(batch * (BatchTime / Stopwatch.GetElapsedTime(start)), 1, Math.Min(2 * batch, LargestBatch));
    }

    public PassEvents TakeEvents()
    {
        Drain();
        (PassEvents taken, events) = (events, PassEvents.None);
        return taken;
    }

    public void Flush()
    {
        Drain();
        if (flushedSerial != serial)
            volume.Download(flushedSerial);
        flushedSerial = serial;
    }

    // Tiles that shared a page may need their own now, so the heap is laid out afresh, and no tile counts as settled.
    public void ReloadSurface(List<int> tiles)
    {
        KeepingKernels(() => status[Top] = volume.Upload());
        device.Write(StatusBuffer, 0, status);
        Array.Clear(lastSerials);
    }

    public void Dispose() => device.Dispose();

    private static uint[] Row(Int3 first, long last) => [(uint)first.X, (uint)first.Y, (uint)first.Z, (uint)last];

    private Dictionary<string, int> LoadKernels()
    {
        Dictionary<string, byte[]> compiled =
            compiler.Compile(shaders.Kernels(), shaders.Includes(heap.Banks), ShaderCache.OfUser(), context);
        Dictionary<byte[], int> loaded = compiled.Values.Distinct().ToDictionary(spirv => spirv, device.Load);
        return compiled.ToDictionary(kernel => kernel.Key, kernel => loaded[kernel.Value]);
    }

    private void Drain()
    {
        while (queue.Count > 0)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            device.Write(ConstantsBuffer, 0, [.. queue.SelectMany(ConstantsOf)]);
            device.Run([.. queue.SelectMany(DispatchesOf)], shaders.ConstantWords);
            device.Read(StatusBuffer, 0, status);
            if ((status[Events] & LoopCutShort) != 0)
                throw GpuFault.Of($"{device.Info.Name} cannot go over so many neighbours for one cell.", "Use smaller shapes");

            events |= (PassEvents)status[Events];
            bool isFull = status[HaltedAt] != 0;
            queue.RemoveAll(pass => !isFull || pass.Serial < status[HaltedAt]);
            (status[Events], status[HaltedAt]) = (0, 0);
            device.Write(StatusBuffer, 0, status);
            if (isFull)
                KeepingKernels(() => heap.Reserve((long)status[NeededBlocks] * HeapLayout.BlockWords));
        }
    }

    // The kernels are compiled for the heap's banks.
    private void KeepingKernels(Action growHeap)
    {
        HeapBanks before = heap.Banks;
        growHeap();
        if (heap.Banks != before)
            kernels = LoadKernels();
    }

    private uint[] ConstantsOf(Queued queued)
    {
        VolumeLayout layout = run.Volume.Layout;
        uint[] words =
        [
            .. Row(run.Grid.Size, volume.Tables),
            .. Row(layout.Space.Min, heap.Words / HeapLayout.BlockWords),
            .. Row(layout.Start.Min, queued.PassNumber),
            .. Row(layout.Start.Size, queued.Serial),
            (uint)run.Seed, (uint)(run.Seed >> 32), queued.LastSerial, 0,
            .. shaders.Settings[queued.Pass.Index].Words.Select(word => (uint)word),
            .. queued.Steps.Select(step => BitConverter.SingleToUInt32Bits(step)),
        ];
        Array.Resize(ref words, constantsStride);
        return words;
    }

    private IEnumerable<Dispatch> DispatchesOf(Queued queued, int place) => HlslProgram.Stages.Select(stage =>
    {
        long threads = stage.Threads switch
        {
            Threads.EachTile => run.Grid.Count,
            Threads.EachWrittenEntry => shaders.Layout.WrittenChannels * (run.Grid.Count + 1L),
            _ => 1,
        };
        int groups = (int)((threads + HlslProgram.GroupSize - 1) / HlslProgram.GroupSize);
        return new Dispatch(
            kernels[stage.Kernel ?? HlslProgram.KernelOf(queued.Pass)],
            place * constantsStride * sizeof(uint),
            (Math.Min(groups, HlslProgram.GroupsInRow), (groups - 1) / HlslProgram.GroupsInRow + 1),
            stage.ArgumentsOffset);
    });

    /// <summary>A pass that has not yet run. Serials count this engine's passes from 1.</summary>
    private sealed record Queued(Pass Pass, uint Serial, uint LastSerial, uint PassNumber, int[] Steps);
}
