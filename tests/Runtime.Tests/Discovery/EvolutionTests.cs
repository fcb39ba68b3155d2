using CaLang.Runtime.Discovery;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests.Discovery;

public class EvolutionTests
{
    private static readonly Int3 Space = new(24, 24, 24);

    [Theory]
    [InlineData(0b0111_0010u, 0b1000u, "1,4-6/3/2/M")]
    [InlineData(0u, 0u, "//2/M")]
    [InlineData(0x7FF_FFFFu, 1u << 26, "0-26/26/2/M")]
    public void ARuleIsWrittenInSoftologysNotation(uint survive, uint birth, string text) =>
        Assert.Equal(text, new LifeRule(survive, birth).ToString());

    // Sides on either side of a word's end, sides of 2 whose neighbours wrap onto one cell, and flat spaces.
    [Theory]
    [InlineData(9, 7, 5)]
    [InlineData(62, 6, 3)]
    [InlineData(63, 3, 4)]
    [InlineData(64, 4, 3)]
    [InlineData(130, 3, 3)]
    [InlineData(2, 2, 9)]
    [InlineData(20, 17, 1)]
    [InlineData(20, 1, 17)]
    [InlineData(1, 20, 17)]
    public void TheKernelGivesTheCellsOfTheEngines(int x, int y, int z)
    {
        var random = new Random(x + 100 * y + z);
        for (int round = 0; round < 6; round++)
        {
            var grid = new DenseGrid(new Int3(x, y, z), wraps: round % 2 == 1);
            uint Counts() => (uint)random.Next(2 << grid.Neighbours);
            var rule = new LifeRule(Counts(), Counts());
            double density = 0.1 + 0.17 * round;
            Volume start = Filled(grid.Size, _ => random.NextDouble() < density);

            (ulong[] cells, ulong[] spare, var kernel) = (grid.CellsOf(start), grid.NewCells(), new LifeKernel(grid));
            for (int step = 0; step < 3; step++, (cells, spare) = (spare, cells))
                kernel.Step(rule, cells, spare);
            foreach (EngineKind engine in new[] { EngineKind.Reference, EngineKind.Simd })
                Assert.Equal(grid.CellsOf(After(rule, 3, start, round % 2 == 1, engine)), cells);
        }
    }

    [Fact]
    public void LikenessWeighsSolidAndAirAlike()
    {
        // Of 10 solid cells 5 are hit, and 9 of the 90 cells of air are filled.
        var grid = new DenseGrid(new Int3(10, 10, 1), wraps: false);
        Volume goal = Filled(grid.Size, cell => cell.Y == 0), start = Filled(grid.Size, cell => cell.Y == 0 ? cell.X < 5 : cell.X == 0);
        var judge = new RuleJudge(grid, grid.CellsOf(start), grid.CellsOf(goal), 1, default);
        FoundRule found = Assert.Single(judge.Judge(new LifeRule(Survive: 0x1FF, Birth: 0))).Found;
        Assert.Equal((5.0 / 10 + 81.0 / 90) / 2, found.Likeness, 12);
        Assert.Equal(5 + 9, found.WrongCells);
    }

    [Fact]
    public void RepairReadsAOneStepRuleOffTheGoal()
    {
        var random = new Random(1);
        var grid = new DenseGrid(Space, wraps: true);
        Volume start = Filled(Space, cell => random.NextDouble() < cell.Z / 20.0);
        LifeRule secret = RandomRule(random);
        var judge = new RuleJudge(grid, grid.CellsOf(start), grid.CellsOf(After(secret, 1, start, wraps: true)), 1, default);
        Assert.Equal(0, judge.Judge(judge.Repair(default, steps: 1))[0].Found.WrongCells);
    }

    [Fact]
    public void AtLeastEightOfTenGoalsFromRandomRulesAreReproducedExactly()
    {
        int exact = Enumerable.Range(0, 10).Count(seed =>
        {
            (Volume start, Volume goal) = Puzzle(seed, steps: 1 + seed % 5);
            FoundRule found = new Evolution(start, goal, new EvolutionOptions { Steps = 5 }).Run();
            bool isExact = After(found.Rule, found.Steps, start).Cells().ToHashSet().SetEquals(goal.Cells());
            Assert.Equal(isExact, found is { WrongCells: 0, Likeness: 1 });
            return isExact;
        });
        Assert.InRange(exact, 8, 10);
    }

    [Fact]
    public void TheRuleHasNoCountThatItDoesNotNeed()
    {
        Volume start = Filled(new Int3(9, 9, 9), cell => cell == new Int3(4, 4, 4));
        FoundRule found = new Evolution(start, After(new LifeRule(0, 0b10), 1, start)).Run();
        Assert.Equal(("/1/2/M", 1), (found.Rule.ToString(), found.Steps));
    }

    [Fact]
    public void TheSeedDecidesTheResultAndTheThreadsDoNot()
    {
        (Volume start, Volume goal) = Puzzle(seed: 4, steps: 5);
        FoundRule Found(long seed, int threads) =>
            new Evolution(start, goal, new EvolutionOptions { Seed = seed, Generations = 3 }, new WorkContext { Threads = threads }).Run();
        Assert.Equal(Found(1, threads: 1), Found(1, threads: 3));
        Assert.NotEqual(Found(1, threads: 1), Found(2, threads: 1));
    }

    [Fact]
    public void ALineOfCellsWithFewRulesStillEnds()
    {
        var line = new Int3(30, 1, 1);
        var evolution = new Evolution(
            Filled(line, cell => cell.X == 0), Filled(line, cell => cell.X == 29), new EvolutionOptions { Generations = 50 });
        Assert.Equal((0.5, 50), (evolution.Run().Likeness, evolution.Generations));
    }

    [Fact]
    public void AnEmptyGoalIsRefused() => Assert.Contains(
        "goal has no cell", Assert.Throws<InputException>(() => new Evolution(Filled(Space, _ => true), new Volume(Space))).Message);

    /// <summary>A ball of random cells, and what a random rule that does not die out makes of it.</summary>
    private static (Volume Start, Volume Goal) Puzzle(int seed, int steps)
    {
        var random = new Random(seed);
        Volume start = Filled(Space, cell => Runs.FromCentre(cell, 12).Length() < 6 && random.NextDouble() < 0.5), goal;
        do
            goal = After(RandomRule(random), steps, start);
        while (goal.CountCells() == 0);
        return (start, goal);
    }

    // As the paper draws them: each count from 1 to 26 has a chance of 0.3.
    private static LifeRule RandomRule(Random random)
    {
        uint Counts() => (uint)Enumerable.Range(1, 26).Sum(count => random.NextDouble() < 0.3 ? 1 << count : 0);
        return new LifeRule(Counts(), Counts());
    }

    private static Volume After(LifeRule rule, int steps, Volume start, bool wraps = false, EngineKind engine = EngineKind.Simd)
    {
        (int x, int y, int z) = start.Space.Size;
        return Runs.Run($"grid {x}, {y}, {z} {(wraps ? "wrap" : "")} repeat {steps} {{ life(\"{rule}\"); }}", engine, start.Clone());
    }

    private static Volume Filled(Int3 size, Func<Int3, bool> isOn)
    {
        var volume = new Volume(size);
        foreach (Int3 cell in Runs.Box(size).Where(isOn))
            volume.SetOn(cell);
        return volume;
    }
}
