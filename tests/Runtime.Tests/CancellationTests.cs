using CaLang.Ir;
using CaLang.Runtime.Engines;
using CaLang.Runtime.Engines.Gpu;
using CaLang.Runtime.Engines.Gpu.Devices;
using CaLang.Runtime.Engines.Reference;
using CaLang.Runtime.Engines.Simd;
using CaLang.Runtime.Engines.Simd.Formulas;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Masks;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Surveying;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>Cancelling is heard inside the steps that can be long, and not only between them.</summary>
public sealed class CancellationTests : IDisposable
{
    private const string Nested = "grid 16, 16, 16 Rule: any # count(moore, sum(moore, posX / 7) > 3) > 3 -> on;";

    private readonly CancellationTokenSource stop = new();

    private WorkContext Context => new() { Cancellation = stop.Token };

    public void Dispose() => stop.Dispose();

    [Fact]
    public void Planning_stops()
    {
        RunState run = Start(Nested);
        AssertStops(() => _ = new PassPlan(run.Program.Passes[0], PlannerOf(run), () => []));
    }

    [Theory]
    [InlineData(Nested)]
    [InlineData("grid 16, 16, 16 wrap Rule: any # count(moore, count(faces, on) < 3) > 3 -> on;")]
    public unsafe void The_simd_engine_stops_within_a_tile(string rules)
    {
        RunState run = Start(rules);
        MaskPlanner planner = PlannerOf(run);
        Mask mask = planner.TermsOf(planner.Rewriter.Rewrite(run.Program.Passes[0].Clauses[0].Condition))[^1].Mask;
        AssertStops(() =>
        {
            var tile = new Tile(new Worker(), run.Grid, 0, planner.CountSlots);
            mask.Keep(tile, tile.AllCells(tile.Worker.ForTile.Page()), wanted: true);
        });
    }

    [Fact]
    public void The_interpreter_stops_within_a_cell()
    {
        RunState run = Start(Nested);
        var evaluator = new CellEvaluator(run);
        CellEvaluator.Visit visit = evaluator.At(default);
        AssertStops(() => evaluator.Evaluate(run.Program.Passes[0].Clauses[0].Condition, visit));
    }

    [Fact]
    public void Surveys_stop_after_their_probes_are_found()
    {
        Volume ball = Runs.Ball(radius: 4, margin: 2);
        var shell = new Shell(ball, Context);
        AssertStops(() => Sites.Scatter(ball, shell, spacing: 2, variant: 0, seed: 0, stop.Token));
        AssertStops(() => _ = new Band(ball, shell, Context));
    }

    // The rule goes in parts.
    [SkippableTheory]
    [InlineData("Load", 2, 0)]
    [InlineData("Write", 2, 0)]
    [InlineData("Run", 5, 1)]
    public void The_gpu_engine_stops_between_kernels_transfers_and_parts_of_a_pass(string call, int count, int callsAfter)
    {
        TestGpu.Require();
        int after = 0;
        var device = new TestGpu(info => info with { Kind = GpuKind.Software }, made =>
        {
            after += stop.IsCancellationRequested ? 1 : 0;
            if (made == call && --count == 0)
                stop.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() =>
            device.RunRules("grid 64, 64, 64 Rule: any # posY < posX - 60 count(moore(3), on) < 5 -> on;", Context));
        Assert.Equal((callsAfter, true), (after, device.IsDisposed));
    }

    // The script waits for a child that holds its output open, and that would never end by itself.
    [SkippableFact]
    public async Task A_shader_compiler_is_ended_with_its_children()
    {
        OutsideTool.Require(File.Exists("/bin/sh"), "/bin/sh");
        using var folder = new ScratchFolder();
        string started = folder.PathOf("started");
        var compiler = new ShaderCompiler("/bin/sh", ["-c", $"tail -f /dev/null & touch '{started}'; wait"]);
        Task compiling = Task.Run(() => compiler.Compile(new() { ["k.hlsl"] = "" }, [], new ShaderCache(null), Context));
        while (!File.Exists(started) && !compiling.IsCompleted)
            await Task.Delay(5);
        await stop.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => compiling);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public void A_sort_in_parts_gives_the_usual_order_and_stops(int longestPart)
    {
        long[] sorted = [.. Enumerable.Range(-500, 3000).Select(number => 3L * number)], numbers = [.. sorted];
        new Random(longestPart).Shuffle(numbers);
        Cancellable.Sort(numbers, stop.Token, longestPart);
        Assert.Equal(sorted, numbers);
        AssertStops(() => Cancellable.Sort(numbers, stop.Token, longestPart));
    }

    private static MaskPlanner PlannerOf(RunState run) => new(run, new Rewriter(run), new LinkCache(run), []);

    private RunState Start(string rules)
    {
        IrProgram program = RuleProgram.Parse(rules).Ir;
        return new RunState(program, new Volume(program.Grid!.Size), RunInputs.None, seed: 0, onlySelected: false, Context);
    }

    private void AssertStops(Action work)
    {
        stop.Cancel();
        Assert.Throws<OperationCanceledException>(work);
    }
}
