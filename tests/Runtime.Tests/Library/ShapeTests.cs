using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests.Library;

/// <summary>Starting volumes, fractals and measures of a surface, against their formulas.</summary>
public class ShapeTests
{
    [Theory]
    [InlineData("fillBox(10, 7, 21, 1);", 10 * 7 * 21, 0)]
    [InlineData("fillSlab(3, 1); invert();", 40 * 37 * 40, 0)]
    [InlineData("fillSlab(20, 0.3);", 40 * 20 * 40 * 0.3, 0.03)]
    [InlineData("fillBall(18, 1);", 4 * Math.PI / 3 * 18 * 18 * 18, 0.01)]
    [InlineData("fillHemisphere(18, 1);", 2 * Math.PI / 3 * 18 * 18 * 18, 0.01)]
    [InlineData("fillDisc(18, 4, 1);", Math.PI * 18 * 18 * 4, 0.01)]
    [InlineData("fillBox(10, 10, 10, 1); union(inBox(20, 4, 4), on);", 1160, 0)]
    [InlineData("fillBox(10, 10, 10, 1); difference(inBox(20, 4, 4));", 840, 0)]
    [InlineData("fillBox(10, 10, 10, 1); intersection(inBox(20, 4, 4));", 160, 0)]
    public void A_volume_has_the_size_of_its_formula(string calls, double cells, double tolerance) =>
        Assert.Equal(cells, Run($"use std.volumes grid 40, 40, 40 {calls}").CountCells(), cells * tolerance);

    [Theory]
    [InlineData(16, 8)]
    [InlineData(15, 7)]
    public void Symmetric_seeds_are_symmetric_and_follow_the_seed(int size, int side)
    {
        HashSet<Int3> Seed(string stage, long seed) =>
            [.. Runs.Run($"use std.volumes grid {size}, {size}, {size} {stage}({side}, 0.5);", EngineKind.Simd, seed: seed).Cells()];
        (HashSet<Int3> mirrored, HashSet<Int3> symmetric) = (Seed("fillMirrored", 0), Seed("fillSymmetric", 0));
        for (int axis = 0; axis < 3; axis++)
        {
            Int3 Mirror(Int3 at) => at + Int3.Along(axis, size - 1 - 2 * at[axis]);
            Assert.True(mirrored.SetEquals(mirrored.Select(Mirror)) && symmetric.SetEquals(symmetric.Select(Mirror)));
        }

        Assert.True(symmetric.SetEquals(symmetric.Select(at => new Int3(at.Y, at.Z, at.X))));
        Assert.True(symmetric.SetEquals(symmetric.Select(at => new Int3(at.Y, at.X, at.Z))));
        Assert.False(mirrored.SetEquals(mirrored.Select(at => new Int3(at.Y, at.X, at.Z))));
        Assert.False(mirrored.SetEquals(Seed("fillMirrored", 1)) || symmetric.SetEquals(Seed("fillSymmetric", 1)));
    }

    [Theory]
    [InlineData("grid 729, 1, 1 cantorSet(6);", 64, 1)]
    [InlineData("grid 81, 81, 1 sierpinskiCarpet(4);", 8 * 8 * 8 * 8, 2)]
    [InlineData("grid 30, 30, 30 mengerSponge(3);", 20 * 20 * 20, 2)]
    [InlineData("grid 3, 3, 3 mengerSponge(0);", 1, 2)]
    public void A_fractal_has_its_known_cells(string rules, int cells, int middlesInAHole)
    {
        Volume fractal = Run($"use std.fractals {rules}");
        Assert.Equal(cells, fractal.CountCells());
        Assert.All(fractal.Cells(), at => Assert.All(
            (int[])[1, 3, 9, 27, 81, 243],
            unit => Assert.True(Enumerable.Range(0, 3).Count(axis => at[axis] / unit % 3 == 1) < middlesInAHole)));
    }

    [Fact]
    public void Rule_90_draws_sierpinskis_triangle() =>
        Assert.Equal(729, Run("use std.fractals grid 127, 64, 1 elementarySeed(); elementary(90);").CountCells());

    [Theory]
    [InlineData(30)]
    [InlineData(73)]
    [InlineData(110)]
    [InlineData(129)]
    public void An_elementary_rule_is_the_bits_of_its_number(int number)
    {
        var seed = new Lattice(new Int3(21, 16, 1), at => at == new Int3(10, 15, 0) ? 1 : 0);
        seed.Becomes(
            seed.After(15, site => site.At.Y == 15 ? site.Cell : (number >> (4 * site[-1, 1, 0] + 2 * site.Top + site[1, 1, 0])) & 1),
            $"use std.fractals elementary({number});");
    }

    [Theory]
    [InlineData("curvature(6)", 8, 19, 20, 0)]
    [InlineData("curvature(6)", 19, 19, 20, 0.5)]
    [InlineData("curvature(6)", 20, 9, 20, -0.5)]
    [InlineData("occlusion(6)", 8, 19, 20, 0)]
    [InlineData("occlusion(6)", 19, 19, 20, 0)]
    [InlineData("occlusion(6)", 20, 9, 20, 0.5)]
    [InlineData("occlusion(6)", 8, 8, 20, 1)]
    [InlineData("slopeWithin(3)", 8, 19, 20, 0)]
    [InlineData("slopeWithin(3)", 19, 19, 20, 0.29)]
    [InlineData("slopeWithin(3)", 19, 14, 20, 1)]
    [InlineData("slopeWithin(3)", 8, 0, 20, 2)]
    [InlineData("if(exposed, 1, 0)", 19, 14, 20, 1)]
    [InlineData("if(exposed, 1, 0)", 19, 9, 20, 0)]
    public void A_step_measures_as_its_geometry_says(string measure, int x, int y, int z, double expected)
    {
        const string Step = "grid 40, 30, 40 Rule: off posY < if(posX < 20, 20, 10) # -> on;";
        Volume step = Run($"use std.weathering {Step} Rule: # -> state({measure});");
        Assert.Equal(expected, step.GetState(new Int3(x, y, z), "state"), 0.12);
    }

    [Fact]
    public void A_ball_has_an_even_curvature_and_the_slope_of_its_normal()
    {
        const string Rules =
            "use std.weathering state bend, tilt Rule: exposed # -> state(bend, curvature(6)) state(tilt, slope) state(1);";
        Volume ball = Runs.Run(Rules, EngineKind.Simd, Runs.Ball(16, margin: 2));
        List<Int3> surface = [.. ball.Cells().Where(at => ball.GetState(at, "state") == 1)];
        Assert.NotEmpty(surface);

        // A ball of radius R fills 1/2 − 3r / 16R of a small ball of radius r on its surface.
        Assert.All(surface, at => Assert.Equal(3.0 * 6 / (8 * 16), ball.GetState(at, "bend"), 0.06));
        Assert.All(surface, at => Assert.Equal(1 - Vector3.Normalize(Runs.FromCentre(at, 16)).Y, ball.GetState(at, "tilt"), 0.02));
    }

    private static Volume Run(string rules) => Runs.Run(rules, EngineKind.Simd);
}
