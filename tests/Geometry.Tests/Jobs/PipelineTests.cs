using System.Collections.Concurrent;
using CaLang.Geometry.Export;
using CaLang.Geometry.Maps;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Tests.Jobs;

public sealed class PipelineTests : IDisposable
{
    private const string Grow = "state top Rule: # +y{off} -> +y{state(top, 1)};";

    private readonly ScratchFolder folder = new();
    private readonly ConcurrentQueue<string> warnings = [];
    private readonly Reads reads = new();
    private readonly Pipeline pipeline;
    private readonly JobOptions job;

    public PipelineTests()
    {
        pipeline = new Pipeline(new WorkContext { Warning = warnings.Enqueue, Progress = reads });
        job = new JobOptions { Rules = Rules(Grow), ModelPath = Box("cube.obj", 8), Load = new LoadOptions { Resolution = 8 } };
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_job_is_saved_and_reported()
    {
        string[] paths = [folder.PathOf("out.stl"), folder.PathOf("top.png")];
        JobReport report = pipeline.Run(job with { Outputs = [paths[0]], Extras = [ExtraOutput.Splatmap("top", paths[1])] });
        Assert.Equal((512 + 64, 64), (report.Volume.CountCells(), report.Volume.CountCells("top")));
        Assert.Equal((new Int3(8, 8, 8), EngineKind.Simd), (report.Size, report.Engine));
        Assert.Equal(paths, report.Outputs);
        Assert.Equal(84 + 50 * report.Triangles, new FileInfo(paths[0]).Length);
        Assert.Equal(Enum.GetValues<JobPhase>(), report.Times.Where(time => time.Value > TimeSpan.Zero).Select(time => time.Key).Order());
    }

    [Fact]
    public void Many_models_at_once_each_give_what_a_job_of_their_own_does()
    {
        JobOptions[] jobs = [.. Enumerable.Range(1, 8).Select(width => job with
        {
            Rules = Rules("Rule: # +y{off} -> +y{on} [0.5];"),
            ModelPath = Box($"box{width}.obj", width),
            Run = new RunOptions { Seed = width },
        })];
        Assert.Equal(
            jobs.Select(each => new Job(RuleProgram.Load(each.Rules[0].Path), Model.Read(each.ModelPath!)) { Load = each.Load }
                .Run(each.Run).ComputeHash()),
            jobs.AsParallel().AsOrdered().Select(each => pipeline.Run(each).Volume.ComputeHash()));
    }

    [Fact]
    public void A_file_is_read_once_until_it_changes()
    {
        Box("hole.obj", 2);
        JobOptions cut = job with { Rules = Rules("input a = \"hole.obj\" input b = \"hole.obj\" Rule: # a{on} b{on} -> off;") };
        (long, int) Outcome(JobOptions options) => (pipeline.Run(options).Volume.CountCells(), reads.Count);

        Assert.Equal((6 * 64, 2), Outcome(cut));
        Assert.Equal((6 * 64, 2), Outcome(cut));
        Assert.Equal((2 * 64, 3), Outcome(cut with { ModelPath = Box("narrow.obj", 4) }));
        Box("hole.obj", 5.0001);
        Assert.Equal((3 * 64, 5), Outcome(cut));
        Assert.Equal((64, 5), Outcome(cut with { Rules = Rules("Rule: posY > 0 # -> off;") }));
    }

    [Fact]
    public void Every_job_hears_the_warnings_of_its_rules_and_its_model()
    {
        string model = folder.Write("bare.obj", "mtllib gone.mtl\n" + File.ReadAllText(job.ModelPath!));
        JobOptions careless = job with { Rules = Rules("state spare"), ModelPath = model };
        pipeline.Run(careless);
        string[] first = [.. warnings];
        Assert.Contains("CA0901", first[0]);
        Assert.Contains("gone.mtl", first[1]);
        pipeline.Run(careless);
        Assert.Equal([.. first, .. first], warnings);
    }

    [Theory]
    [InlineData(false, Grow, "out.glb")]
    [InlineData(true, Grow, "out.cav")]
    [InlineData(true, Grow, "points.csv")]
    [InlineData(true, "Rule: normalY > 0.5 # -> colour(red);", "out.glb")]
    public void Frames_are_made_only_if_the_rules_or_an_output_need_them(bool areMade, string rules, string output)
    {
        JobOptions options = job with { Rules = Rules(rules), Load = job.Load with { Frames = !areMade } };
        Volume volume = pipeline.Run(output == "points.csv"
            ? options with { Extras = [ExtraOutput.Points("top", folder.PathOf(output))] }
            : options with { Outputs = [folder.PathOf(output)] }).Volume;
        Assert.Equal(areMade, volume.Frames.UsedTiles().Count > 0);
    }

    [Fact]
    public void The_same_options_record_the_same_animation_again()
    {
        string path = folder.PathOf("growth.png");
        var small = new Animation(new ExportOptions { Picture = new RenderOptions { Width = 16, Height = 16 } });
        JobOptions animated = job with { Extras = [ExtraOutput.Animated(small, path)] };
        pipeline.Run(animated);
        byte[] first = File.ReadAllBytes(path);
        pipeline.Run(animated);
        Assert.Equal(first, File.ReadAllBytes(path));
    }

    [Theory]
    [InlineData("CA0201", "Rule: mos # -> off;", "out.stl")]
    [InlineData("never overwritten", Grow, "cube.obj")]
    [InlineData("never overwritten", "input hole = \"hole.stl\" Rule: # hole{on} -> off;", "hole.stl")]
    [InlineData("the extension picks the format", Grow, "out.xyz")]
    [InlineData("does not exist", Grow, "nowhere/out.stl")]
    public void A_mistake_is_found_before_the_model_is_read(string message, string rules, string output)
    {
        JobOptions wrong = job with { Rules = Rules(rules), Outputs = [folder.PathOf(output)] };
        Assert.Contains(message, Assert.Throws<InputException>(() => pipeline.Run(wrong)).Message);
        Assert.Equal(0, reads.Count);
    }

    private RuleFile[] Rules(string text) => [new RuleFile(folder.Write("rules.ca", text))];

    /// <summary>A box that is 8 high and deep.</summary>
    private string Box(string name, double width) => folder.Write(
        name,
        string.Concat(Enumerable.Range(0, 8)
            .Select(at => FormattableString.Invariant($"v {at % 2 * width} {at / 2 % 2 * 8} {at / 4 * 8}\n")))
            + "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n");

    /// <summary>Counts the models that are read.</summary>
    private sealed class Reads : IProgress<WorkProgress>
    {
        private int count;

        public int Count => count;

        public void Report(WorkProgress value) => Interlocked.Add(ref count, value == new WorkProgress("Reading", 0) ? 1 : 0);
    }
}
