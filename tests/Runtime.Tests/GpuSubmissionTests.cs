using CaLang.Hlsl;
using CaLang.Runtime.Engines.Gpu.Devices;

namespace CaLang.Runtime.Tests;

/// <summary>No submission may keep a card busy for long.</summary>
public class GpuSubmissionTests
{
    // The count is in a rule's price, but few cells get as far as it, so the software device is soon done.
    private const string Dear = "posX == posY posZ == 3 count(moore(3), on) > 5";

    // A neighbour is at least two reads: its offset, and whether it is on.
    private const double ReadsInCell = 2 * (7 * 7 * 7 - 1);

    private static readonly double Ceiling = new WorkAllowance(GpuKind.Software).Work;

    [SkippableFact]
    public void Cheap_passes_go_together_and_dear_ones_after_them_do_not()
    {
        TestGpu device = Agreeing($$"""
            grid 16, 16, 16
            repeat 100 { Rule: off # -> on [0.01]; }
            repeat 150 { Rule: on {{Dear}} # -> colour(random(), 0, 0); }
            """);
        Assert.InRange(device.Submissions.Max(dispatches => dispatches.Count) / HlslProgram.MeteredStages.Length, 4, 256);

        // Kernels are numbered in order, so the last is the dear one.
        int dear = device.Submissions.SelectMany(dispatches => dispatches).Max(dispatch => dispatch.Kernel);
        int submissions = device.Submissions.Count(dispatches => dispatches.Any(dispatch => dispatch.Kernel == dear));
        Assert.True(submissions >= 150 * 4096 * ReadsInCell / Ceiling);
    }

    // The wishes have rivals, and outgrow the first heap.
    [SkippableFact]
    public void A_long_pass_goes_in_parts()
    {
        TestGpu device = Agreeing($$"""
            grid 64, 64, 40
            repeat 2 { first {
                Rule: on {{Dear}} # -> off;
                Rule: any # -> +x{colour(random(), 0, 0)} +y{on} [0.5];
            } }
            """);
        int dear = device.Submissions.SelectMany(dispatches => dispatches).Max(dispatch => dispatch.Kernel);
        int[] cellsInParts = [.. device.Submissions.Where(dispatches => dispatches is [var only] && only.Kernel == dear)
            .Select(dispatches => dispatches[0].Groups.X * HlslProgram.GroupSize)];

        // The first run is made twice, since it finds the heap full.
        Assert.Equal(3 * 64 * 64 * 48, cellsInParts.Sum());
        Assert.All(cellsInParts, cells => Assert.InRange(cells * ReadsInCell, 1, Ceiling));
    }

    [SkippableFact]
    public void A_card_is_not_given_a_rule_that_is_too_long_for_one_thread()
    {
        TestGpu.Require();
        var device = new TestGpu(info => info with { Name = "Card", Kind = GpuKind.Discrete });
        string message = Assert.Throws<InputException>(() => device.RunRules(
            "grid 8, 8, 8\nRule: off # -> on [0.5];\nRule: count(moore(8), count(moore(8), on) > 3) > 3 # -> off;")).Message;
        Assert.Matches(@"\(3\): one cell of this rule .* Card .* Use smaller shapes, or use --engine simd", message);
        Assert.Empty(device.Submissions);
    }

    [Theory]
    [InlineData("count(moore(2), on) > 3", 124)]
    [InlineData("count(moore(2), count(moore, on) > 3) > 3", 124 * 26)]
    [InlineData("mode(moore(2), small) > 0", 124 * 4)]
    [InlineData("mode(moore(2), fraction) > 0", 124 * 124)]
    public void A_rules_price_follows_the_cells_that_it_may_read(string test, int cells)
    {
        Ir.IrProgram program =
            RuleProgram.Parse($"state small, fraction Rule: # -> state(small, 3) state(fraction, 0.5); Rule: {test} # -> off;").Ir;
        Assert.InRange(new HlslProgram(program, HlslOptions.For(program)).Settings[1].CellWork, 2 * cells, 4 * cells);
    }

    [Fact]
    public void Slow_submissions_lower_the_allowance_and_quick_ones_never_raise_it_past_its_start()
    {
        var allowance = new WorkAllowance(GpuKind.Discrete);
        double start = allowance.Work;
        double After(int submissions, double seconds)
        {
            for (int i = 0; i < submissions; i++)
                allowance.Note(TimeSpan.FromSeconds(seconds));
            return allowance.Work / start;
        }

        Assert.Equal([1, 0.25, 0.25, 1 / 64.0, 1], [After(1000, 0), After(2, 1), After(9, 0.1), After(1000, 1), After(9, 0.001)]);
    }

    private static TestGpu Agreeing(string rules)
    {
        TestGpu.Require();
        var device = new TestGpu(info => info with { Kind = GpuKind.Software });
        Assert.Equal(Runs.Run(rules, EngineKind.Simd).ComputeHash(), device.RunRules(rules).ComputeHash());
        return device;
    }
}
