using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>How <c>auto</c> chooses, on a clock that makes a small job look long.</summary>
public class AutoEngineTests
{
    // Chance, steps and an `until` all go wrong if a pass is lost, repeated or misnumbered.
    private static readonly RuleProgram Program = RuleProgram.Parse("""
        grid 90, 3, 1
        Rule: off posX == 0 # -> on;
        repeat 2 { repeat 500 until stable { repeat 4 { Rule: off # -x{on} -> state(step + random()) [0.9]; } } }
        """);

    private readonly List<string> warnings = [];
    private readonly SteppingClock clock = new();

    [Fact]
    public void A_short_job_never_looks_for_a_gpu()
    {
        clock.Step = TimeSpan.FromMilliseconds(1);
        Assert.Equal(EngineKind.Simd, Run(() => throw new InvalidOperationException("It looked.")));
        Assert.Empty(warnings);
    }

    [Fact]
    public void The_cap_on_a_loop_that_soon_stops_is_not_taken_for_work_left()
    {
        var program = RuleProgram.Parse("grid 30, 1, 1 repeat 1000000 until stable { Rule: off # posX == 0 | -x{on} -> on; }");
        var progress = new Fractions();
        clock.Step = TimeSpan.FromSeconds(0.1);
        using var simulation = new Simulation(
            program, new Volume(program.Grid!.Value),
            new RunOptions { OpenGpu = () => throw new InvalidOperationException("It looked."), Clock = clock },
            new WorkContext { Progress = progress });
        simulation.Run();
        Assert.Equal(progress.Order(), progress);
        Assert.InRange(progress[^1], 0.45, 1);
    }

    [Fact]
    public void Without_a_gpu_a_long_job_says_so_once()
    {
        Assert.Equal(EngineKind.Simd, Run(() => throw GpuFault.Of("Vulkan found no device.", "Install one")));
        Assert.Equal(["Finishing on the processor, without a GPU. Vulkan found no device."], warnings);
    }

    [SkippableTheory]
    [InlineData(0.1, EngineKind.Gpu)]
    [InlineData(3, EngineKind.Simd)]
    public void A_long_job_stays_on_the_gpu_only_if_it_is_faster(double gpuSeconds, EngineKind expected)
    {
        TestGpu.Require();
        Assert.Equal(expected, Run(() => new TestGpu(AsHardware, _ => clock.Step = TimeSpan.FromSeconds(gpuSeconds))));
        Assert.Equal((TimeSpan.FromSeconds(gpuSeconds), 0), (clock.Step, warnings.Count));
    }

    [SkippableTheory]
    [InlineData(true, "software")]
    [InlineData(false, "room for 0 MB")]
    public void A_software_or_tiny_device_is_passed_over(bool isSoftware, string cause)
    {
        TestGpu.Require();
        var device = new TestGpu(info => isSoftware ? info with { Kind = GpuKind.Software } : AsHardware(info) with { Memory = 4096 });
        Assert.Equal(EngineKind.Simd, Run(() => device));
        Assert.Contains(cause, Assert.Single(warnings));
        Assert.True(device.IsDisposed);
    }

    [SkippableTheory]
    [InlineData("Load", 2, false)]
    [InlineData("Run", 1, false)]
    [InlineData("Run", 9, false)]
    [InlineData("Read", 1, true)]
    [InlineData("Read", 4, true)]
    [InlineData("Read", 12, true)]
    public void When_the_gpu_fails_the_processor_finishes(string failingCall, int count, bool looksEachRound)
    {
        TestGpu.Require();
        var device = new TestGpu(AsHardware, call =>
        {
            clock.Step = TimeSpan.Zero;
            if (call == failingCall && --count == 0)
                throw GpuFault.Of("The device was lost.", "Restart");
        });
        Assert.Equal(EngineKind.Simd, Run(() => device, looksEachRound));
        Assert.EndsWith("The device was lost.", Assert.Single(warnings));
        Assert.True(device.IsDisposed);
    }

    [SkippableFact]
    public void A_device_that_fails_the_self_test_is_passed_over()
    {
        TestGpu.Require();
        var device = new TestGpu(info => AsHardware(info) with { Name = "Sloppy" }) { Spoil = (_, words) => words[^1] ^= 1 };
        Assert.Equal(EngineKind.Simd, Run(() => device));
        Assert.StartsWith("Finishing on the processor, without a GPU. Sloppy failed the arithmetic self-test", Assert.Single(warnings));
        Assert.True(device.IsDisposed);
    }

    private static GpuInfo AsHardware(GpuInfo info) => info with { Kind = GpuKind.Discrete };

    /// <summary>Checks the result against the SIMD engine's, and returns the engine that finished.</summary>
    private EngineKind Run(Func<IGpuDevice> open, bool looksEachRound = false)
    {
        using var expected = new Simulation(Program, new Volume(Program.Grid!.Value), new RunOptions { Engine = EngineKind.Simd });
        using var auto = new Simulation(
            Program, new Volume(Program.Grid.Value), new RunOptions { OpenGpu = open, Clock = clock },
            new WorkContext { Warning = warnings.Add });
        while (looksEachRound && auto.StepRound() && expected.StepRound())
            Assert.Equal(expected.Volume.ComputeHash(), auto.Volume.ComputeHash());
        expected.Run();
        auto.Run();
        Assert.Equal((expected.Volume.ComputeHash(), expected.Volume.PassesRun), (auto.Volume.ComputeHash(), auto.Volume.PassesRun));
        return auto.Engine;
    }

    private sealed class Fractions : List<double>, IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => Add(value.Fraction);
    }

    private sealed class SteppingClock : TimeProvider
    {
        private long ticks;

        public TimeSpan Step { get; set; } = TimeSpan.FromSeconds(0.5);

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => ticks += Step.Ticks;
    }
}
