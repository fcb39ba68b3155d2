using System.IO.Compression;
using System.Text.Json;

namespace CaLang.Cli.Tests.Viewer;

/// <summary>What the viewer does when files and settings change.</summary>
public sealed class WorkbenchTests : IDisposable
{
    private const string Grow = "param layers = 1\nstate top\nrepeat layers { Rule: # +y{off} -> +y{state(top, 1)}; }";

    private readonly ScratchFolder folder = new();
    private readonly string cube;
    private readonly string rules;

    public WorkbenchTests() => (cube, rules) = (folder.Write("cube.obj", RunTests.Cube), folder.Write("grow.ca", Grow));

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void Only_a_new_resolution_or_model_voxelises_again()
    {
        using Viewing view = Open();
        (long, int) Outcome() => (view.CountCells(), view.Run.GetProperty("voxelised").GetInt32());

        Assert.Equal((512 + 64, 1), Outcome());
        view.After(() => Save("grow.ca", Grow.Replace("= 1", "= 2")));
        Assert.Equal((512 + 128, 1), Outcome());
        Assert.Equal([512, 512 + 64], [view.CountCells(step: 0), view.CountCells(step: 1)]);
        view.Edit(new { seed = "3", param = "layers", value = "3" });
        Assert.Equal((512 + 192, 1), Outcome());
        view.Edit(new { resolution = "4" });
        Assert.Equal((64 + 48, 2), Outcome());
        view.After(() => Save("cube.obj", RunTests.Cube.Replace("v 2", "v 1")));
        Assert.Equal((32 + 24, 3), Outcome());
    }

    [SkippableFact]
    public void A_cell_size_holds_until_a_resolution_is_typed_and_the_rules_follow_either()
    {
        Save("grow.ca", "stage grow(n = 1 in 0..3) { for i in 1..n * 100 / resolution { Rule: # -> off [0]; } } grow();");
        using var view = new Viewing(rules, cube, "--cell-size", "0.1");
        (int, int) Outcome() => (view.Status.GetProperty("resolution").GetInt32(), view.Run.GetProperty("stepRules").GetArrayLength());

        Assert.Equal((20, 5), Outcome());
        Assert.Matches("\"name\":\"grow.n\".*\"low\":0,\"high\":3", view.Status.GetProperty("controls").ToString());
        view.Edit(new { param = "grow.n", value = "2" });
        Assert.Equal((20, 10), Outcome());
        Assert.Contains("--set grow.n=2 --cell-size 0.1", view.Ask("command", new { format = ".csv" }).GetString());
        view.Edit(new { resolution = "10" });
        Assert.Equal((10, 20), Outcome());
        Assert.DoesNotContain("--cell-size", view.Ask("command", new { format = ".csv" }).GetString());
    }

    [SkippableFact]
    public void An_error_leaves_the_last_good_result_until_any_file_mends_it()
    {
        using Viewing view = Open();
        int good = view.RunId;
        view.After(() => Save("grow.ca", "use \"more.ca\" Rule: gone() # -> off;"));
        Assert.Contains("more.ca", view.Errors);
        Assert.Equal((good, 512 + 64), (view.RunId, view.CountCells()));
        view.After(() => Save("more.ca", "gone: posY > 1;"));
        Assert.Equal(("", 128), (view.Errors, view.CountCells()));
    }

    [SkippableFact]
    public void A_save_stops_a_run_that_would_not_end()
    {
        using Viewing view = Open();
        Save("grow.ca", "grid 256, 256, 256 repeat 100000 { Rule: any # -> state(random()); }");
        JsonElement busy = view.Ask("status", new { seen = view.Status.GetProperty("version").GetInt32() }).GetProperty("busy");
        Assert.Equal(JsonValueKind.Object, busy.ValueKind);
        view.After(() => Save("grow.ca", "Rule: posY > 0 # -> off;"));
        Assert.Equal(64, view.CountCells());
    }

    [SkippableFact]
    public void A_setting_holds_until_the_rules_change_that_param()
    {
        using Viewing view = Open("--set", "layers=3");
        view.After(() => Save("grow.ca", Grow + " // Nothing new."));
        Assert.Equal(512 + 192, view.CountCells());
        view.After(() => Save("grow.ca", Grow.Replace("= 1", "= 2")));
        Assert.Equal(512 + 128, view.CountCells());
        view.Edit(new { param = "layers", value = "red" });
        Assert.Contains("'layers' is a number", view.Errors);
        view.After(() => Save("grow.ca", "Rule: posY > 0 # -> off;"));
        Assert.Equal(("", 64), (view.Errors, view.CountCells()));
    }

