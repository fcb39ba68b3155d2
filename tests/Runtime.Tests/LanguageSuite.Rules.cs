using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>What docs/language.md says, as cases worked out by hand. This part: rules, moves and the schedule.</summary>
public abstract partial class LanguageSuite(EngineKind engine)
{
    // Rows are separated by '/', top first. A digit is an on cell's `state`.
    [SkippableTheory]
    [InlineData("Rule: # +x{off} -> +x{on};", "0....", "00...")]
    [InlineData("Rule: # +x{off} -> +x{on}; Rule: # +x{off} -> +x{on};", "0....", "000..")]
    [InlineData("Rule: # -x{state == 1} -> state(1);", "1000.", "1100.")]
    [InlineData("Rule: # -x{on} -> state(2);", "0.00.", "0.02.")]
    [InlineData("Rule: off # -x{on} -> state(2);", "0.00.", "02002")]
    [InlineData("Rule: !on # -x{on} -> on;", "1...", "10..")]
    [InlineData("Rule: any # -x{on} -> state(3);", "00..", "033.")]
    [InlineData("Rule: +x{off} # -> state(1);", "00..", "01..")]
    [InlineData("Rule: !state == 1 # -> state(2);", "013.", "212.")]
    [InlineData("Rule: state == 1 | state == 2 +x{off} # -> state(9);", "1022.", "9029.")]
    [InlineData("Rule: state(2, 1) # -> state(9);", "01234", "09994")]
    [InlineData("Rule: state in {0, 3..4} # -> off;", "01234", ".12..")]
    [InlineData("Rule: # +x +x state == 2 -> state(7);", "0022", "7722")]
    [InlineData("Rule: # (+x state == 2) state == 1 -> state(7);", "1202", "7202")]
    [InlineData("Rule: # -> state(+x{state} + at(2, 0, 0){state});", "1234", "5740")]
    [InlineData("Rule: # -> off +x{on};", "00..", ".00.")]
    [InlineData("Rule: # -> +x{on} off;", "00..", "..0.")]
    [InlineData("Rule: # -> +x{state(1)} -x{state(2)};", "0.0", "020")]
    [InlineData("Rule: # -> -x{state(2)} +x{state(1)};", "0.0", "010")]
    [InlineData("Rule: # -> off on;", "3.", "0.")]
    [InlineData("Rule: # -y{off} posY > 0 -> off -y{state(+y{state})};", "3./.4/..", "../3./.4")]
    [InlineData("first { Rule: state == 1 # -> state(2); Rule: state < 3 # -> state(4); }", "0123", "4243")]
    [InlineData("first { Rule: # -> state(1) [0]; Rule: # -> state(2); }", "00", "22")]
    [InlineData("repeat 3 { Rule: # +x{off} -> +x{state(step)}; }", "9....", "9012.")]
    [InlineData("repeat 2 { repeat 2 { Rule: # +x{off} -> +x{state(step)}; } Rule: # +x{off} -> +x{state(5 + step)}; }", "9......", "9015016")]
    [InlineData("for n in {4, 1..2} { Rule: # +x{off} -> +x{state(n)}; }", "9....", "9412.")]
    [InlineData("for d in {+x, +y} { Rule: state == 1 # -> d{state(2)} -d{state(3)}; }", ".../.1./...", ".2./312/.3.")]
    [InlineData("stage grow(d, n) { repeat n { Rule: # d{off} -> d{on}; } } grow(+x, 2); grow(-x, 1);", "..1....", ".0100..")]
    [InlineData("near(c): count(moore, c) > 0; mark(v): -> state(v); Rule: off # near(state == 2) -> mark(5);", "1..2.", "1.525")]
    [InlineData("repeat 9 until edge { Rule: off # count(faces, on) > 0 -> on; }", "..0.....", "00000...")]
    public void A_rule_changes_a_picture(string rules, string before, string after) =>
        Assert.Equal(after, Runs.Picture(Run(rules, Runs.FromPicture(before.Replace('/', '\n'))), "state").Replace('\n', '/'));

