using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Gpu.Vulkan;

namespace CaLang.Geometry.Inspecting;

/// <summary>What this machine has to run rules on.</summary>
internal static class Hardware
{
    /// <summary>A line for the processor, for each GPU and for the shader compiler, or for why there is none.</summary>
    public static List<string> Describe()
    {
        int vectorBits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        return
        [
            $"Processor: {Environment.ProcessorCount} threads, {vectorBits}-bit vectors",
            .. Found("GPU", () => VulkanDevice.List().Select(Describe)),
            .. Found("Shader compiler", () => [ShaderCompiler.Find().Program]),
        ];
    }

    private static string Describe(GpuInfo device, int place) =>
        $"{device.Name}, {device.Kind.ToString().ToLowerInvariant()}, {device.Memory >> 20} MB"
        + (place > 0
            ? ""
            : device.Kind == GpuKind.Software ? "; used only by --engine gpu" : "; used by --engine gpu, and by auto for long jobs");

    private static IEnumerable<string> Found(string what, Func<IEnumerable<string>> find)
    {
        try
        {
            return [.. find().Select(each => $"{what}: {each}")];
        }
        catch (InputException fault)
        {
            return [$"{what}: none. {fault.Message}"];
        }
    }
}
