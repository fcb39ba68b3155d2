using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace CaLang.Cli.Tests;

public sealed class RunTests : IDisposable
{
    internal const string Cube = """
        v 0 0 0
        v 2 0 0
        v 2 2 0
        v 0 2 0
        v 0 0 2
        v 2 0 2
        v 2 2 2
        v 0 2 2
        f 1 4 3 2
        f 5 6 7 8
        f 1 2 6 5
        f 4 8 7 3
        f 1 5 8 4
        f 2 3 7 6
        """;

    private readonly ScratchFolder folder = new();
    private readonly string cube;
    private readonly string grow;

    public RunTests()
    {
        cube = folder.Write("cube.obj", Cube);
        grow = folder.Write("grow.ca", "param chance = 1 state top Rule: # +y{off} -> +y{state(top, 1)} [chance];");
    }

    private IEnumerable<string?> Files => Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0 0 2", "0,0,1,0.5,0,2,0,0")]
    [InlineData("0 0 0", "0,0,0")]
    public void A_table_of_cells_has_glow_if_the_model_emits(string light, string ending)
    {
        folder.Write("lamp.mtl", $"newmtl lamp\nKd 0 0 0\nPr 0.5\nKe {light}\n");
        string model = folder.Write("lamp.obj", "mtllib lamp.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");

        Tool.Run("convert", model, "--resolution", "2", "-o", folder.PathOf("lamp.csv"));

        Assert.Equal("0,0,0," + ending, File.ReadAllLines(folder.PathOf("lamp.csv"))[1]);
    }

    [Fact]
    public void Json_is_all_that_is_printed_and_has_the_promised_fields()
    {
        JsonElement json = Run(grow + ":2", cube, "-o", folder.PathOf("out.stl")).Json;
        Assert.Equal(
            ["engine", "size", "cells", "states", "hash", "triangles", "seconds"], json.EnumerateObject().Select(field => field.Name));
        Assert.Equal(
            ["compile", "read", "voxelize", "rules", "mesh", "write", "total"],
            json.GetProperty("seconds").EnumerateObject().Select(field => field.Name));
        Assert.Equal(
            "\"simd\" [8,8,8] 640 {\"top\":128}",
            string.Join(' ', json.EnumerateObject().Take(4).Select(field => field.Value.GetRawText())));
        Assert.Equal(84 + 50 * json.GetProperty("triangles").GetInt32(), new FileInfo(folder.PathOf("out.stl")).Length);
    }

    [Theory]
    [InlineData("out_surface_metal-rough.png")]
    [InlineData("out_surface_mask.png", "--maps-for", "unity")]
    [InlineData("out_unnamed_orm.png", "--maps-for", "godot", "--keep")]
    public void Maps_are_written_loose_for_an_engine(string packed, params string[] options)
    {
        string gild = folder.Write("gild.ca", "Rule: posX > 3 # -> colour(yellow) metallic(1);"), maps = folder.PathOf("new/maps");
        Assert.Equal(512, CellsOf(Run([gild, cube, "-o", folder.PathOf("out.gltf"), "--maps", maps, .. options])));
        Assert.Contains(packed, Directory.GetFiles(maps).Select(Path.GetFileName));
        Assert.Superset(new HashSet<string?> { "out.gltf", "out.bin", "out-colour.png", "out-metal-rough.png" }, Files.ToHashSet());
    }

    [Theory]
    [InlineData(512 + 64)]
    [InlineData(512 + 128, "--steps", "2")]
    [InlineData(512, "--set", "chance=0")]
    [InlineData(512 + 64, "--steps", "5", "--margin", "1")]
    [InlineData(512 + 32, "--select", "box:0,0,0,1,3,2", "--only-selected")]
    public void Options_reach_the_run(int cells, params string[] options) => Assert.Equal(cells, CellsOf(Run([grow, cube, .. options])));

    [Fact]
    public void An_input_and_an_image_can_be_read_and_replaced()
    {
        string rules = folder.Write(
            "cut.ca",
            "input hole = \"missing.obj\" image paint = \"paint.png\" Rule: # hole{on} -> off; Rule: # -> colour(paint(0.5, 0.5));");
        Assert.Equal(0, Tool.Run(
            "run", folder.Write("red.ca", "grid 2, 1, 2 Rule: off # -> colour(red);"),
            "-o", folder.PathOf("red.csv"), "--top-view", folder.PathOf("paint.png")).ExitCode);
        string half = folder.Write("half.obj", Cube.Replace("v 2", "v 1"));
        Outcome outcome = Run(rules, cube, "--input", $"hole={half}");
        Assert.Equal(256, CellsOf(outcome));
        Assert.Equal(outcome.Hash, Run(folder.Write("same.ca", "Rule: posX < 4 # -> off; Rule: # -> colour(red);"), cube).Hash);
    }

