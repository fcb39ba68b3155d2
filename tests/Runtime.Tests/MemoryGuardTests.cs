using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>Rules that would fill the memory are refused, and those that only could are not.</summary>
public class MemoryGuardTests
{
    [Theory]
    [InlineData(EngineKind.Auto)]
    [InlineData(EngineKind.Reference)]
    public void A_vast_grid_of_noise_is_refused_before_any_of_it_is_made(EngineKind engine)
    {
        var volume = new Volume(new Int3(512));
        string message = Assert.Throws<InputException>(() => Run(
            "grid 512, 512, 512 state heat\nRule: any # -> colour(random(), 0, 0) state(heat, random());", volume, 500e6, engine)).Message;

        // Each is 4 bytes a cell, or 1.07 GB together.
        Assert.Matches(
            @"\(2\): in 512 × 512 × 512 cells, .* at least 0\.9\d GB for colour and state 'heat', and there is 0\.5 GB", message);
        Assert.Equal(0, volume.CountCells());
    }

    [Theory]
    [InlineData("Rule: off # -> colour(red) state(0.5);")]
    [InlineData("Rule: off posY < 16 # -> colour(random(), 0, 0);")]
    [InlineData("Rule: off posY < 40 # -> state(random()) [0.9];")]
    [InlineData("Rule: off # -> colour(floor(posX / 16) / 6, 0, 0);")]
    [InlineData("Rule: off # -> colour(random() / 10000, 0, 0);")]
    [InlineData("Rule: on # -> colour(random(), 0, 0);")]
    [InlineData("Rule: off # -> state(floor(random() * 4));")]
    [InlineData("where posX < 16 { Rule: off # -> colour(random(), 0, 0); }")]
    public void A_rule_is_run_if_its_result_can_fit(string rule)
    {
        string rules = $"grid 64, 64, 64 {rule}";
        Volume expected = Runs.Run(rules, EngineKind.Simd), volume = new(new Int3(64));
        foreach (StoredChannel channel in expected.WrittenStorage)
        {
            for (int tile = 0; tile < expected.Grid.Count; tile++)
                (channel as CellChannel<uint>)?.Compact(tile);
        }

        Run(rules, volume, memory: expected.WrittenStorage.Sum(channel => channel.CountBytes()));
        Assert.Equal(expected.ComputeHash(), volume.ComputeHash());
    }

    [Theory]
    [InlineData("MemTotal: 9000000 kB\nMemAvailable:  200000 kB\nSwapFree:  0 kB\n", true)]
    [InlineData("MemTotal: 9000000 kB\nMemAvailable:  200000 kB\nSwapFree:  200000 kB\n", false)]
    [InlineData("MemFree: 1000 kB\nMemAvailable: 8000000 kB\n", false)]
    [InlineData("MemTotal: 500000 kB\nMemAvailable:  200000 kB\n", false)]
    [InlineData("", false)]
    public void No_block_is_taken_from_a_machine_that_is_known_to_be_short(string memInfo, bool isShort) =>
        Assert.Equal(isShort, Record.Exception(() => SystemMemory.RequireFree(32 << 20, () => memInfo)) is InsufficientMemoryException);

    private static void Run(string rules, Volume volume, double memory, EngineKind engine = EngineKind.Simd)
    {
        using var simulation = new Simulation(RuleProgram.Parse(rules), volume, new RunOptions { Engine = engine, Memory = (long)memory });
        simulation.Run();
    }
}
