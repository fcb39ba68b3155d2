using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>What depends on a starting surface: frames, skins, selections and the edge of space.</summary>
public abstract partial class LanguageSuite
{
    private const int Radius = 12;

    [SkippableFact]
    public void In_the_tangent_frame_up_is_outwards_all_round()
    {
        Volume ball = Run("state top tangent { Rule: # +y{off} -> state(top, 1); }", Runs.Ball(Radius, 2));
        List<Int3> top = [.. ball.Cells().Where(cell => ball.GetState(cell, "top") == 1)];
        Assert.All(top, cell => Assert.InRange(Runs.FromCentre(cell, Radius).Length(), Radius - 1.01, Radius + 0.01));
        Assert.Equal(top.Count(cell => cell.Y < Radius), top.Count(cell => cell.Y >= Radius));
        Assert.InRange(top.Count, 0.75 * 4 * Math.PI * Radius * Radius, 4 * Math.PI * Radius * Radius);
    }

    [SkippableFact]
    public void Sideways_moves_stay_in_their_layer_and_so_circle_a_ball()
    {
        Volume ball = Run($$"""
            state line
            Rule: posX == {{Radius}} posY == {{Radius}} # +z{off} -> state(line, 1);
            tangent { repeat 90 { Rule: line # -> +x{state(line, 1)}; } }
            """, Runs.Ball(Radius, 2));
        List<Int3> line = [.. ball.Cells().Where(cell => ball.GetState(cell, "line") == 1)];
        Assert.All(line, cell => Assert.InRange(Runs.FromCentre(cell, Radius).Length(), Radius - 1.01, Radius + 0.01));
        Assert.Equal((0, 2 * Radius - 1), (line.Min(cell => cell.Z), line.Max(cell => cell.Z)));
    }

    [SkippableFact]
    public void Cells_born_beyond_the_band_keep_their_writers_frame()
    {
        Volume ball = Run(
            $"Rule: posY == {Radius} posZ == {Radius} # -x{{off}} -> state(1); "
                + $"tangent {{ repeat 9 {{ Rule: state # +y{{off}} -> +y{{state(1)}}; }} }}",
            Runs.Ball(Radius, 10));
        Assert.Equal((10, 1), (ball.CountCells("state"), ball.GetState(new Int3(-9, Radius, Radius), "state")));
    }

    [SkippableFact]
    public void A_skin_protects_what_lies_below_it()
    {
        Volume ball = Run("skin 3 Rule: # -> off;", Runs.Ball(Radius, 0));
        Assert.Equal(Runs.Box(ball.Space.Size).Count(cell => Runs.FromCentre(cell, Radius).Length() < Radius - 3.002), ball.CountCells());
    }

    [SkippableFact]
    public void A_confined_run_writes_only_the_selection()
    {
        Volume volume = Runs.FromPicture("00....");
        for (int x = 1; x < 4; x++)
            volume.SelectedRegion[new Int3(x, 0, 0)] = true;
        var program = RuleProgram.Parse("Rule: # -> state(1); repeat 5 { Rule: # +x{off} -> +x{state(2)}; }");
        using var simulation = new Simulation(program, volume, new RunOptions { Engine = engine, OnlySelected = true });
        simulation.Run();
        Assert.Equal("0122..", Runs.Picture(volume, "state"));
    }

    [SkippableTheory]
    [InlineData(1, 0)]
    [InlineData(6, 1)]
    public void Clipped_growth_is_warned_of_once(int rounds, int expected)
    {
        var warnings = new List<string>();
        Runs.Run(
            $"repeat {rounds} {{ Rule: # +y{{off}} -> +y{{on}}; }}", engine, Runs.Ball(4, 3),
            context: new WorkContext { Warning = warnings.Add });
        Assert.Equal(expected, warnings.Count(warning => warning.Contains("clipped", StringComparison.Ordinal)));
    }

    [SkippableFact]
    public void Cells_may_be_edited_between_steps()
    {
        Volume volume = Runs.FromPicture("0.......");
        using var simulation = new Simulation(
            RuleProgram.Parse("repeat 3 { Rule: off # -x{on} -> state(-x{state}); }"),
            volume, new RunOptions { Engine = engine });
        Assert.True(simulation.StepRound());
        volume.SetState(new Int3(4, 0, 0), "state", 7);
        Assert.Equal([true, true, false], [simulation.StepRule(), simulation.StepRound(), simulation.StepRound()]);
        Assert.Equal("0000777.", Runs.Picture(volume, "state"));
    }
}