    [Theory]
    [InlineData("cav")]
    [InlineData("csv")]
    public void A_deterministic_run_split_across_a_file_equals_the_run_in_one_go(string extension)
    {
        string saved = folder.PathOf($"half.{extension}");
        Assert.Equal(Run(grow, cube, "-o", saved).Hash, Tool.Run("convert", saved, "-o", folder.PathOf("again.cav"), "--json").Hash);
        Assert.Equal(Run(grow + ":2", cube).Hash, Run(grow, saved).Hash);
    }

    [Fact]
    public void A_random_tangent_run_goes_on_from_a_cav_file()
    {
        string[] rules = [grow, "--set", "chance=0.3", "--frame", "tangent"];
        Run([.. rules, cube, "-o", folder.PathOf("half.cav")]);
        Assert.Equal(Run([.. rules, cube, "--steps", "2"]).Hash, Run([.. rules, folder.PathOf("half.cav")]).Hash);
    }

    [Theory]
    [InlineData(2, "There is no command 'rnu'. Did you mean 'run'?", "rnu")]
    [InlineData(2, "There is no option '--resolutoin'. Did you mean '--resolution'?", "run", "grow.ca", "cube.obj", "--resolutoin", "8")]
    [InlineData(2, "limit of 4096, not '5000'", "run", "grow.ca", "cube.obj", "--resolution", "5000")]
    [InlineData(2, "world or tangent, not 'local'", "run", "grow.ca", "cube.obj", "--frame", "local")]
    [InlineData(2, "--set takes NAME=VALUE", "run", "grow.ca", "cube.obj", "--set", "chance")]
    [InlineData(2, "a number of steps", "run", "grow.ca:many", "cube.obj")]
    [InlineData(2, "at least one effect, or rule file", "run", "cube.obj")]
    [InlineData(2, "nothing to run on", "run", "grow.ca")]
    [InlineData(2, "needs a selection", "run", "grow.ca", "cube.obj", "--only-selected")]
    [InlineData(2, "the extension picks the format", "run", "grow.ca", "cube.obj", "-o", "out.xyz")]
    [InlineData(2, "never overwritten", "convert", "cube.obj", "-o", "cube.obj")]
    [InlineData(2, "-o FILE", "convert", "cube.obj")]
    [InlineData(2, "--keep cannot go with --bake", "run", "grow.ca", "cube.obj", "--keep", "--bake")]
    [InlineData(2, "--unwrap needs --keep", "run", "grow.ca", "cube.obj", "--unwrap", "always")]
    [InlineData(2, "--maps-for needs --maps", "run", "grow.ca", "cube.obj", "--maps-for", "unity")]
    [InlineData(2, "--maps needs a folder", "run", "grow.ca", "cube.obj", "--maps", "cube.obj")]
    [InlineData(1, "missing.ca: there is no such file", "run", "missing.ca", "cube.obj")]
    [InlineData(1, "missing.obj: there is no such file", "run", "grow.ca", "missing.obj")]
    [InlineData(1, "CA0208", "run", "grow.ca", "cube.obj", "--set", "chanse=1")]
    [InlineData(1, "nowhere", "run", "grow.ca", "cube.obj", "-o", "fine.stl", "-o", "nowhere/out.stl")]
    [InlineData(1, "no state called 'tpo'", "run", "grow.ca", "cube.obj", "--splatmap", "tpo=map.png")]
    [InlineData(1, "no state called 'tpo'", "run", "grow.ca", "cube.obj", "--splatmap", "rest,top,tpo:1=map.png")]
    [InlineData(1, "has 4 channels", "run", "grow.ca", "cube.obj", "--splatmap", "top,top,top,top,top=map.png")]
    [InlineData(1, "only one channel can take the rest", "run", "grow.ca", "cube.obj", "--splatmap", "rest,rest=map.png")]
    [InlineData(1, "followed by a number", "run", "grow.ca", "cube.obj", "--splatmap", "top:oak=map.png")]
    [InlineData(2, "--map-size needs --heightmap", "run", "grow.ca", "cube.obj", "--map-size", "1025")]
    [InlineData(2, "a side is from 2", "run", "grow.ca", "cube.obj", "--heightmap", "h.raw", "--map-size", "1")]
    [InlineData(2, "from 0 to 256 cells", "run", "grow.ca", "cube.obj", "--heightmap", "h.raw", "--map-smooth", "-1")]
    [InlineData(2, "the smaller first", "run", "grow.ca", "cube.obj", "--points", "top=a.csv", "--point-scale", "2,1")]
    [InlineData(2, "from 0 to 1", "run", "grow.ca", "cube.obj", "--points", "top=a.csv", "--point-align", "2")]
    [InlineData(2, "--occlusion-reach needs --occlusion", "run", "grow.ca", "cube.obj", "--occlusion-reach", "5")]
    [InlineData(2, "--haze needs --eye", "run", "grow.ca", "cube.obj", "--haze", "5")]
    [InlineData(2, "distances above 0", "run", "grow.ca", "cube.obj", "--eye", "1,2,3", "--lamp", "0")]
    [InlineData(2, "six hexadecimal digits", "run", "grow.ca", "cube.obj", "--eye", "1,2,3", "--sky", "blue")]
    public void A_mistake_names_its_cause_and_writes_nothing(int code, string message, params string[] arguments)
    {
        Outcome outcome = Tool.Run([.. arguments.Select(word => word.Contains('.') && !word.Contains('=') ? folder.PathOf(word) : word)]);
        Assert.Contains(message, outcome.Error);
        Assert.Equal((code, ""), (outcome.ExitCode, outcome.Out));
        Assert.Equal(["cube.obj", "grow.ca"], Files);
    }

