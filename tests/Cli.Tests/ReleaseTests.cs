using System.Security.Cryptography;
using System.Text.Json;

namespace CaLang.Cli.Tests;

/// <summary>What a seed produces is promised: the programs of a release still give what that release gave.</summary>
public sealed class ReleaseTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string, string> Pins
    {
        get
        {
            var pins = new TheoryData<string, string>();
            foreach (string line in File.ReadLines(Fixture("hashes.txt")).Where(line => line is [not '#', ..]))
                pins.Add(line.Split(' ', 2)[1], line.Split(' ', 2)[0]);
            return pins;
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Pins))]
    public void A_run_gives_its_pinned_hash(string command, string hash) =>
        Assert.Equal(hash, Run(command, "result.cav", "--json").Hash);

    [Fact]
    public void Every_example_and_model_of_the_release_is_pinned()
    {
        string[] commands = [.. Pins.Select(row => string.Join(' ', ((string)row[0]).Split(' ').Take(2)))];
        Assert.All(Directory.GetFiles(Fixture("examples"), "*.ca"), path =>
            Assert.Contains($"run examples/{Path.GetFileName(path)}", commands));
        Assert.All(Directory.GetFiles(Fixture("examples/models"), "*.obj"), path =>
            Assert.Contains($"convert examples/models/{Path.GetFileName(path)}", commands));
    }

    [Fact]
    public void Tiles_fall_where_they_did()
    {
        Outcome tiled = Run(
            "tile examples/tiles/valley.png --tiles examples/tiles/tiles.json --rules examples/tiles/coagulations.ca"
                + " --density 0.16 --seed 5",
            "tiles.csv");
        Assert.True(tiled.ExitCode == 0, tiled.Error);
        Assert.StartsWith("698d96bcbf7b89cb", Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(folder.PathOf("tiles.csv")))));
    }

    [Fact]
    public void Evolution_finds_the_rule_that_it_did()
    {
        JsonElement found = Run(
            "evolve examples/models/knot.obj examples/models/vase.obj --resolution 16 --generations 4 --seed 5", "found.ca", "--json").Json;
        Assert.Equal(("4,7,13,16/3-5,7-8,13,16/2/M", 2494), (found.GetProperty("rule").GetString(), found.GetProperty("wrong").GetInt32()));
    }

    private static string Fixture(string name) => Repository.PathOf($"tests/Cli.Tests/Release/{name}");

    private Outcome Run(string command, string output, params string[] more) => Tool.Run(
        [.. command.Split(' ').Select(word => File.Exists(Fixture(word)) ? Fixture(word) : word), "-o", folder.PathOf(output), .. more]);
}
