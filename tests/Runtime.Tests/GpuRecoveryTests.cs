using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Gpu.Vulkan;

namespace CaLang.Runtime.Tests;

/// <summary>What the GPU engine does when memory, a compiler or a driver lets it down.</summary>
public sealed class GpuRecoveryTests : IDisposable
{
    private const string Rules = "grid 16, 16, 16 Rule: off # -> colour(random(), 0, 0);";
    private const int Million = 1 << 20;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData("no room to spare", 5 * Million, 5 * Million, 1)]
    [InlineData("no room for a bank twice", 3 * Million, 3 * Million, 1)]
    [InlineData("only short stretches", 3 * Million, Million, 3)]
    public void The_heap_takes_what_memory_there_is_and_keeps_its_contents(string _, int free, int longest, int banks)
    {
        TestGpu.Require();
        using var device = new TestGpu(info => info) { HasRoom = (words, held) => words <= longest && words + held <= free };
        var heap = new DeviceHeap(device, default);
        uint[] words = [.. Enumerable.Range(1, Million).Select(word => (uint)word)];
        heap.Reserve(Million / 4);
        heap.Reserve(Million + 7);
        heap.Write(7, words);
        heap.Reserve(5 * Million / 2);
        Assert.True(heap.Read(7, Million).AsSpan().SequenceEqual(words));
        Assert.Equal((banks, heap.Words), (heap.Banks.Count, device.BufferWords.Values.Sum(held => (long)held)));
        Assert.InRange(heap.Words, 5 * Million / 2, free);
        Assert.Contains("Other programs may hold", Assert.Throws<InputException>(() => heap.Reserve(free + 1)).Message);
    }

    [SkippableFact]
    public void The_next_compiler_is_tried_and_if_none_works_each_is_named()
    {
        TestGpu.Require();
        OutsideTool.Require(File.Exists("/bin/sh"), "/bin/sh");
        ShaderCompiler Script(string text) => new("/bin/sh", ["-c", text]);
        List<ShaderCompiler> broken =
        [
            new(folder.Write("not-a-program", "text"), []), Script("echo 'error: no HLSL' >&2; exit 2"), Script("echo junk > $0"),
        ];
        Assert.Equal(
            Runs.Run(Rules, EngineKind.Simd).ComputeHash(),
            new TestGpu(info => info).RunRules(Rules, compilers: [.. broken, .. ShaderCompiler.FindAll()]).ComputeHash());
        Assert.Matches(
            @"not-a-program could not be run .*\(error: no HLSL\)\. .*\(it made no SPIR-V\)\. .*--engine simd",
            Assert.Throws<InputException>(() => new TestGpu(info => info).RunRules(Rules, compilers: broken)).Message);
    }

    [SkippableFact]
    public void A_shader_that_the_driver_refuses_is_made_again_by_the_next_compiler()
    {
        TestGpu.Require();
        int loads = 0;
        var device = new TestGpu(info => info, call =>
        {
            if (call == "Load" && ++loads == 3)
                throw GpuFault.Of("Vulkan failed to compile a shader.", "Update", GpuCure.OtherCompiler);
        });
        ShaderCompiler first = ShaderCompiler.FindAll()[0];
        Assert.Equal(Runs.Run(Rules, EngineKind.Simd).ComputeHash(), device.RunRules(Rules, compilers: [first, first]).ComputeHash());
        Assert.True(loads > 9);
    }

    // Case 18 has 1 and -1, and each result is a word of its sixteen.
    [SkippableTheory]
    [InlineData(3, 0x80000000, "1 + -1 gave -0, not 0")]
    [InlineData(8, 1, "1 / -1 gave -1.0000001, not -1")]
    public void One_wrong_bit_fails_the_self_test(int word, uint flipped, string mistake)
    {
        TestGpu.Require();
        var device = new TestGpu(info => info with { Name = "Sloppy" }) { Spoil = (_, words) => words[18 * 16 + word] ^= flipped };
        string message = Assert.Throws<InputException>(() => device.RunRules(Rules)).Message;
        Assert.StartsWith("Sloppy failed the arithmetic self-test with ", message);
        Assert.EndsWith($": {mistake}. Update your GPU's driver, or use --engine simd, which gives the same cells.", message);
    }

    [Fact]
    public void On_macos_every_loader_is_tried_before_moltenvk_itself()
    {
        string[] names = [.. VulkanLibrary.OnMacOS("/sdk/macOS/")];
        Assert.Equal(["libvulkan.1.dylib", "/sdk/macOS/lib/libvulkan.1.dylib", "/opt/homebrew/lib/libvulkan.1.dylib"], names[..3]);
        Assert.Equal(names[..5].Select(name => name.Replace("libvulkan.1", "libMoltenVK")), names[5..]);
        Assert.DoesNotContain(VulkanLibrary.OnMacOS("relative"), name => name.Contains("relative", StringComparison.Ordinal));
    }
}
