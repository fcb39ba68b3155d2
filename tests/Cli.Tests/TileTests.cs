using CaLang.Cli.Commands;

namespace CaLang.Cli.Tests;

/// <summary><c>calang tile</c>, on the set that <c>calang examples tiles</c> writes.</summary>
public sealed class TileTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Outcome written;

    public TileTests() => written = Tool.Run("examples", "tiles", "-o", folder.Root);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_set_is_listed_and_its_command_works_as_printed()
    {
        Assert.Matches(@"(?m)^tiles +A tile set", Tool.Run("examples").Out);
        string[] command = written.Out.Trim().Split('\n')[^1].Trim().Split(' ')[1..];
        Outcome outcome = Tool.Run(Tool.StartInfo(folder.Root, [.. command, "--picture-size", "60x40"]));
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Equal(["tiles.glb", "tiles.png"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
        Assert.DoesNotContain(Example.All(), example => example.Name != "tiles" && example.Files.Contains("tiles/life.ca"));
    }

    [Fact]
    public void The_resolution_is_the_longer_side_of_the_terrain()
    {
        string Placement(string name, string half)
        {
            folder.Write($"{name}.ca", $"Rule: any # -> off; Rule: off posX < {half} # -> on;");
            Assert.Equal(0, Tile($"--size 6 --rules @{name}.ca -o @{name}.csv").ExitCode);
            return File.ReadAllText(folder.PathOf($"{name}.csv"));
        }

        Assert.Equal(Placement("fixed", "3"), Placement("scaled", "resolution / 2"));
    }

    [Fact]
    public void An_edited_placement_is_laid()
    {
        Assert.EndsWith("6 × 6 tiles.", Tile("--size 6 --rules @tiles/life.ca:2 --set generations=1 -o @first.csv").Out.Trim());
        string[] lines = File.ReadAllLines(folder.PathOf("first.csv"));
        lines[1] = string.Join(',', lines[1].Split(',').Select((field, index) => index == 2 ? "town-nesw" : field));
        File.WriteAllLines(folder.PathOf("first.csv"), lines);
        Outcome outcome = Tile("--placement @first.csv -o @second.csv");
        Assert.Contains("'town-nesw' on line 2", outcome.Error);
        Assert.Equal(lines, File.ReadAllLines(folder.PathOf("second.csv")));
    }

    [Theory]
    [InlineData("-o @tiles/valley.png", 2, "an input is never overwritten")]
    [InlineData("-o @tiles/sheet.png", 2, "an input is never overwritten")]
    [InlineData("--placement @mine.csv -o @mine.csv", 2, "an input is never overwritten")]
    [InlineData("--population @mine.csv -o @mine.csv", 2, "an input is never overwritten")]
    [InlineData("--pins @mine.csv -o @mine.csv", 2, "an input is never overwritten")]
    [InlineData("--placement @mine.csv --pins @mine.csv", 2, "cannot go with --pins")]
    [InlineData("--pins @mine.csv", 1, "mine.csv(2): ")]
    [InlineData("-o @a.vox", 2, "must be one of .glb")]
    [InlineData("--placement @mine.csv --seed 1", 2, "cannot go with --seed")]
    [InlineData("--population @mine.csv --density 0.2", 2, "cannot go with a population")]
    [InlineData("--population ", 2, "A path is empty.")]
    [InlineData("--steps 3", 2, "--steps needs rules")]
    [InlineData("--rules @mine.csv", 2, "ends in .ca")]
    [InlineData("--size 4096", 2, "up to 2048")]
    [InlineData("--method best", 2, "state, bands, height or wang")]
    [InlineData("--view 0,100", 2, "above the horizon")]
    [InlineData("--rules @broken.ca", 1, "broken.ca(1,")]
    [InlineData("--placement @mine.csv", 1, "mine.csv(2): ")]
    [InlineData("-o @none/a.csv", 1, "does not exist")]
    public void A_mistake_is_named_and_changes_no_file(string words, int exitCode, string cause)
    {
        folder.Write("mine.csv", "column,row,tile\n0,0,moon\n");
        folder.Write("broken.ca", "life(");
        var before = Files();
        Outcome outcome = Tile($"-o @out.glb {words}");
        Assert.Contains(cause, outcome.Error);
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Equal(before, Files());

        Dictionary<string, byte[]> Files() =>
            Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).ToDictionary(path => path, File.ReadAllBytes);
    }

    /// <summary>@ stands for the folder.</summary>
    private Outcome Tile(string words) =>
        Tool.Run([.. $"tile @tiles/valley.png --tiles @tiles/tiles.json {words}".Split(' ')
            .Select(word => word.StartsWith('@') ? folder.PathOf(word[1..]) : word)]);
}
