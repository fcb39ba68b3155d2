using CaLang.Geometry;
using CaLang.Geometry.Formats.Images;

namespace CaLang.Cli.Tests;

/// <summary>A project in <c>in</c>, and files beside it in <c>in2</c>, whose name starts alike.</summary>
public sealed class ConfineTests : IDisposable
{
    private const string Triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\nusemtl a\nf 1/1/1 2/1/1 3/1/1\n";
    private const string Refused = "so --confine refuses it.";

    private readonly ScratchFolder folder = new();

    public ConfineTests()
    {
        foreach (string place in new[] { "in", "in2" })
        {
            folder.Write($"{place}/{place}.png", PngWriter.Encode(new RgbaImage(1, 1, [255, 255, 255, 255])));
            folder.Write($"{place}/{place}.mtl", "newmtl a\nKd 1 0 0\n");
            folder.Write($"{place}/{place}.obj", "mtllib " + place + ".mtl\n" + Triangle);
            folder.Write($"{place}/{place}.ca", "Rule: # -> colour(red);\n");
            folder.Write($"{place}/{place}.csv", "1,2\n");
            folder.Write($"{place}/{place}.json", $$"""{"tiles": [{"image": "{{place}}.png"}]}""");
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("convert in2/in2.obj -o o.csv")]
    [InlineData("convert in/in.obj --resolution 2 --select mask:in2/in2.png -o o.csv")]
    [InlineData("run in2/in2.ca in/in.obj -o o.csv")]
    [InlineData("search in/in.ca in2/in2.obj --seeds 1 -o found")]
    [InlineData("search in2/in2.ca in/in.obj --seeds 1 -o found")]
    [InlineData("view in/in.ca in2/in2.obj")]
    [InlineData("evolve in/in.obj in2/in2.obj -o in/found.ca")]
    [InlineData("tile in/in.png --tiles in2/in2.json -o o.csv")]
    [InlineData("tile in2/in2.png --tiles in/in.json -o o.csv")]
    [InlineData("tile in/in.png --tiles in/in.json --pins in2/in2.csv -o o.csv")]
    [InlineData("tile in/in.png --tiles in/in.json --placement in2/in2.csv -o o.csv")]
    [InlineData("check in2/in2.ca")]
    [InlineData("fmt --check in2/in2.ca")]
    [InlineData("emit --target ir in2/in2.ca")]
    public void A_command_refuses_a_file_that_it_is_given(string command) => AssertRefused(command);

    [Theory]
    [InlineData("use \"../in2/in2.ca\"", "in2.ca")]
    [InlineData("table t(2) = \"../in2/in2.csv\"", "in2.csv")]
    [InlineData("image h = \"../in2/in2.png\" Rule: # -> colour(h(0, 0));", "in2.png")]
    [InlineData("input m = \"../in2/in2.obj\" Rule: m{on} # -> off;", "in2.obj")]
    public void What_rules_name_outside_their_folder_is_a_warning_or_refused(string rules, string file)
    {
        folder.Write("in/a.ca", rules);
        string outsider = RealPath.Of(folder.PathOf($"in2/{file}"));
        foreach (string command in new[] { "check in/a.ca", "run in/a.ca in/in.obj --resolution 2 -o o.csv" })
        {
            Assert.Contains($"a.ca: from outside its own folder, this reads {outsider}", Run(command).Error);
            AssertRefused(command);
        }
    }

    [Fact]
    public void A_file_that_the_user_gives_needs_no_warning()
    {
        folder.Write("in/a.ca", "table t(2) = \"gone.csv\" Rule: t(0) > 0 # -> colour(red);");
        Outcome outcome = Run("run in/a.ca in2/in2.ca moss in2/in2.obj --input t=in2/in2.csv --resolution 2 -o o.csv");

        Assert.Equal(0, outcome.ExitCode);
        Assert.DoesNotContain("outside", outcome.Error);
    }

    [Fact]
    public void What_a_model_names_outside_its_folder_is_one_warning_or_refused()
    {
        string library = folder.Write("in2/far.mtl", "newmtl a\nmap_Kd in2.png\n"), texture = folder.PathOf("in2/in2.png");
        folder.Write("in/a.obj", "mtllib ../in2/far.mtl\n" + Triangle);
        const string Command = "convert in/a.obj --resolution 2 -o o.csv";

        Assert.EndsWith($"this reads {RealPath.Of(library)}, {RealPath.Of(texture)}", Run(Command).Error.Trim());
        AssertRefused(Command);
        Assert.Equal(0, Run($"{Command} --confine in/..").ExitCode);
    }

    [Theory]
    [InlineData("a.json", """{"tiles": [{"image": "../in2/in2.png"}]}""", "tile in/in.png --tiles in/a.json", "in2.png")]
    [InlineData("a.x3d", """<X3D><Scene><Inline url='"../in2/in2.x3d"'/></Scene></X3D>""", "convert in/a.x3d --resolution 2", "in2.x3d")]
    public void So_is_what_a_tile_set_names_or_Assimp_would_open(string name, string text, string command, string file)
    {
        folder.Write($"in/{name}", text);
        folder.Write("in2/in2.x3d", "<X3D><Scene><Shape><Box/></Shape></Scene></X3D>");

        Assert.Contains($"this reads {RealPath.Of(folder.PathOf($"in2/{file}"))}", Run($"{command} -o o.csv").Error);
        AssertRefused($"{command} -o o.csv");
    }

    [Fact]
    public void A_copy_inside_is_taken_before_the_file_that_is_named()
    {
        folder.Write("in/in.mtl", $"newmtl a\nmap_Kd {folder.Write("in2/in.png", "no picture")}\n");

        Assert.Equal("", Run("convert in/in.obj --resolution 2 -o o.csv --confine in/").Error);
    }

    [SkippableTheory]
    [InlineData("../in2/in2.png")]
    [InlineData("door/in2.png")]
    [InlineData("door/../in2/in2.png")]
    public void A_link_is_judged_by_where_it_leads(string target)
    {
        Skip.If(OperatingSystem.IsWindows());
        Directory.CreateSymbolicLink(folder.PathOf("in/door"), "../in2");
        Directory.CreateSymbolicLink(folder.PathOf("alias"), "in");
        File.CreateSymbolicLink(folder.PathOf("in/link.png"), target);

        Assert.Equal(0, Run("convert in/in.png --resolution 2 -o o.csv --confine alias/").ExitCode);
        folder.Write("in/in.mtl", "newmtl a\nmap_Kd link.png\n");
        AssertRefused("convert in/in.obj -o o.csv");
    }

    [Fact]
    public void The_folder_must_be_there()
    {
        Outcome outcome = Run("check in/in.ca --confine gone/");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("--confine takes a folder", outcome.Error);
    }

    private void AssertRefused(string command)
    {
        Outcome outcome = Run($"{command} --confine in/");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains(Refused, outcome.Out + outcome.Error);
    }

    /// <summary>Paths start from the scratch folder.</summary>
    private Outcome Run(string command) => Tool.Run([.. command.Split(' ').Select(word =>
        word.IndexOfAny([':', '=']) + 1 is var start && (word.Contains('/') || word is "o.csv" or "found")
            ? word[..start] + folder.PathOf(word[start..])
            : word)]);
}
