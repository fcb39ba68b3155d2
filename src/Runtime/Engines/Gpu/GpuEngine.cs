using CaLang.Hlsl;
using CaLang.Ir;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Engines.Gpu;

/// <summary>
/// Runs a program's compute shaders. The volume stays on the device, and passes go to it in batches. The device finds
/// its own live tiles and takes its own pages, and needs the host only when its heap is full or a pass is long.
/// </summary>
internal sealed class GpuEngine : IEngine
{
    private readonly RunState run;
    private readonly IGpuDevice device;
    private readonly HlslProgram shaders;
    private readonly DeviceHeap heap;
    private readonly DeviceVolume volume;
    private readonly GpuKernels kernels;
    private readonly Submitter submitter;
    private readonly List<QueuedPass> queue = [];
    private readonly uint[] lastSerials;
    private uint serial;
    private uint flushedSerial;
    private PassEvents events;

    private GpuEngine(RunState run, IGpuDevice device, IEnumerable<ShaderCompiler> compilers, WorkContext context)
    {
        (this.run, this.device) = (run, device);
        var options = new HlslOptions(run.CellStates, state => run.State(state.Index, state.Volume).Width)
        {
            KeepsFrames = run.Volume.Frames.WasWritten,
            IsConfined = run.Writable.Allowed is not null,
            Cancellation = run.Cancellation,
        };
        shaders = new HlslProgram(run.Program, options);
        RefuseLongThreads();
        lastSerials = new uint[run.Program.Passes.Count];
        heap = new DeviceHeap(device, run.Cancellation);
        volume = new DeviceVolume(run, shaders.Layout, heap, context);
        kernels = new GpuKernels(device, compilers, context);
        submitter = new Submitter(run, device, shaders, kernels, (pass, group) => pass.Constants(run, volume.Tables, heap.Words, group));
        kernels.Vet();
        Upload();
    }

    /// <summary>Fails if there is no device or no shader compiler, which is best known before a model is voxelised.</summary>
    public static void CheckInstalled() => _ = (Vulkan.VulkanDevice.List(), ShaderCompiler.FindAll());

    /// <summary>The engine owns the device from now on, even if it cannot start.</summary>
    public static GpuEngine Start(RunState run, IGpuDevice device, Func<List<ShaderCompiler>> findCompilers, WorkContext context)
    {
        try
        {
            return new GpuEngine(run, device, findCompilers(), context);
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
        uint last = lastSerials[pass.Index];
        queue.Add(new QueuedPass(
            pass, shaders.Settings[pass.Index], serial, last, run.Volume.PassesRun, [.. run.Steps.Take(shaders.StepCount)]));
        lastSerials[pass.Index] = serial;

        // A driver may compile a kernel only when it first runs, so a batch has at most one that is new.
        if (queue.Count >= submitter.Batch || last == 0)
            Drain();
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
        Upload();
        Array.Clear(lastSerials);
    }

    public void Dispose() => device.Dispose();

    // A software device has no watchdog, and cuts long loops short itself.
    private void RefuseLongThreads()
    {
        if (device.Info.Kind != GpuKind.Software
            && run.Program.Passes.FirstOrDefault(pass => shaders.Settings[pass.Index].CellWork > WorkAllowance.MostForOneCell) is { } dear)
        {
            throw GpuFault.Of(
                $"{dear.Source.Source.Path}({dear.Source.Line}): one cell of this rule may read so many others that the system would "
                + $"take {device.Info.Name} to have hung.",
                "Use smaller shapes");
        }
    }

    private void Upload()
    {
        submitter.StartAt(volume.Upload());
        kernels.Load(shaders, heap.Banks);
    }

    private void Drain()
    {
        while (queue.Count > 0)
        {
            queue.RemoveRange(0, submitter.Submit(queue));
            events |= submitter.Happened;
            heap.Reserve(submitter.NeededWords);
            kernels.Load(shaders, heap.Banks);
        }
    }
}
