using CaLang.Runtime.Discovery;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests.Discovery;

public class GrowthTests
{
    private const string Space = """
        grid 41, 41, 41
        farX: abs(posX - 20);
        farY: abs(posY - 20);
        farZ: abs(posZ - 20);

        """;

    private const string Seed = "Rule: off farX() + farY() + farZ() == 0 # -> on;\n";

    [Theory]
    [InlineData("Rule: off farX() + farY() + farZ() <= 20 # -> on;", GrowthClass.Octahedron)]
    [InlineData("Rule: off farX() + farY() + farZ() <= 20 # -> on [0.4];", GrowthClass.Octahedron)]
    [InlineData("Rule: off length(farX(), farY(), farZ()) <= 20 # -> on;", GrowthClass.Sphere)]
    [InlineData("Rule: off length(farX(), farY(), farZ()) in 18..20 # -> on;", GrowthClass.Sphere)]
    [InlineData("Rule: off length(farX(), farY(), farZ()) <= 14 # -> on;", GrowthClass.Sphere)]
    [InlineData("Rule: off farY() <= 3 # -> on;", GrowthClass.Candidate)]
    [InlineData("Rule: off max(farX(), max(farY(), farZ())) <= 16 # -> on;", GrowthClass.Candidate)]
    [InlineData(Seed + "repeat 99 until edge { Rule: on # -> +y{on}; }", GrowthClass.Boring)]
    [InlineData(Seed + "repeat 99 { Rule: off farX() < 5 farY() < 5 farZ() < 5 # count(faces, on) > 0 -> on; }", GrowthClass.Stagnant)]
    [InlineData(Seed + "repeat 99 until stable { Rule: on farY() < 5 # -> +y{on}; } Rule: on # -> colour(red);", GrowthClass.Stagnant)]
    [InlineData(Seed + "repeat 9 { Rule: off step > 2 # count(moore, on) > 0 -> on; }", GrowthClass.Candidate)]
    [InlineData(Seed + "Rule: on # -> off;", GrowthClass.Stagnant)]
    [InlineData("repeat 200 { Rule: off farY() <= 3 posX * 4 == step # -> on; }", GrowthClass.SlowGrower)]
    public void ShapesAreToldByTheirOutlineAndNotTheirCellCount(string rules, GrowthClass expected) =>
        Assert.Equal(expected, Measure(Space + rules).Growth.Class);

    [Theory]
    [InlineData("abs(posX - 30) + abs(posY - 30) <= 28", GrowthClass.Octahedron)]
    [InlineData("length(posX - 30, posY - 30) <= 28", GrowthClass.Sphere)]
    [InlineData("posY < 9", GrowthClass.Candidate)]
    public void FlatShapesAreMeasuredInTheirPlane(string shape, GrowthClass expected) =>
        Assert.Equal(expected, Measure($"grid 61, 61, 1 Rule: off {shape} # -> on;").Growth.Class);

    [Fact]
    public void AnOctahedronGrowsOneCellARound()
    {
        Growth growth = Measure(Space + Seed + "repeat 99 until edge { Rule: off # count(faces, on) > 0 -> on; }").Growth;
        const int Radius = 20, Cells = (2 * Radius + 1) * (2 * Radius * Radius + 2 * Radius + 3) / 3;
        Assert.Equal((Cells, Radius, 1.0, Cells / (41.0 * 41 * 41)), (growth.Cells, growth.Rounds, growth.Span, growth.Fill));
    }

    [Fact]
    public void ADeadEndStopsAfterOneIdleRound()
    {
        (Growth growth, Volume volume) = Measure(
            Space + Seed + "repeat 100000 {"
            + "Rule: off farX() + farY() + farZ() <= 3 # count(faces, on) > 0 -> colourHSV(step / 9, 1, random()); }");
        Assert.Equal((3, 1u + 3 + 1), (growth.Rounds, volume.PassesRun));
    }

    [Theory]
    [InlineData("repeat 30 { Rule: on step == 20 # -> +x{on}; }")]
    [InlineData("repeat 90 { Rule: on # -> +x{on} [0.05]; }")]
    [InlineData("repeat 30 { Rule: on # -> state(floor(step / 20)); }")]
    [InlineData("repeat 30 { Rule: off # -y{off} +y{on} farY() < 3 -> on; } Rule: on # -> +x{on};")]
    [InlineData("repeat 3 { repeat 5 { Rule: off # +y{on} farY() < 3 -> on; } Rule: on # -> +x{on}; }")]
    public void AnIdleRoundIsNoDeadEndIfMoreCanFollow(string rules) =>
        Assert.Equal(Runs.Run(Space + Seed + rules, EngineKind.Simd).ComputeHash(), Measure(Space + Seed + rules).Volume.ComputeHash());

    private static (Growth Growth, Volume Volume) Measure(string rules)
    {
        var program = RuleProgram.Parse(rules);
        using var simulation = new Simulation(program, new Volume(program.Grid!.Value));
        return (Growth.Measure(simulation), simulation.Volume);
    }
}
