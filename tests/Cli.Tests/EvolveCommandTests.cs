using System.Text.Json;

namespace CaLang.Cli.Tests;

public sealed class EvolveCommandTests : IDisposable
{
    private const string Cells = "x,y,z\n0,0,0\n1,0,0\n1,1,0\n1,1,1\n0,2,1\n";
    private const string Faces = "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
    private const string Mesh = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n" + Faces;

    private readonly ScratchFolder scratch = new();

    private string Found => scratch.PathOf("found.ca");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("start.csv", Cells, "grid 12, 9, 10 wrap", "--grid 12,9,10 --wrap", "", "goal.csv")]
    [InlineData("start.csv", Cells, "", "", "--margin 1", "goal.cav")]
    [InlineData("start.obj", Mesh, "", "", "--resolution 8 --up z", "goal.csv")]
    [InlineData("start.obj", Mesh, "grid 14, 14, 14", "--grid 14,14,14", "--resolution 8", "goal.cav")]
    [InlineData("start.rle", "x = 3, y = 3\nbob$2bo$3o!", "", "", "--margin 5", "goal.csv")]
    public void TheWrittenRuleTurnsTheStartIntoTheGoal(string name, string text, string grid, string space, string loading, string goalName)
    {
        (string start, string goal) = (scratch.Write(name, text), scratch.PathOf(goalName));
        string secret = scratch.Write("secret.ca", grid + " repeat 2 { life(\"2-4/1,3/2/M\"); }");
        string expected = Tool.Run(["run", secret, start, "-o", goal, "--json", .. Words(loading)]).Hash;

        JsonElement report = Tool.Run(["evolve", start, goal, "-o", Found, "--steps", "3", "--json", .. Words($"{space} {loading}")]).Json;
        Assert.Equal((1.0, 0), (report.GetProperty("likeness").GetDouble(), report.GetProperty("wrong").GetInt32()));
        Assert.True(report.GetProperty("seconds").GetProperty("generation").GetDouble() > 0);
        string[] lines = File.ReadAllLines(Found);
        Assert.Contains("likeness 100%", lines[0]);
        Assert.EndsWith(loading, lines[1]);
        Assert.Equal(expected, Tool.Run(["run", Found, start, "-o", scratch.PathOf("again.csv"), "--json", .. Words(loading)]).Hash);
    }

    // One cell in the middle of a flat 8 × 8 block is all that differs, and no count of neighbours tells it from the others.
    [Fact]
    public void TheResultIsNeverWorseThanTheStart()
    {
        string[] rows = [.. Enumerable.Range(0, 64).Select(cell => $"{cell % 8},{cell / 8},0")];
        string start = scratch.Write("start.csv", string.Join('\n', rows));
        string goal = scratch.Write("goal.csv", string.Join('\n', rows.Where(row => row != "3,3,0")));

        Outcome outcome = Tool.Run(["evolve", start, goal, "-o", Found, .. Words("--grid 9,9,1 --population 4 --generations 1 --json")]);

        // All 63 on cells of the goal are right, and 17 of its 18 off cells.
        Assert.All([outcome.Json, outcome.Json.GetProperty("start")], found =>
        {
            Assert.Equal((1 + 17.0 / 18) / 2, found.GetProperty("likeness").GetDouble(), precision: 12);
            Assert.Equal(1, found.GetProperty("wrong").GetInt32());
        });
        Assert.Equal(0, outcome.Json.GetProperty("steps").GetInt32());
        Assert.Contains("warning: No rule was found that is more like the goal", outcome.Error);
        Assert.Equal(64, Tool.Run("run", Found, start, "-o", scratch.PathOf("again.csv"), "--json").Json.GetProperty("cells").GetInt32());
    }

    // The start is part of the way through a run, so some of its cells are dying already.
    [Theory]
    [InlineData("4")]
    [InlineData("2..5")]
    public void ARuleWithSeveralStatesIsWrittenForTheInterpreter(string states)
    {
        (string start, string goal) = (scratch.PathOf("start.cav"), scratch.PathOf("goal.cav"));
        string secret = scratch.Write("secret.ca", "grid 14, 14, 14 wrap life(\"2-4/1,3/4/M\");");
        Assert.Equal(0, Tool.Run("run", secret + ":2", scratch.Write("seed.csv", Cells), "-o", start).ExitCode);
        string expected = Tool.Run("run", secret + ":3", start, "-o", goal, "--json").Hash;

        string[] options = Words($"--grid 14,14,14 --wrap --steps 3 --states {states} --json");
        JsonElement report = Tool.Run(["evolve", start, goal, "-o", Found, .. options]).Json;
        Assert.Equal((4, 0), (report.GetProperty("states").GetInt32(), report.GetProperty("wrong").GetInt32()));
        Assert.Equal(expected, Tool.Run("run", Found, start, "--engine", "reference", "-o", scratch.PathOf("again.csv"), "--json").Hash);
    }

    [Fact]
    public void ASeedGivesTheTwoStateRuleThatItAlwaysHas()
    {
        (string start, string goal) = (scratch.Write("start.csv", Cells), scratch.Write("goal.csv", Cells + "4,3,3\n2,4,1\n"));
        string[] options = Words("--grid 8,8,8 --generations 25 --steps 4 --seed 7 --json");
        Assert.Equal("3,6-8/1,3,9/2/M", Tool.Run(["evolve", start, goal, "-o", Found, .. options]).Json.GetProperty("rule").GetString());
    }

    [Fact]
    public void CtrlCKeepsTheBestSoFar()
    {
        using var stop = new CancellationTokenSource();
        using var error = new CancellingWriter(stop);
        (string start, string goal) = (scratch.Write("start.csv", Cells), scratch.Write("goal.csv", Cells + "19,19,19\n"));
        string[] arguments = ["evolve", start, goal, "--grid", "20,20,20", "-o", Found];
        Assert.Equal(130, App.Run(arguments, new Terminal(TextWriter.Null, error, IsInteractive: false, stop.Token)));

        string progress = error.ToString().Split(Environment.NewLine)[0];
        Assert.StartsWith("Generation 1: likeness", progress);
        Assert.Contains(progress["Generation 1: ".Length..], File.ReadAllText(Found));
        Assert.Equal(0, Tool.Run("check", Found).ExitCode);
    }

    [Theory]
    [InlineData("csv", Cells, Cells + "40,0,0\n")]
    [InlineData("obj", Mesh, "v 0 0 0\nv 3 0 0\nv 0 1 0\nv 0 0 1\n" + Faces)]
    public void AGoalThatSticksOutIsAWarning(string format, string start, string goal)
    {
        string Warnings(string margin) => Tool.Run(
            "evolve", scratch.Write("a." + format, start), scratch.Write("b." + format, goal), "--resolution", "8", "--margin", margin,
            "--generations", "1", "--steps", "1", "-o", Found).Error;
        Assert.Contains("part of the goal lies outside", Warnings("2"));
        Assert.DoesNotContain("outside", Warnings("40"));
    }

    [SkippableFact]
    public void AFileNameCannotBecomeRules()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows allows no such file name.");
        string start = scratch.Write("a\nnonsense\r.csv", Cells);
        Assert.Equal(0, Tool.Run("evolve", start, start, "--margin", "1", "-o", Found).ExitCode);
        Assert.Equal(0, Tool.Run("check", Found).ExitCode);
    }

    [Theory]
    [InlineData("--wrap", 2, "needs a grid")]
    [InlineData("--grid 9,9", 2, "three sides")]
    [InlineData("--grid 2,2,2", 1, "outside the grid")]
    [InlineData("--steps 0", 2, "--steps takes")]
    [InlineData("--states 1", 2, "from 2 to 256")]
    [InlineData("--states 6..3", 2, "a range such as 2..6")]
    [InlineData("third.csv", 2, "two models")]
    public void MistakesAreExplained(string options, int code, string cause)
    {
        string start = scratch.Write("start.csv", Cells);
        Outcome outcome = Tool.Run(["evolve", start, start, "-o", Found, .. Words(options)]);
        Assert.Equal((code, false), (outcome.ExitCode, File.Exists(Found)));
        Assert.Contains(cause, outcome.Error);
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Presses Ctrl+C at the first line of progress.</summary>
    private sealed class CancellingWriter(CancellationTokenSource stop) : StringWriter
    {
        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            stop.Cancel();
        }
    }
}
