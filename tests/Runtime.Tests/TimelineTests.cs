using CaLang.Runtime.History;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

public class TimelineTests
{
    private const string Tower = """
        grid 40, 40, 40
        Rule: off posY == 0 # -> on;
        repeat 3 { Rule: # +y{off} -> +y{on}; Rule: posX == 0 # -> colour(red); }
        """;

    private static readonly Volume Ball = Runs.Ball(radius: 8, margin: 3);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_moment_of_a_random_program_equals_a_plain_run_that_far(int seed)
    {
        bool hasModel = seed % 2 == 0;
        var program = RuleProgram.Parse(new RandomProgram(seed, hasModel).Write());
        Simulation Start() => new(program, hasModel ? Ball.Clone() : new Volume(program.Grid!.Value), new RunOptions { Seed = seed });

        using Simulation plain = Start();
        List<Volume> moments = [plain.Volume.Clone()];
        while (plain.StepRule())
            moments.Add(plain.Volume.Clone());

        long budget = seed % 3 == 0 ? 20_000 : long.MaxValue;
        using var timeline = new Timeline(Start, budget, WorkContext.Default);
        timeline.Seek(int.MaxValue);
        Assert.Equal(moments.Zip(moments.Skip(1), CountChanges), timeline.Steps.Select(step => step.Changed));
        var random = new Random(seed);
        for (int jump = 0; jump < 6; jump++)
        {
            timeline.Seek(random.Next(moments.Count));
            Assert.Equal(0, CountChanges(moments[timeline.Position], timeline.Volume));
            Assert.InRange(timeline.BytesKept, 0, budget);
        }
    }

    [Theory]
    [InlineData(EngineKind.Simd)]
    [InlineData(EngineKind.Reference)]
    public void Steps_name_their_rule_their_round_and_the_cells_they_changed(EngineKind engine)
    {
        using var timeline = new Timeline(() => Start(Tower, engine), long.MaxValue, WorkContext.Default);
        timeline.Seek(int.MaxValue);

        // New cells take their writer's red, so only the first round has any to paint.
        Step[] laterRound = [new(1, 1600, true), new(2, 0, false)];
        Assert.Equal([new(0, 1600, false), new(1, 1600, false), new(2, 80, false), .. laterRound, .. laterRound], timeline.Steps);
    }

    [Fact]
    public void A_pass_that_changes_most_of_a_large_grid_is_kept_whole()
    {
        const string Rules = "grid 256, 256, 1 Rule: off posY < 200 # -> on; Rule: posX == 7 # -> off;";
        using var timeline = new Timeline(() => Start(Rules, EngineKind.Simd), long.MaxValue, WorkContext.Default);
        timeline.Seek(int.MaxValue);
        Assert.Equal([256 * 200, 200], timeline.Steps.Select(step => step.Changed));
    }

    [Fact]
    public void A_resurface_that_takes_surveys_again_is_kept_too()
    {
        const string Rules = "grid 20, 20, 20 Rule: off posY < 4 # -> on; resurface; Rule: sky > 2 # -> off;";
        using var timeline = new Timeline(() => Start(Rules, EngineKind.Simd), long.MaxValue, WorkContext.Default);
        timeline.Seek(int.MaxValue);
        Assert.Equal(0, CountChanges(Runs.Run(Rules, EngineKind.Simd), timeline.Volume));
    }

    [Theory]
    [InlineData(long.MaxValue, 1)]
    [InlineData(0, 2)]
    public void Going_back_runs_again_only_past_the_budget(long budget, int expectedStarts)
    {
        int starts = 0;
        using var timeline = new Timeline(
            () =>
            {
                starts++;
                return Start(Tower, EngineKind.Simd);
            },
            budget,
            WorkContext.Default);
        timeline.Seek(int.MaxValue);
        timeline.Seek(2);
        Assert.Equal((2 * 1600, expectedStarts), (timeline.Volume.CountCells(), starts));
        timeline.Seek(int.MaxValue);
        Assert.Equal((4 * 1600, expectedStarts, 7), (timeline.Volume.CountCells(), starts, timeline.Steps.Count));
    }

    [Fact]
    public void Memory_follows_the_change_and_not_the_volume()
    {
        const string Rules = "grid 256, 256, 256 repeat 10 { Rule: off posX == 9 posY == step posZ == 9 # -> colour(red); }";
        using var timeline = new Timeline(() => Start(Rules, EngineKind.Simd), long.MaxValue, WorkContext.Default);
        timeline.Seek(int.MaxValue);
        Assert.Equal(10, timeline.Volume.CountCells());

        // An engine may colour the whole of the one tile, of 4,096, that the cells are in.
        Assert.InRange(timeline.BytesKept, 1, 40_000);
    }

    private static Simulation Start(string rules, EngineKind engine)
    {
        var program = RuleProgram.Parse(rules);
        return new Simulation(program, new Volume(program.Grid!.Value), new RunOptions { Engine = engine });
    }

    private static long CountChanges(Volume before, Volume after) => Runs.Box(before.Grid.Size).Count(cell =>
        before.On[cell] != after.On[cell] || (before.On[cell] && (before.Colours[cell] != after.Colours[cell]
            || before.Distances[cell] != after.Distances[cell] || before.Frames[cell] != after.Frames[cell]
            || after.StoredFinishes.Any(finish => before.Numbers(finish)[cell] != after.Numbers(finish)[cell])
            || before.States.Zip(after.States).Any(state => state.First[cell] != state.Second[cell]))));
}
