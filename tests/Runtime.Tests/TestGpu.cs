using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Gpu.Vulkan;

namespace CaLang.Runtime.Tests;

/// <summary>The machine's own device, made to look like another or to fail.</summary>
internal sealed class TestGpu(Func<GpuInfo, GpuInfo> disguise, Action<string>? onCall = null) : IGpuDevice
{
    private static readonly Lazy<bool> IsPresent = new(() => Record.Exception(GpuEngine.CheckInstalled) is null);

    private readonly VulkanDevice device = new();

    public GpuInfo Info => disguise(device.Info);

    public Dictionary<int, int> BufferWords { get; } = [];

    public bool IsDisposed { get; private set; }

    public static void Require() => OutsideTool.Require(IsPresent.Value, "a Vulkan driver and a shader compiler");

    public void Resize(int buffer, int words) => Device(nameof(Resize)).Resize(buffer, BufferWords[buffer] = words);

    public void Write(int buffer, int start, ReadOnlySpan<uint> words) => Device(nameof(Write)).Write(buffer, start, words);

    public void Read(int buffer, int start, Span<uint> words) => Device(nameof(Read)).Read(buffer, start, words);

    public int Load(byte[] spirv) => Device(nameof(Load)).Load(spirv);

    public void Run(IReadOnlyList<Dispatch> dispatches, int constantWords) => Device(nameof(Run)).Run(dispatches, constantWords);

    public void Dispose()
    {
        IsDisposed = true;
        device.Dispose();
    }

    private VulkanDevice Device(string call)
    {
        onCall?.Invoke(call);
        return device;
    }
}
