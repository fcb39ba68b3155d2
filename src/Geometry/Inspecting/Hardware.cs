using System.Runtime.Intrinsics;
using CaLang.Runtime;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Gpu.Vulkan;

namespace CaLang.Geometry.Inspecting;

/// <summary>What this machine has to run rules on.</summary>
internal static class Hardware
{
    /// <summary>A line for the processor, for each GPU and shader compiler or why there is none, and for the self-test.</summary>
    public static List<string> Describe(CancellationToken cancellation)
    {
        int vectorBits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        (List<GpuInfo>? gpus, string? noGpu) = Try(VulkanDevice.List);
        (List<ShaderCompiler>? compilers, string? noCompiler) = Try(ShaderCompiler.FindAll);
        (ShaderCompiler? trusted, string? failure) = gpus is null || compilers is null ? default : Try(() =>
        {
            using var device = new VulkanDevice();
            return new GpuKernels(device, compilers, new WorkContext { Cancellation = cancellation }).Vet();
        });
        return
        [
            $"Processor: {Environment.ProcessorCount} threads, {vectorBits}-bit vectors",
            .. gpus?.Select((gpu, place) => Describe(gpu) + (place > 0 ? "" : UseOf(gpu, trusted is not null))) ?? [$"GPU: none. {noGpu}"],
            .. compilers?.Select(compiler => $"Shader compiler: {compiler.Program}") ?? [$"Shader compiler: none. {noCompiler}"],
            "Self-test: " + (trusted is not null ? $"passed with {trusted.Program}" : failure is null ? "not run" : $"failed. {failure}"),
        ];
    }

    private static string Describe(GpuInfo device) =>
        $"GPU: {device.Name}, {device.Kind.ToString().ToLowerInvariant()}, {device.Memory >> 20} MB";

    private static string UseOf(GpuInfo best, bool isTrusted) =>
        !isTrusted ? "; not used"
        : best.Kind == GpuKind.Software ? "; used only by --engine gpu"
        : "; used by --engine gpu, and by auto for long jobs";

    private static (T? Found, string? WhyNot) Try<T>(Func<T> find) where T : class
    {
        try
        {
            return (find(), null);
        }
        catch (InputException fault)
        {
            return (null, fault.Message);
        }
    }
}
