using CaLang.Hlsl;
using CaLang.Runtime.Engines.Gpu.Devices;
using Silk.NET.Vulkan;
using static CaLang.Runtime.Engines.Gpu.Vulkan.VulkanInstance;

namespace CaLang.Runtime.Engines.Gpu.Vulkan;

/// <summary>A GPU, through Vulkan 1.0 with no optional features, and no extensions but those of <see cref="Portability"/>.</summary>
internal sealed unsafe class VulkanDevice : IGpuDevice
{
    private const int StagingWords = 1 << 20;

    private readonly VulkanInstance instance = new();
    private readonly Vk api;
    private readonly PhysicalDevice physical;
    private readonly Device device;
    private readonly Queue queue;
    private readonly CommandPool pool;
    private readonly CommandBuffer commands;
    private readonly VulkanKernels kernels;
    private readonly VulkanBuffer staging;
    private readonly Dictionary<int, VulkanBuffer> buffers = [];
    private bool isDisposed;

    /// <summary>Opens the best device that there is.</summary>
    public VulkanDevice()
    {
        api = instance.Api;
        try
        {
            (Info, physical, uint family) = instance.Devices()[0];
            float priority = 1;
            var ofQueue = new DeviceQueueCreateInfo
            {
                SType = StructureType.DeviceQueueCreateInfo,
                QueueFamilyIndex = family,
                QueueCount = 1,
                PQueuePriorities = &priority,
            };
            var ofDevice = new DeviceCreateInfo
            {
                SType = StructureType.DeviceCreateInfo,
                QueueCreateInfoCount = 1,
                PQueueCreateInfos = &ofQueue,
            };
            Check(Portability.CreateDevice(api, physical, ofDevice, out Device opened), $"open {Info.Name}");
            device = opened;
            api.GetDeviceQueue(device, family, 0, out queue);

            var ofPool = new CommandPoolCreateInfo { SType = StructureType.CommandPoolCreateInfo, QueueFamilyIndex = family };
            Check(api.CreateCommandPool(device, in ofPool, null, out pool), "make a command pool");
            var allocation = new CommandBufferAllocateInfo
            {
                SType = StructureType.CommandBufferAllocateInfo,
                CommandPool = pool,
                CommandBufferCount = 1,
            };
            Check(api.AllocateCommandBuffers(device, in allocation, out commands), "allocate commands");
            kernels = new VulkanKernels(api, device, Math.Min(1 + Info.MostBuffers, HeapBanks.FirstRegister + DeviceHeap.MostBanks));
            staging = new VulkanBuffer(api, physical, device, StagingWords, 0, isMapped: true);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public GpuInfo Info { get; }

    /// <summary>The devices that there are, the best first. It fails if there are none.</summary>
    public static List<GpuInfo> List()
    {
        using var instance = new VulkanInstance();
        return instance.Devices().ConvertAll(found => found.Info);
    }

    public void Resize(int buffer, int words)
    {
        if (buffers.GetValueOrDefault(buffer)?.Words >= words)
            return;
        BufferUsageFlags usage =
            buffer == 0 ? BufferUsageFlags.UniformBufferBit : BufferUsageFlags.StorageBufferBit | BufferUsageFlags.IndirectBufferBit;
        var larger = new VulkanBuffer(api, physical, device, words, usage, isMapped: false);
        using VulkanBuffer? old = buffers.GetValueOrDefault(buffer);
        buffers[buffer] = larger;
        if (old is not null)
            Copy(old, 0, larger, 0, old.Words);
    }

    public void FreeFrom(int buffer)
    {
        while (buffers.Remove(buffer++, out VulkanBuffer? freed))
            freed.Dispose();
    }

    public void Write(int buffer, int start, ReadOnlySpan<uint> words)
    {
        for (int done = 0; done < words.Length; done += StagingWords)
        {
            int length = Math.Min(StagingWords, words.Length - done);
            words.Slice(done, length).CopyTo(staging.Mapped);
            Copy(staging, 0, buffers[buffer], start + done, length);
        }
    }

    public void Read(int buffer, int start, Span<uint> words)
    {
        for (int done = 0; done < words.Length; done += StagingWords)
        {
            int length = Math.Min(StagingWords, words.Length - done);
            Copy(buffers[buffer], start + done, staging, 0, length);
            staging.Mapped[..length].CopyTo(words[done..]);
        }
    }

    public int Load(byte[] spirv) => kernels.Load(spirv);

    public void Run(IReadOnlyList<Dispatch> dispatches, int constantWords)
    {
        Begin();
        kernels.Attach(buffers, constantWords);
        foreach (Dispatch dispatch in dispatches)
        {
            kernels.Bind(commands, dispatch.Kernel, (uint)dispatch.ConstantsOffset);
            if (dispatch.ArgumentsOffset is { } offset)
                api.CmdDispatchIndirect(commands, buffers[1].Handle, (ulong)offset);
            else
                api.CmdDispatch(commands, (uint)dispatch.Groups.X, (uint)dispatch.Groups.Y, 1);
            Barrier();
        }

        Submit();
    }

    public void Dispose()
    {
        if (isDisposed)
            return;
        isDisposed = true;
        if (device.Handle != 0)
        {
            foreach (VulkanBuffer buffer in buffers.Values)
                buffer.Dispose();
            staging?.Dispose();
            kernels?.Dispose();
            api.DestroyCommandPool(device, pool, null);
            api.DestroyDevice(device, null);
        }

        instance.Dispose();
    }

    private void Copy(VulkanBuffer from, long fromStart, VulkanBuffer to, long toStart, long words)
    {
        Begin();
        var region = new BufferCopy((ulong)fromStart * sizeof(uint), (ulong)toStart * sizeof(uint), (ulong)words * sizeof(uint));
        api.CmdCopyBuffer(commands, from.Handle, to.Handle, 1, in region);
        Barrier();
        Submit();
    }

    private void Begin()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        Check(api.ResetCommandPool(device, pool, 0), "reset commands");
        var about = new CommandBufferBeginInfo
        {
            SType = StructureType.CommandBufferBeginInfo,
            Flags = CommandBufferUsageFlags.OneTimeSubmitBit,
        };
        Check(api.BeginCommandBuffer(commands, in about), "record commands");
    }

    // Whatever comes next, on the device or the host, sees all that has been written.
    private void Barrier()
    {
        const PipelineStageFlags Writers =
            PipelineStageFlags.ComputeShaderBit | PipelineStageFlags.TransferBit | PipelineStageFlags.DrawIndirectBit;
        const AccessFlags Writes = AccessFlags.ShaderWriteBit | AccessFlags.TransferWriteBit;
        var barrier = new MemoryBarrier
        {
            SType = StructureType.MemoryBarrier,
            SrcAccessMask = Writes,
            DstAccessMask = Writes | AccessFlags.ShaderReadBit | AccessFlags.UniformReadBit | AccessFlags.IndirectCommandReadBit
                | AccessFlags.TransferReadBit | AccessFlags.HostReadBit,
        };
        api.CmdPipelineBarrier(commands, Writers, Writers | PipelineStageFlags.HostBit, 0, 1, in barrier, 0, null, 0, null);
    }

    private void Submit()
    {
        Check(api.EndCommandBuffer(commands), "record commands");
        CommandBuffer recorded = commands;
        var work = new SubmitInfo { SType = StructureType.SubmitInfo, CommandBufferCount = 1, PCommandBuffers = &recorded };
        Check(api.QueueSubmit(queue, 1, in work, default), "run the shaders");
        Check(api.QueueWaitIdle(queue), "run the shaders");
    }
}