    [Fact]
    public void An_input_is_not_overwritten_through_a_link_or_as_a_companion()
    {
        folder.Write("out.mtl", "newmtl plain");
        string model = folder.Write("model.obj", "mtllib out.mtl\nusemtl plain\n" + Cube);
        Assert.Contains("never overwritten", Tool.Run("convert", model, "-o", folder.PathOf("out.obj")).Error);
        Directory.CreateSymbolicLink(folder.PathOf("alias"), folder.Root);
        Assert.Contains("never overwritten", Tool.Run("convert", cube, "-o", folder.PathOf("alias/cube.obj")).Error);
    }

    [Fact]
    public void With_no_output_a_glb_is_written_in_the_current_folder()
    {
        Assert.StartsWith(
            "Wrote cube-grow.glb: 576 cells", Tool.Run(Tool.StartInfo(folder.Root, "run", "grow.ca", "cube.obj", "--resolution", "8")).Out);
        Assert.Equal(["cube-grow.glb", "cube.obj", "grow.ca"], Files);
    }

    [SkippableFact]
    public void A_signal_stops_the_run_and_leaves_nothing()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs kill.");
        folder.Write("grow.ca", "state unused grid 64, 64, 64 repeat 2000000000 { Rule: any # -> state(random()); }");
        using Process process = Process.Start(Tool.StartInfo(folder.Root, "run", "grow.ca"))!;

        // The warning shows that it has started. A test may inherit an ignored SIGINT, and SIGTERM takes the same path.
        Assert.Contains("CA0901", process.StandardError.ReadLine());
        OutsideTool.Run("sh", "-c", $"kill -TERM {process.Id.ToString(CultureInfo.InvariantCulture)}");
        process.WaitForExit();
        Assert.Equal(130, process.ExitCode);
        Assert.Equal(["cube.obj", "grow.ca"], Files);
    }

    [Fact]
    public void Check_takes_folders_and_fails_only_on_errors()
    {
        folder.Write("more/spare.ca", "state spare");
        Assert.Equal(
            (0, "Checked 2 files: 1 warning."),
            Tool.Run("check", folder.Root) is var fine ? (fine.ExitCode, fine.Out.Trim().Split('\n')[^1]) : default);

        string bad = folder.Write("more/bad.ca", "\nRule: mos # -> on;");
        Outcome outcome = Tool.Run("check", bad, "--format", "json");
        JsonElement found = Assert.Single(JsonDocument.Parse(outcome.Out).RootElement.GetProperty("diagnostics").EnumerateArray());
        Assert.Equal(
            (1, $"{bad} 2 7 2 10 error CA0201"),
            (outcome.ExitCode, string.Join(' ', found.EnumerateObject().Take(7).Select(field => field.Value))));
    }

    [Fact]
    public void Emit_prints_the_ir() => Assert.Equal("""
        state top: 1-bit
        repeat 1 as step0
          pass 0, from grow.ca line 1
            when and(on, not(on@(0, 1, 0)))
              write@(0, 1, 0) on = 1; colour = (colour.r, colour.g, colour.b); state.top = 1

        """, Tool.Run("emit", grow, "--target", "ir").Out);

    private static long CellsOf(Outcome outcome) => outcome.Json.GetProperty("cells").GetInt64();

    private Outcome Run(params string[] arguments) =>
        Tool.Run(["run", .. arguments, "--resolution", "8", "--json", "-o", folder.PathOf("result.csv")]);
}
