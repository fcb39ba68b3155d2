using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>Regions, private states, named arguments and patterns.</summary>
public abstract partial class LanguageSuite
{
    [SkippableTheory]
    [InlineData("where posX < 2 { Rule: any # -> state(5); }", "0.0.", "550.")]
    [InlineData("where state == 1 { Rule: # -> state(2); Rule: # -> state(state + 1); }", "0110", "0330")]
    [InlineData("where off { repeat 9 { Rule: # -> +x{state(7)}; } }", "1..2.", "17727")]
    [InlineData("where posX == 1 { Rule: # -> +x{state(7)}; }", "123.", "173.")]
    [InlineData("where posX == 1 { Rule: # -> off +x{on}; }", ".1..", "....")]
    [InlineData("where posX > 0 { where posX < 3 { Rule: # -> off; } Rule: any # -> state(state + 1); }", "4444", "4115")]
    [InlineData("where posX == 0 { Rule: # -> state(1); } where posX == 1 { Rule: # -> state(2); }", "000", "120")]
    [InlineData("where posX > 1 { life(\"B1/S\"); }", ".1..", ".11.")]
    [InlineData("repeat 3 { where posX == step { Rule: any # -> state(step + 1); } }", "....", "123.")]
    [InlineData("stage s { state n Rule: # -> state(n, n + 1); Rule: # -> state(state + n); } s(); repeat 2 { s(); }", "0.", "3.")]
    [InlineData("stage a { state n Rule: # -> state(n, 5); b(); Rule: # -> state(state, n); } "
        + "stage b { state n Rule: # -> state(n, 1); } a();", "0.", "5.")]
    [InlineData("stage s { state n Rule: # -> state(n, 5); Rule: # -> off; Rule: off # -> state(n + 1); } s();", "0.", "11")]
    [InlineData("stage s(a = 1, b = a + 1) { Rule: posX == earlierCalls # -> state(b); } s(); s(3); s(b: 7);", "0000", "2470")]
    public void A_region_or_a_stage_changes_a_picture(string rules, string before, string after) =>
        Assert.Equal(after, Runs.Picture(Run(rules, Runs.FromPicture(before)), "state"));

    [SkippableFact]
    public void Hidden_states_leave_no_trace_and_make_room_for_more()
    {
        string names = string.Join(", ", Enumerable.Range(0, 63).Select(i => $"s{i}"));
        Volume volume = Run($$"""
            grid 9, 1, 1
            state mark
            stage mark { state {{names}} where posX < 4 { Rule: off # -> state(s62, 2) state(mark, 1); } }
            mark(); mark();
            """);
        Assert.Equal(["mark"], volume.StateNames);
        Assert.Equal(Run("grid 9, 1, 1 state mark Rule: off posX < 4 # -> state(mark, 1);").ComputeHash(), volume.ComputeHash());
    }

    [SkippableFact]
    public void Marking_a_region_is_no_change_for_until_stable()
    {
        const string Rules = "repeat 50 until stable { where posX < 2 { Rule: off # -x{on} -> on; } where off { Rule: # -> off; } }";
        Volume volume = Run(Rules, Runs.FromPicture("0..."));
        Assert.Equal(("##..", 8u), (Runs.Picture(volume), volume.PassesRun));
    }

    [SkippableFact]
    public void A_block_that_never_runs_changes_no_draw()
    {
        static string Rules(string between) =>
            $"grid 20, 20, 1 first {{ Rule: off # -> state(1) [0.5]; {between} Rule: off # -> state(2) [0.5]; }}";
        Assert.Equal(Run(Rules("")).ComputeHash(), Run(Rules("where false { Rule: # -> off [0.5]; }")).ComputeHash());
    }

    [SkippableFact]
    public void A_warning_is_given_once_and_only_if_no_cell_has_the_state()
    {
        var warnings = new List<string>();
        Runs.Run("""
            grid 4, 1, 1
            stage s { state a repeat 2 { warnUnless(a, "Before."); } Rule: any # -> state(a, 1); warnUnless(a, "After."); }
            s(); s();
            """, engine, context: new WorkContext { Warning = warnings.Add });
        Assert.Equal(["Before."], warnings);
    }

    [SkippableFact]
    public void A_pattern_that_follows_the_resolution_is_the_same_at_any()
    {
        Volume Field(int side) => Run($"""
            grid {side}, {side}, {side}
            state n, e
            Rule: off # -> state(n, noise(0.3 * resolution)) state(e, voronoiEdge(0.4 * resolution) / resolution);
            """);

        // The centre of each coarse cell is that of a fine one.
        (Volume coarse, Volume fine) = (Field(7), Field(21));
        foreach (string state in (string[])["n", "e"])
        {
            Assert.All(
                coarse.Cells(), cell => Assert.Equal(coarse.GetState(cell, state), fine.GetState(cell * 3 + new Int3(1), state), 1e-4));
            Assert.InRange(coarse.Cells().DistinctBy(cell => coarse.GetState(cell, state)).Count(), 300, 343);
        }
    }

    [SkippableFact]
    public void Voronoi_regions_change_only_at_their_borders()
    {
        Volume volume = Run("""
            grid 48, 48, 1 wrap x y
            state region, border, point
            Rule: off # -> state(region, voronoi(12)) state(border, voronoiEdge(12)) state(point, voronoiDistance(12));
            """);
        float At(Int3 cell, int step, string state) => volume.GetState(cell with { X = (cell.X + step) % 48 }, state);
        Assert.InRange(volume.Cells().DistinctBy(cell => At(cell, 0, "region")).Count(), 14, 40);
        Assert.All(volume.Cells(), cell =>
        {
            Assert.InRange(At(cell, 0, "border"), 0, At(cell, 0, "region") == At(cell, 1, "region") ? 12 : 1);
            Assert.InRange(At(cell, 1, "point") - At(cell, 0, "point"), -1.001, 1.001);
        });
    }

    [SkippableFact]
    public void On_an_empty_grid_surveys_follow_each_resurface()
    {
        Volume volume = Run("""
            grid 24, 16, 24
            state before, after
            Rule: off posY < 3 # -> on;
            resurface;
            Rule: # -> state(before, shelter(0, 1, 0));
            Rule: off posY == 12 # -> on;
            resurface;
            Rule: # -> state(after, shelter(0, 1, 0));
            """);
        Assert.Equal((0, 1), (volume.GetState(new Int3(12, 2, 12), "before"), volume.GetState(new Int3(12, 2, 12), "after")));
    }
}
