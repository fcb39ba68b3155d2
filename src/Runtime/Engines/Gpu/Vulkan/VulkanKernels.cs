using CaLang.Runtime.Engines.Gpu.Devices;
using Silk.NET.Vulkan;
using static CaLang.Runtime.Engines.Gpu.Vulkan.VulkanInstance;

namespace CaLang.Runtime.Engines.Gpu.Vulkan;

/// <summary>Compute pipelines, and the one descriptor set that they share. A binding's number is that of its HLSL register.</summary>
internal sealed unsafe class VulkanKernels(Vk api, Device device, int bindingCount) : IDisposable
{
    private readonly List<Pipeline> pipelines = [];
    private DescriptorSetLayout setLayout;
    private PipelineLayout layout;
    private DescriptorPool pool;
    private DescriptorSet set;

    public int Load(byte[] spirv)
    {
        if (set.Handle == 0)
            MakeSet();
        fixed (byte* code = spirv, entryPoint = "main\0"u8)
        {
            var source = new ShaderModuleCreateInfo
            {
                SType = StructureType.ShaderModuleCreateInfo,
                CodeSize = (nuint)spirv.Length,
                PCode = (uint*)code,
            };
            Check(api.CreateShaderModule(device, in source, null, out ShaderModule module), "load a shader", GpuCure.OtherCompiler);
            var about = new ComputePipelineCreateInfo
            {
                SType = StructureType.ComputePipelineCreateInfo,
                Layout = layout,
                Stage = new()
                {
                    SType = StructureType.PipelineShaderStageCreateInfo,
                    Stage = ShaderStageFlags.ComputeBit,
                    Module = module,
                    PName = entryPoint,
                },
            };
            Result result = api.CreateComputePipelines(device, default, 1, in about, null, out Pipeline pipeline);
            api.DestroyShaderModule(device, module, null);
            Check(result, "compile a shader", GpuCure.OtherCompiler);
            pipelines.Add(pipeline);
            return pipelines.Count - 1;
        }
    }

    /// <summary>A register with no buffer, which no kernel uses, is given the last one.</summary>
    public void Attach(IReadOnlyDictionary<int, VulkanBuffer> buffers, int constantWords)
    {
        for (int binding = 0; binding < bindingCount; binding++)
        {
            VulkanBuffer buffer = buffers[Math.Min(binding, buffers.Count - 1)];
            var range = new DescriptorBufferInfo(buffer.Handle, 0, (ulong)(binding == 0 ? constantWords : buffer.Words) * sizeof(uint));
            var write = new WriteDescriptorSet
            {
                SType = StructureType.WriteDescriptorSet,
                DstSet = set,
                DstBinding = (uint)binding,
                DescriptorCount = 1,
                DescriptorType = TypeOf(binding),
                PBufferInfo = &range,
            };
            api.UpdateDescriptorSets(device, 1, in write, 0, null);
        }
    }

    public void Bind(CommandBuffer commands, int kernel, uint constantsOffset)
    {
        api.CmdBindPipeline(commands, PipelineBindPoint.Compute, pipelines[kernel]);
        api.CmdBindDescriptorSets(commands, PipelineBindPoint.Compute, layout, 0, 1, in set, 1, in constantsOffset);
    }

    public void Dispose()
    {
        pipelines.ForEach(pipeline => api.DestroyPipeline(device, pipeline, null));
        api.DestroyDescriptorPool(device, pool, null);
        api.DestroyPipelineLayout(device, layout, null);
        api.DestroyDescriptorSetLayout(device, setLayout, null);
    }

    private static DescriptorType TypeOf(int binding) => binding == 0 ? DescriptorType.UniformBufferDynamic : DescriptorType.StorageBuffer;

    private void MakeSet()
    {
        DescriptorSetLayoutBinding* bindings = stackalloc DescriptorSetLayoutBinding[bindingCount];
        for (int binding = 0; binding < bindingCount; binding++)
            bindings[binding] = new DescriptorSetLayoutBinding((uint)binding, TypeOf(binding), 1, ShaderStageFlags.ComputeBit);
        var ofSet = new DescriptorSetLayoutCreateInfo
        {
            SType = StructureType.DescriptorSetLayoutCreateInfo,
            BindingCount = (uint)bindingCount,
            PBindings = bindings,
        };
        Check(api.CreateDescriptorSetLayout(device, in ofSet, null, out DescriptorSetLayout made), "lay out descriptors");
        setLayout = made;

        var ofPipeline = new PipelineLayoutCreateInfo
        {
            SType = StructureType.PipelineLayoutCreateInfo,
            SetLayoutCount = 1,
            PSetLayouts = &made,
        };
        Check(api.CreatePipelineLayout(device, in ofPipeline, null, out layout), "lay out a pipeline");

        DescriptorPoolSize* sizes = stackalloc DescriptorPoolSize[] { new(TypeOf(0), 1), new(TypeOf(1), (uint)bindingCount - 1) };
        var ofPool = new DescriptorPoolCreateInfo
        {
            SType = StructureType.DescriptorPoolCreateInfo,
            MaxSets = 1,
            PoolSizeCount = 2,
            PPoolSizes = sizes,
        };
        Check(api.CreateDescriptorPool(device, in ofPool, null, out pool), "make a descriptor pool");

        var allocation = new DescriptorSetAllocateInfo
        {
            SType = StructureType.DescriptorSetAllocateInfo,
            DescriptorPool = pool,
            DescriptorSetCount = 1,
            PSetLayouts = &made,
        };
        Check(api.AllocateDescriptorSets(device, in allocation, out set), "allocate descriptors");
    }
}
