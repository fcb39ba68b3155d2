using System.CommandLine;
using CaLang.Cli.Arguments;
using CaLang.Geometry;
using CaLang.Geometry.Jobs;

namespace CaLang.Cli.Tests;

/// <summary>The commands that searches, found rules and the viewer print, against the tool's own parser and a real shell.</summary>
public sealed class RunCommandLineTests
{
    // --steps is printed as FILE.ca:N, and no printed command has extra outputs.
    private static readonly string[] NeverPrinted =
        ["--steps", "--maps", "--maps-for", "--mask", "--splatmap", "--top-view", "--occlusion-map", "--animate"];

    // These are not printed either, but the options that shape them are refused without them.
    private static readonly string[] Extras = ["--heightmap", "h.png", "--points", "a=a.csv"];

    [Theory]
    [InlineData("--resolution 64", "--cell-size")]
    [InlineData("--cell-size 0.025", "--resolution")]
    public void Every_option_that_is_read_is_printed_again(string size, string rival)
    {
        string[] words = $"""
            a.ca:3 b.ca rust moss:2 model.obj --set a=1 --set b=#ff0000 --input hole=Hole.obj --frame tangent --skin 2 --only-selected
            {size} --margin 0 --up z --fill shell --terrain-height 0.5 --select material:Iron --select box:0,0,0,1,1,1
            --seed -5 --engine reference --triangles all --texture-size 512 --surface cubes --keep --bake --unwrap always
            --occlusion --occlusion-reach 9 --map-size 1025x513 --map-smooth 1.5 --point-scale 0.8,1.3 --point-align 0
            --picture-size 300x200 --view -20.5,10 --eye -1.5,2,1e+20 --haze 30 --sky 0a1b2c --lamp 0.25
            --cut half --transparent -o Out.glb -o out.png
            """.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        (var job, var outputs, var paths) = (new JobArguments(), new OutputArguments(), Options.Paths("PATHS", ""));
        var command = new Command("run") { paths };
        job.AddTo(command);
        outputs.AddTo(command);
        ParseResult given = command.Parse([.. words, .. Extras]);

        Assert.Empty(given.Errors);
        Assert.Equal(
            NeverPrinted.Append(rival).Order(),
            command.Options.Where(option => given.GetResult(option) is null or { Implicit: true }).Select(option => option.Name).Order());
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, IsInteractive: false, CancellationToken.None);
        JobOptions options = outputs.Read(given, job.Read(given.GetRequiredValue(paths), given, terminal));
        Assert.Equal(["calang", "run", .. words], RunCommandLine.WordsOf(options));
    }

    [Fact]
    public void A_path_never_looks_like_an_option() => Assert.Equal(
        ["calang", "run", "./-a.ca", "./-b.obj", "-o", "./-c.glb"],
        RunCommandLine.WordsOf(new JobOptions { Rules = [new RuleFile("-a.ca")], ModelPath = "-b.obj", Outputs = ["-c.glb"] }));

    [SkippableFact]
    public void A_shell_gives_back_every_word()
    {
        string[] words = ["plain.ca", "", "two words", "it's", "$HOME", "`id`", "a\\b", "*", "~", "#x", "a;b", "line\nbreak", "é"];
        Assert.Equal(
            (0, string.Concat(words.Select(word => $"[{word}]"))),
            OutsideTool.Run("sh", "-c", $"printf '[%s]' {RunCommandLine.Join(words)}"));
    }

    [Fact]
    public void PowerShell_has_its_own_quoting() => Assert.Equal(
        @"C:\rules\a.ca 'it''s' '1,2' '$env:X'", RunCommandLine.Join([@"C:\rules\a.ca", "it's", "1,2", "$env:X"], forPowerShell: true));
}
