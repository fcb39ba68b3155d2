using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Gpu.Vulkan;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>The machine's own device, made to look like another or to fail.</summary>
internal sealed class TestGpu(Func<GpuInfo, GpuInfo> disguise, Action<string>? onCall = null) : IGpuDevice
{
    // The self-test runs once for a device's name. Having it here keeps it out of the calls that tests count.
    private static readonly Lazy<bool> IsPresent = new(() =>
    {
        if (Record.Exception(GpuEngine.CheckInstalled) is not null)
            return false;
        using var device = new VulkanDevice();
        new GpuKernels(device, ShaderCompiler.FindAll(), WorkContext.Default).Vet();
        return true;
    });

    private readonly VulkanDevice device = new();

    public GpuInfo Info => disguise(device.Info);

    public Dictionary<int, int> BufferWords { get; } = [];

    /// <summary>Whether there is memory for a new buffer of so many words, beside the words that are held.</summary>
    public Func<int, long, bool> HasRoom { get; init; } = (_, _) => true;

    /// <summary>Changes what is read from a buffer.</summary>
    public Action<int, Span<uint>>? Spoil { get; init; }

    public List<IReadOnlyList<Dispatch>> Submissions { get; } = [];

    public bool IsDisposed { get; private set; }

    public static void Require() => OutsideTool.Require(IsPresent.Value, "a Vulkan driver and a shader compiler");

    public void Resize(int buffer, int words)
    {
        if (!HasRoom(words, BufferWords.Values.Sum(held => (long)held)))
            throw GpuFault.OutOfMemory("The GPU ran out of memory.");
        Device(nameof(Resize)).Resize(buffer, BufferWords[buffer] = words);
    }

    public void FreeFrom(int buffer)
    {
        Device(nameof(FreeFrom)).FreeFrom(buffer);
        while (BufferWords.Remove(buffer))
            buffer++;
    }

    public void Write(int buffer, int start, ReadOnlySpan<uint> words) => Device(nameof(Write)).Write(buffer, start, words);

    public void Read(int buffer, int start, Span<uint> words)
    {
        Device(nameof(Read)).Read(buffer, start, words);
        Spoil?.Invoke(buffer, words);
    }

    public int Load(byte[] spirv) => Device(nameof(Load)).Load(spirv);

    public void Run(IReadOnlyList<Dispatch> dispatches, int constantWords)
    {
        Device(nameof(Run)).Run(dispatches, constantWords);
        Submissions.Add(dispatches);
    }

    /// <summary>Runs rules on their grid, on this device.</summary>
    public Volume RunRules(string rules, WorkContext? context = null, List<ShaderCompiler>? compilers = null)
    {
        var program = RuleProgram.Parse(rules);
        var options = new RunOptions
        {
            Engine = EngineKind.Gpu,
            OpenGpu = () => this,
            FindCompilers = () => compilers ?? ShaderCompiler.FindAll(),
        };
        using var simulation = new Simulation(program, new Volume(program.Grid!.Value), options, context);
        simulation.Run();
        return simulation.Volume;
    }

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
