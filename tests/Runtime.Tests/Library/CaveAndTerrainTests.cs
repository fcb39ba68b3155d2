using static CaLang.Runtime.Tests.Library.Pseudocode;

namespace CaLang.Runtime.Tests.Library;

public class CaveAndTerrainTests
{
    private static readonly Int3 Size = new(19, 22, 13);
    private static readonly Lattice Noise = Lattice.Noise(Size, _ => 0.5);
    private static readonly Lattice Slab = Lattice.Noise(Size, at => at.Y < 7 ? 0.55 : 0);
    private static readonly Lattice Empty = new(Size, _ => 0);

    private static readonly Dictionary<string, (Lattice Start, Func<Site, int> Rule)> Stages = new()
    {
        ["cave(1, 0.5)"] = (Noise, Cave(1, 0.5f)),
        ["cave(1, 0.4)"] = (Noise, Cave(1, 0.4f)),
        ["cave(2, 0.6)"] = (Noise, Cave(2, 0.6f)),
        ["cave(3, 0.5)"] = (Noise, Cave(3, 0.5f)),
        ["fadingCave(2, 0.5, 2)"] = (Noise, Cave(2, 0.5f)),
        ["cull(1, 10)"] = (Noise, Cull(1, 10)),
        ["cull(2, 52)"] = (Noise, Cull(2, 52)),
        ["elevate(1, 3)"] = (Slab, Elevation(1, 3)),
        ["elevate(2, 9)"] = (Slab, Elevation(2, 9)),
        ["displace(1, 0.77)"] = (Slab, Displacement(1, 0.77f)),
        ["displace(3, 0.6)"] = (Slab, Displacement(3, 0.6f)),
        ["displaceSteeply(1, 0.278)"] = (Slab, Variation(1, 0.278f)),
        ["displaceSteeply(3, 0.265)"] = (Slab, Variation(3, 0.265f)),
        ["carrySediment(1, 1)"] = (Slab, Sediment(1, 1)),
        ["carrySediment(2, -2)"] = (Slab, Sediment(2, -2)),
        ["colonise(2, 0.38, 0.46)"] = (Slab, Colonisation(2, 0.38f, 0.46f)),
        ["coloniseOrganically(3, 0.2, 0.13)"] = (Slab, OrganicColonisation(3, 0.2f, 0.13f)),
    };

    public static TheoryData<string> Calls => [.. Stages.Keys];

    [Theory]
    [MemberData(nameof(Calls))]
    public void A_stage_is_the_papers_rule(string call)
    {
        (Lattice start, Func<Site, int> rule) = Stages[call];
        start.Becomes(start.After(4, rule), $"use std.caves use std.terrain repeat 4 {{ {call}; }}");
    }

    [Fact]
    public void A_fading_cave_counts_down_where_too_few_cells_are_whole()
    {
        const int Whole = 4;
        Lattice expected = Noise.After(1, site => Whole * site.Cell)
            .After(6, site => site.Within(1, Whole) / Cube(1) < 0.52f ? Math.Max(0, site.Cell - 1) : Whole);
        Noise.Becomes(expected, "use std.caves repeat 6 { fadingCave(1, 0.52, 5); }", (volume, at) => volume.GetState(at, "state"));
    }

    [Fact]
    public void The_cave_interior_is_the_papers_recipe() =>
        Empty.Becomes(Sown(8, "0.62").After(20, Displacement(3, 0.6f)).After(1, Cull(1, 26)), "use std.caves caveInterior(8, 0.62);");

    [Fact]
    public void A_stalagmite_field_is_colonisation_whose_limit_drops() => Slab.Becomes(
        Slab.After(4, Colonisation(2, 0.4f, 0.57f)).After(4, Colonisation(2, 0.4f, 0.55f)),
        "use std.caves stalagmiteField(2, 0.4, 0.57, 4);");

    [Fact]
    public void The_mountain_range_is_the_papers_recipe() => Empty.Becomes(
        Sown(6, "0.52").After(40, Displacement(3, 0.6f)).After(30, Displacement(2, 0.65f))
            .After(4, Sediment(1, 0)).After(30, Sediment(1, 1)).After(1, site => 1 - site.Cell),
        "use std.terrain use std.volumes mountainRange(6, 0.52); invert();");

    [Fact]
    public void Cellular_noise_is_the_height_of_displaced_hills_and_raises_the_same_columns()
    {
        var empty = new Lattice(new Int3(19, 40, 13), _ => 0);
        Lattice hills = Lattice.Of($"{empty.Grid} Rule: off posY in 2..11 # -> on [0.58];").After(50, Displacement(1, 0.77f));
        int Rise(Int3 at) => Enumerable.Range(0, 17).LastOrDefault(rise => hills[new Int3(at.X, 11 + rise, at.Z)] == 1);
        Assert.True(Runs.Box(empty.Size).Select(Rise).Distinct().Count() > 3);
        empty.Becomes(
            new Lattice(empty.Size, at => at.Y <= Rise(at) ? 1 : 0),
            "use std.terrain state h cellularNoise(h, 1, 0.77, 0.58, 16); raiseColumns(1 + 16 * h);");
    }

    [Fact]
    public void Fractal_noise_blends_four_turned_octaves()
    {
        static double Source(double u, double v) => 0.7 * (u - Math.Floor(u)) + 0.3 * (v - Math.Floor(v));
        (double u, double v) = (0.3, 0.55);
        double expected = new[] { Source(u, v), Source(2 * v, -2 * u) / 2, Source(-4 * u, -4 * v) / 4, Source(-8 * v, 8 * u) / 8 }
            .Aggregate((a, b) => a * (1 - b) + b * (1 - a));
        const string Rules = """
            use std.terrain
            grid 1, 1, 1
            ramp(u, v): rgb(0.7 * u + 0.3 * v, 0, 0);
            Rule: off # -> state(fractalNoise(ramp, 0.3, 0.55, 0.5));
            """;
        Assert.Equal(expected, Runs.Run(Rules, EngineKind.Simd).GetState(default, "state"), 1e-5);
    }

    // The first pass of a run draws the same cells, whichever rule it is.
    private static Lattice Sown(int thickness, string density) =>
        Lattice.Of($"{Empty.Grid} Rule: off posY < {thickness} # -> on [{density}];");
}
