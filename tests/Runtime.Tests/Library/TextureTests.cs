using System.Numerics;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests.Library;

/// <summary>Chapter 4 of Mikedakis's thesis.</summary>
public class TextureTests
{
    [Fact]
    public void A_texture_evolves_by_the_papers_formulas()
    {
        // Weights are sums of a few powers of two, so that no rounding tells floats from doubles.
        const string Start = """
            use std.textures
            grid 13, 4, 11 wrap x z
            table levels(4) = [100, 1600, 333, 750]
            table memory(4) = [0.5, 0.25, 0.125, 0.125]
            across(layer, i, j): 1 + layer / 4 + i / 2 - j / 4;
            between(layer, other): if(layer == other, 0.625, 0.125);
            seedTexture(4, any);
            """;
        int[] levels = [100, 1600, 333, 750];
        Lattice LevelsOf(Volume volume) => Lattice.Of(volume, at => volume.GetState(at, "tone") * levels[at.Y]);

        List<Lattice> past = [.. Enumerable.Repeat(LevelsOf(Runs.Run(Start, EngineKind.Simd)), 3)];
        for (int round = 0; round < 5; round++)
        {
            Lattice blurred = past[0].After(1, site => (int)Math.Floor(
                Runs.Box(new Int3(3, 1, 3)).Sum(k => site[k.X - 1, 0, k.Z - 1] * (1 + site.At.Y / 4.0 + k.X / 2.0 - k.Z / 4.0)) / 9));
            past.Insert(0, new Lattice(blurred.Size, at =>
            {
                int mixed = (int)Enumerable.Range(0, 4).Sum(other => blurred[at with { Y = other }] * (other == at.Y ? 0.625 : 0.125));
                return (int)(mixed % levels[at.Y] * 0.5 + past[0][at] * 0.25 + past[1][at] * 0.125 + past[2][at] * 0.125);
            }));
        }

        const string Rounds = "repeat 5 { evolveTextureBy(4, 1, levels, across, between, memory); }";
        Lattice result = LevelsOf(Runs.Run(Start + Rounds, EngineKind.Simd));
        Assert.True(Runs.Box(result.Size).Select(at => result[at]).Distinct().Count() > 100);
        Assert.All(Runs.Box(result.Size), at => Assert.Equal(past[0][at], result[at]));
    }

    [Fact]
    public void A_landscape_seeds_its_three_maps_and_takes_their_colours_without_changing_shape()
    {
        const string Land = """
            use std.textures
            use std.weathering
            grid 24, 21, 8 wrap z
            Rule: off posY < if(posX < 12, 16, 6) # -> on;
            """;
        Volume painted = Runs.Run(
            Land + "seedTextureFromLandscape(3); paintTexture(rgb(layerTone(0), layerTone(1), layerTone(2)));", EngineKind.Simd);
        Volume maps = Runs.Run(Land + "Rule: # -> colour(rgb(height, 3 * occlusion(3), 0.5 + 1.5 * curvature(3)));", EngineKind.Simd);
        Assert.Equal(maps.Cells(), painted.Cells());
        Assert.All(painted.Cells(), at =>
            Assert.InRange(Vector3.Distance(maps.GetColour(at with { Y = at.X < 12 ? 15 : 5 }), painted.GetColour(at)), 0, 0.006));
    }
}
