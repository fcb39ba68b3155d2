using Silk.NET.Vulkan;
using static CaLang.Runtime.Engines.Gpu.Vulkan.VulkanInstance;
using Buffer = Silk.NET.Vulkan.Buffer;

namespace CaLang.Runtime.Engines.Gpu.Vulkan;

/// <summary>A buffer with its own memory: on the device, or else mapped for the host to copy through.</summary>
internal sealed unsafe class VulkanBuffer : IDisposable
{
    private const MemoryPropertyFlags Mappable = MemoryPropertyFlags.HostVisibleBit | MemoryPropertyFlags.HostCoherentBit;

    private readonly Vk api;
    private readonly Device device;
    private readonly DeviceMemory memory;
    private readonly void* mapped;

    public VulkanBuffer(Vk api, PhysicalDevice physical, Device device, int words, BufferUsageFlags usage, bool isMapped)
    {
        (this.api, this.device, Words) = (api, device, words);
        try
        {
            var about = new BufferCreateInfo
            {
                SType = StructureType.BufferCreateInfo,
                Size = (ulong)words * sizeof(uint),
                Usage = usage | BufferUsageFlags.TransferSrcBit | BufferUsageFlags.TransferDstBit,
            };
            Check(api.CreateBuffer(device, in about, null, out Buffer handle), "make a buffer");
            Handle = handle;

            MemoryRequirements needs = api.GetBufferMemoryRequirements(device, handle);
            PhysicalDeviceMemoryProperties offered = api.GetPhysicalDeviceMemoryProperties(physical);

            // Vulkan promises a type for the last choice of each.
            MemoryPropertyFlags[] choices =
                isMapped ? [Mappable | MemoryPropertyFlags.HostCachedBit, Mappable] : [MemoryPropertyFlags.DeviceLocalBit];
            IEnumerable<int> types = choices.SelectMany(wanted => Enumerable.Range(0, (int)offered.MemoryTypeCount).Where(
                type => (needs.MemoryTypeBits >> type & 1) != 0 && offered.MemoryTypes[type].PropertyFlags.HasFlag(wanted)));

            // When one type's heap is full, another's may have room.
            var allocation = new MemoryAllocateInfo { SType = StructureType.MemoryAllocateInfo, AllocationSize = needs.Size };
            (Result result, DeviceMemory allocated) = (Result.ErrorOutOfDeviceMemory, default);
            foreach (int type in types.DistinctBy(type => offered.MemoryTypes[type].HeapIndex))
            {
                allocation.MemoryTypeIndex = (uint)type;
                if ((result = api.AllocateMemory(device, in allocation, null, out allocated)) == Result.Success)
                    break;
            }

            Check(result, "allocate memory");
            memory = allocated;
            Check(api.BindBufferMemory(device, handle, memory, 0), "bind memory");
            if (isMapped)
                Check(api.MapMemory(device, memory, 0, Vk.WholeSize, 0, ref mapped), "map memory");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Buffer Handle { get; }

    public int Words { get; }

    public Span<uint> Mapped => new(mapped, Words);

    public void Dispose()
    {
        api.DestroyBuffer(device, Handle, null);
        api.FreeMemory(device, memory, null);
    }
}
