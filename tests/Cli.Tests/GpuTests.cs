using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CaLang.Cli.Tests;

/// <summary><c>emit --target hlsl</c>, <c>devices</c> and <c>--engine gpu</c>.</summary>
public sealed class GpuTests : IDisposable
{
    private static readonly Lazy<string> Devices = new(() => Tool.Run("devices").Out);

    private readonly ScratchFolder folder = new();

    // The second rule outgrows the first heap.
    private string Rules => folder.Write("rules.ca", """
        grid 64, 64, 64
        Rule: off # -> on [0.5];
        repeat 2 until stable { Rule: # count(faces, on) > 1 -> +x{colour(0, 0, 0, 1, 1, 1)} state(1); }
        """);

    internal static void Require() =>
        OutsideTool.Require(!Devices.Value.Contains(": none.", StringComparison.Ordinal), "a Vulkan driver and a shader compiler");

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void Emitted_shaders_compile_where_they_lie()
    {
        Assert.Equal(2, Tool.Run("emit", Rules, "--target", "hlsl").ExitCode);
        Assert.Equal(0, Tool.Run("emit", Rules, "--target", "hlsl", "-o", folder.PathOf("out")).ExitCode);
        Assert.Contains("\"pass1.hlsl\"", File.ReadAllText(folder.PathOf("out/manifest.json")));
        Assert.StartsWith("// Pass 1, from rules.ca line 3:", File.ReadAllText(folder.PathOf("out/pass1.hlsl")));
        string[] arguments = ["-D", "-V", "-S", "comp", "-e", "main", "-o", folder.PathOf("a.spv"), folder.PathOf("out/pass1.hlsl")];
        Assert.Equal(0, OutsideTool.Run("glslangValidator", arguments).ExitCode);
    }

    [Fact]
    public void Rules_that_resurface_are_not_emitted_without_it()
    {
        string rules = folder.Write("again.ca", "Rule: # -> off;\nresurface;");
        var result = Tool.Run("emit", rules, "--target", "hlsl", "-o", folder.PathOf("out"));
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("again.ca(2): 'resurface'", result.Error);
        Assert.False(Directory.Exists(folder.PathOf("out")));
    }

    [SkippableFact]
    public void Inputs_and_images_reach_the_device()
    {
        Require();
        folder.Write("marks.csv", "x,y,z,r,g,b,age\n3,4,5,1,0,0,5\n18,2,17,0,1,0,2\n");
        File.Copy(Repository.PathOf("examples/models/arch-stone.png"), folder.PathOf("stone.png"));
        string rules = folder.Write("inputs.ca", """
            grid 20, 20, 20
            state age
            input marks = "marks.csv"
            image stone = "stone.png"
            Rule: off # marks{on} -> colour(marks{colour}) state(age, marks{age});
            Rule: off posY == 0 # -> colour(stone(posX / 19, posZ / 19));
            """);
        Outcome On(string engine) => Tool.Run("run", rules, "--engine", engine, "--json", "-o", folder.PathOf("out.cav"));
        Outcome gpu = On("gpu");
        Assert.Equal((402, 2), (gpu.Json.GetProperty("cells").GetInt32(), gpu.Json.GetProperty("states").GetProperty("age").GetInt32()));
        Assert.Equal(On("reference").Hash, gpu.Hash);
    }

    [SkippableFact]
    public void The_validation_layers_are_silent()
    {
        Require();
        ProcessStartInfo start = Tool.StartInfo(folder.Root, "run", Rules, "--engine", "gpu", "--json", "-o", "out.cav");
        start.Environment["VK_INSTANCE_LAYERS"] = "VK_LAYER_KHRONOS_validation";
        start.Environment["VK_LAYER_ENABLES"] = "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT";
        start.Environment["VK_LOADER_DEBUG"] = "layer";
        Outcome outcome = Tool.Run(start);
        OutsideTool.Require(outcome.Error.Contains("Insert instance layer \"VK_LAYER_KHRONOS_validation\"", StringComparison.Ordinal),
            "vulkan-validationlayers");

        // The layers write to standard output, where anything but the result spoils the JSON.
        Assert.DoesNotContain("Validation", outcome.Out);
        Assert.Equal("gpu", outcome.Json.GetProperty("engine").GetString());
        Assert.Equal(Tool.Run("run", Rules, "--engine", "simd", "--json", "-o", folder.PathOf("out.cav")).Hash, outcome.Hash);
    }

    [SkippableFact]
    public void A_compiler_that_fails_is_named_and_the_device_is_not_used()
    {
        Require();
        OutsideTool.Require(File.Exists("/bin/false"), "/bin/false");
        string compiler = File.CreateSymbolicLink(folder.PathOf("dxc"), "/bin/false").FullName;
        ProcessStartInfo start = Tool.StartInfo(folder.Root, "devices");
        (start.Environment["PATH"], start.Environment["VULKAN_SDK"]) = (folder.Root, "");
        string listing = Tool.Run(start).Out;
        Assert.Contains("; not used", listing);
        Assert.Contains($"Self-test: failed. {compiler} failed on selftest.hlsl (exit code 1). Install", listing);
    }

    // The loader hides a driver that is marked so, as MoltenVK is, from a program that does not ask for it.
    [SkippableFact]
    public void A_portability_driver_is_found_and_tested()
    {
        Require();
        const string Drivers = "/usr/share/vulkan/icd.d";
        string? lavapipe = Directory.Exists(Drivers) ? Directory.GetFiles(Drivers, "lvp_icd*.json").Order().LastOrDefault() : null;
        OutsideTool.Require(lavapipe is not null, "mesa-vulkan-drivers");
        JsonNode manifest = JsonNode.Parse(File.ReadAllText(lavapipe!))!;
        (manifest["file_format_version"], manifest["ICD"]!["is_portability_driver"]) = ("1.0.1", true);
        ProcessStartInfo start = Tool.StartInfo(folder.Root, "devices");
        start.Environment["VK_ICD_FILENAMES"] = folder.Write("driver.json", manifest.ToJsonString());
        Assert.Matches(@"(?s)GPU: llvmpipe.*used only by --engine gpu.*Self-test: passed with ", Tool.Run(start).Out);
    }

    [SkippableTheory]
    [InlineData("VK_ICD_FILENAMES", "Vulkan found no device. Install")]
    [InlineData("PATH", "No shader compiler is on the PATH. Install")]
    public void What_is_missing_is_named_before_the_model_is_read(string variable, string message)
    {
        Require();
        Outcome Without(params string[] arguments)
        {
            ProcessStartInfo start = Tool.StartInfo(folder.Root, arguments);
            start.Environment[variable] = folder.PathOf("nothing");
            start.Environment.Remove("VULKAN_SDK");
            return Tool.Run(start);
        }

        Outcome run = Without("run", Rules, folder.Write("broken.obj", "f 1 2 3"), "--engine", "gpu");
        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith($"error: {message}", run.Error);
        Assert.Contains($": none. {message}", Without("devices").Out);
    }
}
