using System.Text.Json;

namespace CaLang.Cli.Tests;

/// <summary>What rules are told of a model's size, for each kind of model, and how deep a skin goes.</summary>
public sealed class ScaleTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string cube;

    public ScaleTests() => cube = folder.Write("cube.obj", RunTests.Cube);

    public void Dispose() => folder.Dispose();

    // The cube is two metres wide.
    [Theory]
    [InlineData("", "cube.obj --resolution 12", 12, 6, 12)]
    [InlineData("", "cube.obj --cell-size 0.25", 8, 4, 8)]
    [InlineData("", "saved.cav", 10, 5, 10)]
    [InlineData("", "saved.vox", 10, 1, 10)]
    [InlineData("", "saved.vox --cell-size 0.05", 10, 20, 40)]
    [InlineData("", "land.png --resolution 16", 16, 2, 16)]
    [InlineData("", "land.png --cell-size 0.5", 16, 2, 4)]
    [InlineData("grid 30, 20, 20", "cube.obj --resolution 12", 30, 6, 30)]
    [InlineData("grid 30, 20, 20", "--cell-size 0.5", 30, 2, 4)]
    [InlineData("input other = \"cube.obj\" Rule: other{off} # -> off;", "cube.obj --cell-size 0.25", 8, 4, 8)]
    public void The_constants_are_those_of_the_cells(string declared, string arguments, int resolution, int metre, int yardstick)
    {
        string[] made = ["-o", folder.PathOf("saved.cav"), "-o", folder.PathOf("saved.vox"), "--heightmap", folder.PathOf("land.png")];
        Assert.Equal(0, Tool.Run(["convert", cube, "--resolution", "10", "--map-size", "8x8", .. made]).ExitCode);
        string rules = $"{declared} state fits Rule: any resolution == {resolution} abs(metre - {metre}) < 0.001 "
            + $"abs(yardstick - {yardstick}) < 0.001 posX == 0 posY == 0 posZ == 0 # -> state(fits, 1);";
        string[] words = [.. arguments.Split(' ').Select(word => char.IsLetter(word[0]) ? folder.PathOf(word) : word)];
        Assert.Equal(1, CountOf("fits", Run(rules, words)));
    }

    [Fact]
    public void A_limit_is_held_against_the_real_resolution()
    {
        const string Rules = "Rule: count(box(0, 0..0.5 * resolution, 0), on) > 1 # -> off;";
        Assert.Equal(0, Tool.Run("check", folder.Write("rules.ca", Rules)).ExitCode);
        Assert.Equal(0, Run(Rules, cube, "--resolution", "8").ExitCode);
        Assert.Contains("but this is 50 at this resolution.", Run(Rules, cube, "--resolution", "100").Error);
    }

    [Theory]
    [InlineData("", "repeat 5 as")]
    [InlineData("grid 30, 1, 1", "repeat 3 as")]
    public void Emit_takes_a_resolution_unless_there_is_a_grid(string grid, string expected) => Assert.Contains(
        expected, Tool.Run("emit", folder.Write("rules.ca", grid + " repeat resolution / 10 {}"), "--target=ir", "--resolution=50").Out);

    // Of a cube of 20 cells, 12³ lie more than 4 deep and 4³ more than 8.
    [Theory]
    [InlineData("skin 2 skin 4", 8000 - 1728, 0)]
    [InlineData("skin 2 stage s { skin 0.4 * resolution } s();", 8000 - 64, 216 - 64)]
    [InlineData("stage s { skin 8 } s();", 8000, 216 - 64)]
    [InlineData("skin 4 stage s { skin 8 } where false { s(); }", 8000 - 1728, 0)]
    public void The_deepest_skin_wins_but_a_stage_makes_none(string skins, int written, int knownDeep)
    {
        Outcome outcome = Run($"{skins} state a, b Rule: # -> state(a, 1) state(b, if(depth in 7..8, 1, 0));", cube, "--resolution", "20");
        Assert.Equal((written, knownDeep), (CountOf("a", outcome), CountOf("b", outcome)));
    }

    [Fact]
    public void Rules_know_when_they_are_confined()
    {
        const string Rules = "state a where posY > 3 { Rule: onlySelected # -> state(a, 1); }";
        string[] selecting = [cube, "--resolution", "8", "--select", "box:0,0,0,1,2,2"];
        Assert.Equal((0, 128), (CountOf("a", Run(Rules, selecting)), CountOf("a", Run(Rules, [.. selecting, "--only-selected"]))));
    }

    private static int CountOf(string state, Outcome outcome) =>
        outcome.Json.GetProperty("states").TryGetProperty(state, out JsonElement count) ? count.GetInt32() : 0;

    private Outcome Run(string rules, params string[] arguments) =>
        Tool.Run(["run", folder.Write("rules.ca", rules), .. arguments, "--json", "-o", folder.PathOf("out.cav")]);
}
