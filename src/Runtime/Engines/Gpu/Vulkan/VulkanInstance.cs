using System.Runtime.InteropServices;
using CaLang.Runtime.Engines.Gpu.Devices;
using Silk.NET.Vulkan;

namespace CaLang.Runtime.Engines.Gpu.Vulkan;

/// <summary>The Vulkan library, and the devices that it finds.</summary>
internal sealed unsafe class VulkanInstance : IDisposable
{
    private readonly Instance instance;

    /// <summary>Takes the first library that has a driver.</summary>
    public VulkanInstance()
    {
        InputException fault = GpuFault.Of("Vulkan is not installed.", VulkanLibrary.HowToInstall);
        foreach (Vk api in VulkanLibrary.Installed())
        {
            Result result = Portability.CreateInstance(api, out instance);
            if (result != Result.ErrorIncompatibleDriver)
            {
                Check(result, "start");
                Api = api;
                return;
            }

            fault = NoDevice();
        }

        throw fault;
    }

    public Vk Api { get; }

    public static void Check(Result result, string doing, GpuCure cure = GpuCure.None)
    {
        if (result is Result.ErrorOutOfDeviceMemory or Result.ErrorOutOfHostMemory)
            throw GpuFault.OutOfMemory("The GPU ran out of memory.");
        if (result < 0)
            throw GpuFault.Of($"Vulkan failed to {doing} ({result}).", "Update your GPU's driver", cure);
    }

    /// <summary>Those that can run compute shaders, the best first. There is at least one.</summary>
    public List<(GpuInfo Info, PhysicalDevice Handle, uint QueueFamily)> Devices()
    {
        uint count = 0;
        Result result = Api.EnumeratePhysicalDevices(instance, ref count, null);
        var handles = new PhysicalDevice[result < 0 ? 0 : count];
        if (handles.Length > 0)
            Check(Api.EnumeratePhysicalDevices(instance, ref count, ref handles[0]), "list its devices");
        List<(GpuInfo, PhysicalDevice, uint)> devices =
        [
            .. from handle in handles.Take((int)count)
               let family = ComputeFamily(handle)
               where family >= 0
               let info = Describe(handle)
               orderby info.Kind, info.Memory descending
               select (info, handle, (uint)family),
        ];
        return devices.Count > 0 ? devices : throw NoDevice();
    }

    public void Dispose() => Api.DestroyInstance(instance, null);

    private static InputException NoDevice() => GpuFault.Of("Vulkan found no device.", VulkanLibrary.HowToInstall);

    private int ComputeFamily(PhysicalDevice device)
    {
        uint count = 0;
        Api.GetPhysicalDeviceQueueFamilyProperties(device, ref count, null);
        var families = new QueueFamilyProperties[count];
        fixed (QueueFamilyProperties* first = families)
            Api.GetPhysicalDeviceQueueFamilyProperties(device, ref count, first);
        return Array.FindIndex(families, family => family.QueueFlags.HasFlag(QueueFlags.ComputeBit));
    }

    private GpuInfo Describe(PhysicalDevice device)
    {
        PhysicalDeviceProperties properties = Api.GetPhysicalDeviceProperties(device);
        PhysicalDeviceMemoryProperties memory = Api.GetPhysicalDeviceMemoryProperties(device);
        ulong largestHeap = 0;
        for (int i = 0; i < memory.MemoryHeapCount; i++)
        {
            if (memory.MemoryHeaps[i].Flags.HasFlag(MemoryHeapFlags.DeviceLocalBit))
                largestHeap = Math.Max(largestHeap, memory.MemoryHeaps[i].Size);
        }

        GpuKind kind = properties.DeviceType switch
        {
            PhysicalDeviceType.DiscreteGpu => GpuKind.Discrete,
            PhysicalDeviceType.IntegratedGpu => GpuKind.Integrated,
            PhysicalDeviceType.VirtualGpu => GpuKind.Virtual,
            _ => GpuKind.Software,
        };
        PhysicalDeviceLimits limits = properties.Limits;
        uint buffers = Math.Min(limits.MaxPerStageDescriptorStorageBuffers, limits.MaxDescriptorSetStorageBuffers);
        string name = Marshal.PtrToStringUTF8((nint)properties.DeviceName)!;
        return new GpuInfo(name, kind, (long)largestHeap, limits.MaxStorageBufferRange, (int)Math.Min(buffers, int.MaxValue / 2));
    }
}
