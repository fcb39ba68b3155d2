using CaLang.Hlsl;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>What only the GPU engine has to cope with.</summary>
public sealed class GpuEngineTests : IDisposable
{
    private const string Crystal = """
        grid 64, 64, 64
        Rule: off posX == 32 posY == 32 posZ == 32 # -> on;
        repeat 50 { Rule: off # -x{on} | +x{on} | -y{on} | +y{on} | -z{on} | +z{on} -> colour(0, 0, 0, 1, 1, 1) state(random()); }
        Rule: # -> +x{state(1)} +y{colour(red)} [0.9];
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void The_heap_grows_across_small_buffers()
    {
        TestGpu.Require();
        var device = new TestGpu(info => info with { LargestBuffer = 8 << 20 });
        Assert.Equal(Runs.Run(Crystal, EngineKind.Simd).ComputeHash(), device.RunRules(Crystal).ComputeHash());
        Assert.True(device.BufferWords.Count > HeapBanks.FirstRegister + 2);
        Assert.Equal(2 << 20, device.BufferWords.Values.Max());
        Assert.True(device.IsDisposed);
    }

    [SkippableFact]
    public void A_device_that_is_too_small_is_named_with_a_remedy()
    {
        TestGpu.Require();
        var device = new TestGpu(info => info with { Name = "Tiny", Memory = 8 << 20 });
        string message = Assert.Throws<InputException>(() => device.RunRules(Crystal)).Message;
        Assert.Matches(@"^The job needs at least \d+ MB on Tiny, which has room for 7 MB\. Lower the resolution.*--engine simd", message);
    }

    // With a thread for every cell, a software device would take minutes.
    [SkippableFact]
    public void Growth_is_followed_through_empty_space()
    {
        TestGpu.Require();
        var volume = new Volume(new Int3(1024, 512, 512));
        volume.SetOn(default);
        Assert.Equal(41, Runs.Run("repeat 40 { Rule: # -> +x{on}; }", EngineKind.Gpu, volume).CountCells());
    }

    [SkippableFact]
    public void A_dispatch_may_need_more_than_one_row_of_groups() => AssertAgrees("grid 130, 130, 130 Rule: off # -> on [0.98];");

    [SkippableFact]
    public void Quotients_and_roots_have_the_processors_bits_at_every_size() => AssertAgrees("""
        grid 64, 64, 64
        state a, b, quotient, root, near
        wide: (random() - 0.5) * pow(2, random(-105, 105));
        Rule: off # -> state(a, wide) state(b, wide);
        Rule: # -> state(quotient, a / b) state(root, sqrt(a)) state(near, sqrt(posX * posY + posZ) / (1 + posZ));
        """);

    [SkippableFact]
    public void Off_clears_states_that_the_rules_do_not_name()
    {
        TestGpu.Require();
        Volume volume = Runs.FromPicture("12");
        volume.SetState(default, "other", 5);
        volume.SetState(new Int3(1, 0, 0), "other", 6);
        Runs.Run("Rule: state == 1 # -> off on;", EngineKind.Gpu, volume);
        Assert.Equal("06", Runs.Picture(volume, "other"));
    }

    [SkippableFact]
    public void A_huge_shape_is_counted_in_full_or_refused()
    {
        TestGpu.Require();
        Volume? volume = null;
        Exception? fault = Record.Exception(() => volume =
            Runs.Run("grid 2, 2, 2 Rule: off # -> state(count(moore(21), off));", EngineKind.Gpu));
        if (fault is null)
            Assert.Equal(43 * 43 * 43 - 1, volume!.GetState(default, "state"));
        else
            Assert.Contains("Use smaller shapes", Assert.IsType<InputException>(fault).Message);
    }

    [SkippableFact]
    public void Every_compiler_that_is_installed_makes_valid_spirv()
    {
        TestGpu.Require();
        Ir.IrProgram program = RuleProgram.Load(Repository.PathOf("tests/Compiler.Tests/everything.ca")).Ir;
        var shaders = new HlslProgram(program, HlslOptions.For(program));
        Dictionary<string, string> kernels = shaders.MeteredKernels();
        Dictionary<string, string> includes = shaders.Includes(new HeapBanks(2, 20));
        foreach (ShaderCompiler compiler in ShaderCompiler.FindAll())
        {
            foreach ((string name, byte[] spirv) in compiler.Compile(kernels, includes, new ShaderCache(null), WorkContext.Default))
                Assert.Equal((0, ""), OutsideTool.Run("spirv-val", "--target-env", "vulkan1.0", folder.Write(name + ".spv", spirv)));
        }
    }

    [SkippableFact]
    public void The_cache_goes_by_content_and_survives_damage()
    {
        TestGpu.Require();
        byte[] Compile(string comment, int word) => ShaderCompiler.FindAll()[0].Compile(
            new() { ["k.hlsl"] = $"// {comment}\n#include \"heap.hlsli\"\n[numthreads(1, 1, 1)] void main() {{ Write(0, {word}); }}\n" },
            new() { ["heap.hlsli"] = HeapBanks.One.ToHlsl() }, new ShaderCache(folder.Root), WorkContext.Default)["k.hlsl"];

        byte[] first = Compile("one", 1);
        string entry = Assert.Single(Directory.GetFiles(folder.Root));
        new ShaderCache(folder.Root).Keep(Path.GetFileName(entry), [1, 2, 3]);
        Assert.Equal([1, 2, 3], Compile("moved", 1));
        Assert.NotEqual(first, Compile("one", 2));
        File.WriteAllBytes(entry, first[..100]);
        Assert.Equal(first, Compile("one", 1));
    }

    private static void AssertAgrees(string rules)
    {
        TestGpu.Require();
        Assert.Equal(Runs.Run(rules, EngineKind.Simd).ComputeHash(), Runs.Run(rules, EngineKind.Gpu).ComputeHash());
    }
}
