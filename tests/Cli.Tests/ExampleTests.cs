using System.Diagnostics;

namespace CaLang.Cli.Tests;

/// <summary>Every bundled example, written out by the tool and run small.</summary>
public sealed class ExampleTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.ca").Select(path => Path.GetFileNameWithoutExtension(path))];

    /// <summary>Compiling an example's shaders, or the tool for another processor, takes seconds, so only CI tries them all.</summary>
    public static TheoryData<string> NamesForSlowTests =>
        Environment.GetEnvironmentVariable("CI") == "true" ? Names : ["accretor", "borg", "cave", "icicles", "rule-30"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void It_changes_the_start_alike_on_either_engine(string name)
    {
        string[] command = WriteOut(name);
        Assert.EndsWith("all is well.", Tool.Run("check", folder.PathOf(name + ".ca")).Out.Trim());
        Outcome expected = Tool.Run([.. command, "--engine", "reference"]);
        Assert.True(expected.Json.GetProperty("cells").GetInt64() > 0);
        Assert.NotEqual(Tool.Run([.. command, "--steps", "0"]).Hash, expected.Hash);
        Assert.Equal(expected.Hash, Tool.Run([.. command, "--engine", "simd", "--threads", "2"]).Hash);
    }

    [Theory]
    [MemberData(nameof(NamesForSlowTests))]
    public void One_thread_with_narrow_vectors_agrees(string name)
    {
        string[] command = WriteOut(name);
        ProcessStartInfo narrow = Tool.StartInfoOnDotnet(folder.Root, [.. command, "--engine", "simd", "--threads", "1"]);
        narrow.Environment["DOTNET_EnableAVX2"] = "0";
        Assert.Equal(Tool.Run([.. command, "--engine", "simd", "--threads", "2"]).Hash, Tool.Run(narrow).Hash);
    }

    [SkippableTheory]
    [MemberData(nameof(NamesForSlowTests))]
    public void The_gpu_engine_agrees(string name)
    {
        GpuTests.Require();
        string[] command = WriteOut(name);
        Assert.Equal(Tool.Run([.. command, "--engine", "simd"]).Hash, Tool.Run([.. command, "--engine", "gpu"]).Hash);
    }

    [Fact]
    public void They_are_all_listed_and_a_changed_copy_is_never_replaced()
    {
        string listing = Tool.Run("examples").Out;
        Assert.All((IEnumerable<object[]>)Names, row => Assert.Contains($"{row[0]} ", listing));
        folder.Write("moss.ca", "// Mine.");
        Assert.Equal(
            (1, "// Mine."), (Tool.Run("examples", "moss", "-o", folder.Root).ExitCode, File.ReadAllText(folder.PathOf("moss.ca"))));
    }

    /// <summary>Returns the example's own rules and model, at a small size, with JSON for a result.</summary>
    private string[] WriteOut(string name)
    {
        Assert.Equal(0, Tool.Run("examples", name, "-o", folder.Root).ExitCode);
        string[] inputs = [.. File.ReadLines(folder.PathOf(name + ".ca")).ElementAt(1).Split(' ').Skip(3)
            .TakeWhile(word => word[0] != '-').Select(folder.PathOf)];
        bool hasGrid = RuleProgram.Load(folder.PathOf(name + ".ca")).Grid is not null;

        // The landscapes have many rules, so they run smaller, but still across more than one tile.
        string size = Directory.Exists(folder.PathOf("parts")) ? "size=18" : "size=24";
        return ["run", .. inputs, .. hasGrid ? (string[])["--set", size] : ["--resolution", "24"],
            "--json", "-o", folder.PathOf("result.cav")];
    }
}