    [SkippableTheory]
    [InlineData("", "00..")]
    [InlineData("wrap", "00.0")]
    [InlineData("wrap y", "00..")]
    [InlineData("outside on", "00.0")]
    public void A_grid_decides_what_lies_beyond_it(string edges, string after) =>
        Assert.Equal(
            after, Runs.Picture(Run($"grid 4, 1, 1 {edges} Rule: off # count(faces, on) == 1 -> on;", Runs.FromPicture("0...")), "state"));

    [SkippableFact]
    public void Of_two_writers_in_one_block_the_first_in_z_y_x_order_wins()
    {
        // Two frames that both lead to the middle cell.
        Volume volume = Runs.FromPicture("..2\n...\n..1");
        Run("Rule: state == 2 # -> norm(0, -1, 0); tangent { Rule: # -> +y{state(-y{state})}; }", volume);
        Assert.Equal("..2\n..1\n..1", Runs.Picture(volume, "state"));
    }

    [SkippableFact]
    public void Until_stable_stops_after_the_first_round_that_changes_nothing()
    {
        Volume volume = Run("repeat 100 until stable { Rule: off # -x{on} -> on; Rule: # -> colour(white); }", Runs.FromPicture("0..."));
        Assert.Equal((4, 8u), (volume.CountCells(), volume.PassesRun));
    }

    [SkippableFact]
    public void A_chance_is_met_that_often_and_the_seed_decides_where()
    {
        const string Rules = "grid 40, 40, 40 Rule: off # -> on [0.25];";
        Assert.InRange(Run(Rules).CountCells(), 15_600, 16_400);
        Assert.Equal(Run(Rules).ComputeHash(), Run("// A comment moves nothing.\n" + Rules).ComputeHash());
        Assert.NotEqual(Run(Rules).ComputeHash(), Runs.Run(Rules, engine, seed: 1).ComputeHash());
    }

    [SkippableFact]
    public void Draws_at_different_sites_and_passes_are_independent()
    {
        Volume volume = Run("""
            grid 40, 40, 40
            state a, b, c
            coin: if(random() < 0.5, 1, 0);
            Rule: off # -> state(a, coin) state(b, coin);
            Rule: # -> state(c, coin);
            Rule: !(a b c +x{a}) # -> off;
            """);
        Assert.InRange(volume.CountCells(), 3_700, 4_100);
    }

    // What a seed produces is promised. If this fails, the change breaks users' saved results.
    [SkippableFact]
    public void A_seed_gives_what_it_always_has() => Assert.Equal("91c78b6061758da7", Runs.Run("""
        grid 20, 20, 20
        Rule: off # -> colour(0, 0, 0, 1, 1, 1) state(floor(random(0, 9))) [noise(6)];
        Rule: hash(posX, state) < 0.5 # -> colourHSV(sin(posY), 0.5, pow(0.9, pick(moore, state)));
        """, engine, seed: 42).ComputeHash());

    [SkippableTheory]
    [InlineData(100, 121)]
    [InlineData(200, 120)]
    public void The_r_pentomino_grows_as_in_golly(int steps, int cells) => Assert.Equal(cells, Run($$"""
        grid 120, 120, 1
        Rule: off posX == 60 posY == 60 # -> on +y{on} -y{on} -x{on} at(1, 1, 0){on};
        repeat {{steps}} { life("B3/S23"); }
        """).CountCells());

    [SkippableFact]
    public void A_dying_cell_fades_is_not_counted_and_blocks_births() =>
        Assert.Equal(".321.", Runs.Picture(Run("grid 5, 1, 1 life(\"/1/4\");", Runs.FromPicture("..321")), "state"));

    private Volume Run(string rules, Volume? volume = null) => Runs.Run(rules, engine, volume);
}
