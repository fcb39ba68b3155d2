using System.Globalization;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests.Library;

public class LifeTests
{
    private static readonly Lazy<List<long>> Pentomino = new(() =>
    {
        var program = RuleProgram.Parse("use std.life grid 640, 640, 1 repeat 1 { rPentomino(320, 320, 0); } repeat 1103 { conway(); }");
        using var simulation = new Simulation(program, new Volume(program.Grid!.Value));
        List<long> populations = [];
        while (simulation.StepRule())
            populations.Add(simulation.Volume.CountCells());
        return populations;
    });

    [Fact]
    public void The_r_pentomino_has_its_known_populations() =>
        Assert.Equal([121, 120, 168, 195, 174, 116], ((int[])[100, 200, 300, 400, 500, 1103]).Select(step => Pentomino.Value[step]));

    [SkippableFact]
    public void The_r_pentomino_agrees_with_golly_at_every_step()
    {
        using var folder = new ScratchFolder();
        string pattern = folder.Write("r.rle", "x = 3, y = 3, rule = B3/S23\nb2o$2o$bo!\n");
        IEnumerable<long> populations = OutsideTool.Run("bgolly", "-m", "1103", "-i", "1", pattern).Output.Split('\n')
            .Where(line => line is [>= '0' and <= '9', ..])
            .Select(line => long.Parse(line.Split(':')[1], NumberStyles.Number, CultureInfo.InvariantCulture));
        Assert.Equal(populations, Pentomino.Value);
    }

    [Theory]
    [InlineData("glider", "B3/S23", 4, 1, 1, 0)]
    [InlineData("gliderB5S45", "4,5/5", 4, 0, 1, -1)]
    [InlineData("gliderB6S567", "5,6,7/6", 4, 0, 1, 1)]
    [InlineData("gliderB6S57", "5,7/6", 4, 0, 1, -1)]
    [InlineData("gliderB5S27", "2,7/5", 2, 0, 0, -1)]
    [InlineData("gliderB5S47", "4,7/5", 5, 0, 0, -1)]
    public void A_glider_glides(string glider, string rule, int period, int x, int y, int z)
    {
        string start = glider == "glider" ? "grid 32, 32, 1 glider(12, 12, 0);" : $"grid 32, 32, 32 {glider}(12, 12, 12);";
        HashSet<Int3> After(int steps) =>
            [.. Runs.Run($"use std.life {start} repeat {steps} {{ life(\"{rule}\"); }}", EngineKind.Simd).Cells()];
        Assert.NotEmpty(After(0));
        Assert.Equal([.. After(0).Select(at => at + new Int3(7 * x, 7 * y, 7 * z))], After(7 * period));
    }

    [Theory]
    [InlineData("briansBrain", 1, 0.2, 3, new int[0], new[] { 2 })]
    [InlineData("briansBrain3D", 12, 0.2, 3, new int[0], new[] { 4 })]
    [InlineData("rule445", 12, 0.15, 5, new[] { 4 }, new[] { 4 })]
    [InlineData("clouds", 12, 0.5, 2, new[] { 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26 }, new[] { 13, 14, 17, 18, 19 })]
    public void A_named_rule_is_its_plain_loop(string stage, int depth, double density, int states, int[] survive, int[] birth)
    {
        var start = Lattice.Noise(new Int3(20, 18, depth), _ => density);
        int live = states - 1;
        Lattice expected = start.After(1, site => live * site.Cell).After(6, site =>
        {
            int count = Neighbours(site, cell => cell == live);
            bool lives = (site.Cell == 0 && birth.Contains(count)) || (site.Cell == live && survive.Contains(count));
            return lives ? live : Math.Max(0, site.Cell - 1);
        });
        start.Becomes(expected, $"use std.life repeat 6 {{ {stage}(); }}", (volume, at) => volume.GetState(at, "state"));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 1)]
    [InlineData(8, 0.75)]
    [InlineData(8, 0)]
    public void Life_with_memory_acts_on_the_weighted_mean_of_the_last_steps(int span, double decay)
    {
        var start = Lattice.Noise(new Int3(30, 27, 1), _ => 0.35);
        List<Lattice> past = [.. Enumerable.Repeat(start, span)];
        for (int step = 0; step < 12; step++)
        {
            double Lead(Int3 at) => Enumerable.Range(0, span).Sum(age => (past[age][at] - 0.5) * Math.Pow(decay, age));
            var mostly = new Lattice(start.Size, at => Lead(at) == 0 ? past[0][at] : Lead(at) > 0 ? 1 : 0);
            past.Insert(0, mostly.After(1, site => (Neighbours(site, cell => cell == 1), site.Cell) is (3, _) or (2, 1) ? 1 : 0));
        }

        start.Becomes(past[0], FormattableString.Invariant(
            $"use std.life repeat 12 {{ lifeWithMemory({{2, 3}}, {{3}}, {span}, {decay}); }} Rule: !alive # -> off;"));
    }

    private static int Neighbours(Site site, Func<int, bool> counts) => Runs.Box(new Int3(3)).Select(at => at - new Int3(1))
        .Count(d => d != default && (d.Z == 0 || site.Lattice.Size.Z > 1) && counts(site[d.X, d.Y, d.Z]));
}