    [SkippableFact]
    public void Every_kind_of_param_has_a_control_whose_value_can_be_set_again()
    {
        folder.Write("grow.ca", """
            state kind: {soil, moss}
            param amount = 0.25 // How much.
            param twice = 2 * amount
            param wet = true
            param tint = rgb(1, 0, 0.2)
            param ink = "#4a7f2c"
            param cover = moss
            param way = -z
            param part = "hull"
            param near = moore(2)
            """);
        using Viewing view = Open();
        List<string> Controls(params string[] fields) => [.. view.Status.GetProperty("controls").EnumerateArray()
            .Select(control => string.Join(' ', fields.Select(control.GetProperty)).Trim())];

        string[] expected =
        [
            "number 0.25 How much.", "number 0.5", "switch true", "colour #ff0033", "colour #4a7f2c",
            "choice moss", "choice -z", "text hull", "text moore(2)",
        ];
        Assert.Equal(expected, Controls("kind", "value", "note"));
        foreach ((string param, string value) in Controls("name").Zip(Controls("value")))
            view.Edit(new { param, value });
        Assert.Equal("", view.Errors);
        Assert.Equal(expected, Controls("kind", "value", "note"));
    }

    [SkippableTheory]
    [InlineData("y")]
    [InlineData("z")]
    public void An_export_is_what_the_viewer_shows_and_what_its_command_writes(string up)
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs sh.");
        string odd = folder.Write("it's $odd.ca", "param tint = red\nRule: # -> colour(tint) [0.5]; Rule: # +y{off} -> +y{on} [0.7];");
        using var view = new Viewing(odd + ":2", cube, "--resolution=8", "--up", up, "--frame", "tangent", "--only-selected");
        JsonElement cell = view.Ask("cell", new { step = 0, origin = new[] { 3.5, 99, 3.5 }, direction = new[] { 0, -1, 0 } });
        Assert.Equal("""{"x":1,"y":7,"z":1}""", cell.GetProperty("position").ToString());

        // The dab must land on the cell that was picked, and the rules may then change little else.
        double[] point = [.. cell.GetProperty("point").EnumerateObject().Select(part => part.Value.GetDouble())];
        var dab = new { x = point[0], y = point[1], z = point[2], radius = 0.4 };
        view.Edit(new { seed = "-5", param = "tint", value = "#00ff00", dabs = new[] { dab } });
        JsonElement painted = view.Ask("cell", new { step = 0, cell = cell.GetProperty("cell") });
        Assert.Contains("""{"name":"selected","value":1}""", painted.ToString());
        Assert.InRange(view.CountCells(), 513, 517);

        string command = view.Ask("command", new { format = ".csv" }).GetString()!;
        string script = $"calang() {{ \"${{DOTNET_HOST_PATH:-dotnet}}\" \"$tool\" \"$@\"; }}; tool=$1; cd \"$2\"; {command}";
        Assert.Equal(0, OutsideTool.Run("sh", "-c", script, "sh", typeof(App).Assembly.Location, folder.Root).ExitCode);
        string written = folder.PathOf("cube-it's $odd.csv");
        Assert.Equal(File.ReadAllBytes(written), view.Export(".csv"));
        Assert.Equal(view.CountCells(), File.ReadLines(written).Count() - 1);
    }

    [SkippableFact]
    public void An_obj_comes_zipped_with_its_companions_and_nothing_is_written_beside_the_rules()
    {
        using Viewing view = Open();
        using var zip = new ZipArchive(new MemoryStream(view.Export(".obj")));
        Assert.Equal([".mtl", ".obj", ".png"], zip.Entries.Select(entry => Path.GetExtension(entry.Name)).Distinct().Order());
        Assert.Equal([cube, rules], Directory.GetFiles(folder.Root).Order());
    }

    private Viewing Open(params string[] options) => new([rules, cube, "--resolution", "8", "--margin", "4", .. options]);

    // As many editors do it.
    private void Save(string name, string text) => File.Move(folder.Write("draft.tmp", text), folder.PathOf(name), overwrite: true);
}
