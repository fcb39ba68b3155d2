using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using CaLang.Geometry.Discovery;
using Microsoft.VisualBasic.FileIO;

namespace CaLang.Cli.Tests;

public sealed partial class SearchCommandTests : IDisposable
{
    private const string Rules = """
        param chance = 0.5
        param label = "a"
        grid 12, 12, 12
        Rule: off # -> on [chance];
        """;

    private readonly ScratchFolder scratch = new();

    private string Folder => scratch.PathOf("found");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void JsonCountsTheClassesAndAFolderAloneIsMergedAfresh()
    {
        JsonElement report = Tool.Run(
            "search", scratch.Write("r.ca", Rules), "--vary", "chance=0,1", "--seeds", "1..3", "-o", Folder, "--json").Json;
        Assert.Equal((6, 3), (report.GetProperty("new").GetInt32(), report.GetProperty("classes").GetProperty("stagnant").GetInt32()));
        Assert.True(report.GetProperty("seconds").GetProperty("total").GetDouble() > 0);

        File.Delete(scratch.PathOf("r.ca"));
        File.Delete(Path.Combine(Folder, "results.csv"));
        Assert.Contains("6 of 6 trials, 0 of them new", Tool.Run("search", Folder).Out);
        Assert.Equal(6, Table().Count);
    }

    [Theory]
    [InlineData("", 2, "Say what to try")]
    [InlineData("--vary chance=3..1", 2, "not a range")]
    [InlineData("--vary chance=1 --set chance=2", 2, "cannot also be set")]
    [InlineData("--seeds 1 --only-selected", 2, "needs a selection")]
    [InlineData("--seeds 0.5", 2, "whole numbers")]
    [InlineData("--seeds 1 --seed 2", 2, "not both")]
    [InlineData("--seeds 1 --shard 0/2", 2, "from 1/N to N/N")]
    [InlineData("--seeds 1..9999 --vary chance=1..9999", 2, "ten million")]
    [InlineData("--vary chanse=1", 1, "'chance'")]
    [InlineData("--vary seed=1..3", 1, "use --seeds")]
    public void MistakesAreFoundBeforeAnythingIsWritten(string options, int code, string cause)
    {
        Outcome outcome = Tool.Run(
            ["search", scratch.Write("r.ca", Rules), "-o", Folder, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(code, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
        Assert.False(Path.Exists(Folder));
    }

    [SkippableFact]
    public void NamesAndValuesStayText()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows allows no such file name.");
        string rules = scratch.Write("<b>it's $HOME; `id`.ca", Rules);
        string[] values = ["=1+1", "<script>&'$(id)", "\"a,b\"", "-2"];
        Assert.Equal(0, Tool.Run("search", rules, "--vary", "label=" + string.Join(',', values), "-o", Folder).ExitCode);

        List<Dictionary<string, string>> rows = Table();
        Assert.Equal(["'=1+1", .. values[1..]], rows.Select(row => row["label"]));
        string page = File.ReadAllText(Path.Combine(Folder, "index.html"));
        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain("<b>it", page);
        Assert.Equal(
            rows.Select(row => row["command"]), CodeElement().Matches(page).Select(code => WebUtility.HtmlDecode(code.Groups[1].Value)));
        foreach ((Dictionary<string, string> row, string value) in rows.Zip(values))
            Assert.Equal(["run", rules, "--set", "label=" + value, "-o", $"trial-{row["trial"]}.png"], WordsOf(row["command"]));
    }

    [SkippableFact]
    public void EachCommandReproducesItsTrial()
    {
        string rules = scratch.Write("r.ca", "param chance = 0.5 param lift = 1 Rule: selected posY >= lift # -> +y{on} [chance];");
        string model = scratch.Write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
        Outcome search = Tool.Run(
            "search", rules + ":2", model, "--vary", "chance=0.3,0.8", "--seeds", "-1..0", "--set", "lift=2", "--resolution", "14",
            "--up", "z", "--frame", "tangent", "--select", "box:0,0,0,0.5,1,1", "-o", Folder);
        Assert.True(search.ExitCode == 0, search.Error);
        List<Dictionary<string, string>> rows = Table();
        Assert.InRange(rows.DistinctBy(row => row["cells"]).Count(), 3, 4);
        foreach (Dictionary<string, string> row in rows)
        {
            JsonElement run = Tool.Run([.. WordsOf(row["command"])[..^1], scratch.PathOf("again.csv"), "--json"]).Json;
            Assert.Equal(row["cells"], run.GetProperty("cells").GetRawText());
        }
    }

    [Fact]
    public void AKilledSearchResumesWithNothingLostOrRepeated()
    {
        string[] command = ["search", scratch.Write("r.ca", Rules), "--seeds", "1..60", "-o", Folder, "--json"];
        using (Process process = Process.Start(Tool.StartInfo(scratch.Root, command))!)
        {
            SpinWait.SpinUntil(() => process.HasExited || File.Exists(Path.Combine(Folder, "thumbnails", "6.png")));
            process.Kill();
            process.WaitForExit();
        }

        int kept = SearchResults.Read(Folder).Trials.Count;
        Assert.NotEqual(0, kept);
        Assert.Equal(60 - kept, Tool.Run(command).Json.GetProperty("new").GetInt32());
        Assert.Equal(60, File.ReadAllLines(Path.Combine(Folder, "trials", "1-of-1.log")).Length);
        Assert.Equal(Enumerable.Range(1, 60), SearchResults.Read(Folder).Trials.Select(trial => (int)trial.Seed));
    }

    [Fact]
    public void TheEnvironmentPicksTheShard()
    {
        ProcessStartInfo start = Tool.StartInfo(scratch.Root, "search", scratch.Write("r.ca", Rules), "--seeds", "1..7", "-o", Folder);
        (start.Environment["OMPI_COMM_WORLD_RANK"], start.Environment["OMPI_COMM_WORLD_SIZE"]) = ("1", "3");
        Assert.Contains("2 of 7 trials", Tool.Run(start).Out);
        Assert.Equal(["2", "5"], Table().Select(row => row["seed"]));
    }

    [GeneratedRegex("<code>(.*?)</code>")]
    private static partial Regex CodeElement();

    /// <summary>The arguments that a shell makes of a command.</summary>
    private static string[] WordsOf(string command) =>
        OutsideTool.Run("sh", "-c", "calang() { printf '%s\\n' \"$@\"; }; " + command).Output.Split('\n')[..^1];

    private List<Dictionary<string, string>> Table()
    {
        using var parser = new TextFieldParser(Path.Combine(Folder, "results.csv")) { Delimiters = [","] };
        string[] headings = parser.ReadFields()!;
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } fields)
            rows.Add(headings.Zip(fields).ToDictionary());
        return rows;
    }
}
