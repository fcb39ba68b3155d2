using System.Text.Json;

namespace CaLang.Cli.Tests;

/// <summary><c>calang effects</c>, and effects' names on the command line. How they look is tested elsewhere.</summary>
public sealed class EffectsCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string cube;

    public EffectsCommandTests() => cube = folder.Write("cube.obj", RunTests.Cube);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Effects_and_their_params_are_listed()
    {
        Assert.Matches(@"(?m)^growth\n  moss +\w", Tool.Run("effects").Out);
        Assert.Matches(@"(?m)^  amount +[\d.]+ +0\.\.1 +\w", Tool.Run("effects", "moss").Out);
        JsonElement moss = Tool.Run("effects", "moss", "--json").Json.GetProperty("effects").EnumerateArray().Single();
        Assert.Equal(
            ["name", "type", "default", "minimum", "maximum", "help"],
            moss.GetProperty("params")[0].EnumerateObject().Select(field => field.Name));
    }

    [Fact]
    public void An_effect_that_is_written_out_gives_the_same_cells_and_is_never_overwritten()
    {
        string copy = folder.PathOf("moss.ca");
        Assert.Equal(0, Tool.Run("effects", "moss", "-o", folder.Root).ExitCode);
        Assert.Equal(Run("moss", "--set", "moss.amount=0.9").Hash, Run(copy, "--set", "moss.amount=0.9").Hash);
        Assert.NotEqual(Run("moss", "--set", "moss.amount=0").Hash, Run(copy, "--set", "moss.amount=0.9").Hash);
        File.AppendAllText(copy, "// Mine.");
        Assert.Contains("already here and differs", Tool.Run("effects", "moss", "-o", folder.Root).Error);
    }

    [Theory]
    [InlineData("mos", 2, "No effect or file is called 'mos'. Did you mean 'moss'?")]
    [InlineData("moss --set moss.amount=2", 1, "'moss.amount' runs from 0 to 1, but this is 2.")]
    [InlineData("moss --set moss.amuont=1", 1, "Did you mean 'moss.amount'?")]
    [InlineData("moss --set rust.amount=1", 1, "The run does not have the effect 'rust'.")]
    [InlineData("moss --set moss.tint=grene", 1, "'moss.tint' is a colour, which 'grene' is not. Did you mean 'green'?")]
    [InlineData("moss --set amount=0 --set amount=0.0", 0, "The last wins: 0.0.")]
    [InlineData("moss --cell-size 0.1", 2, "Give one of them.")]
    public void A_mistake_is_explained(string arguments, int exitCode, string message)
    {
        Outcome outcome = Run(arguments.Split(' '));
        Assert.Contains(message, outcome.Error);
        Assert.Equal(exitCode, outcome.ExitCode);
    }

    private Outcome Run(params string[] arguments) =>
        Tool.Run(["run", .. arguments, cube, "--resolution", "16", "--json", "-o", folder.PathOf("out.cav")]);
}
