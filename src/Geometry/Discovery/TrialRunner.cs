using System.Collections.Concurrent;
using CaLang.Diagnostics;
using CaLang.Geometry.Images;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;
using CaLang.Runtime.Voxels;
using CaLang.Text;

namespace CaLang.Geometry.Discovery;

/// <summary>Compiles, runs and draws the trials of a search, any number at once.</summary>
internal sealed class TrialRunner
{
    private readonly SearchOptions search;
    private readonly Model? model;
    private readonly WorkContext context;
    private readonly Dictionary<string, DateTime> dataFiles;

    // Each rule file is read once, so its author can go on editing while a search runs.
    private readonly ConcurrentDictionary<string, string> texts = [];
    private readonly Lock gate = new();
    private ((Int3?, int?, bool) Needs, Volume Volume)? start;

    /// <summary>Prepares the first trial, which finds most mistakes.</summary>
    public TrialRunner(SearchOptions search, WorkContext context)
    {
        (this.search, this.context) = (search, context);
        Compilation first = Compile(trial: 1);
        if (first.Program is null && search.Vary.Any(each => each.Param == "seed"))
            context.Warn("--vary takes params. To vary the seed of the random draws, use --seeds.");
        RuleProgram program = first.ProgramOrThrow();
        foreach (Diagnostic warning in first.Diagnostics)
            context.Warn(warning.ToString());
        model = search.ModelPath is null ? null : Model.Read(search.ModelPath, context);
        Job job = JobFor(program, context);
        StartOf(job, program);
        SourceFiles = [.. job.SourceFiles];
        dataFiles = program.SourceFiles.Distinct().Where(path => !texts.ContainsKey(Path.GetFullPath(path)))
            .ToDictionary(path => path, File.GetLastWriteTimeUtc);
    }

    public IReadOnlyList<string> SourceFiles { get; }

    public Compilation Compile(int trial)
    {
        var settings = new Dictionary<string, string>(search.Compile.Settings);
        foreach (((string param, _), string value) in search.Vary.Zip(search.SettingsOf(trial).Values))
            settings[param] = value;
        return new Compilation(search.Rules, search.Compile with { Settings = settings, UnsavedText = TextOf });
    }

    /// <summary>The trial's measures, and its picture if it has one.</summary>
    public (Trial Trial, byte[] Png) Run(int number, RuleProgram program, int threads)
    {
        WorkContext quiet = context with { Threads = threads, Progress = null };
        (string[] values, long seed) = search.SettingsOf(number);
        Job job = JobFor(program, quiet);
        if (dataFiles.FirstOrDefault(file => File.GetLastWriteTimeUtc(file.Key) != file.Value).Key is { } changed)
            throw InputException.InFile(changed, null, "it changed during the search. Put it back as it was, and resume.");

        using Simulation simulation = job.Start(search.Run with { Seed = seed }, StartOf(job, program).Clone());
        var trial = new Trial(number, values, seed, Growth.Measure(simulation, out Outline outline));
        byte[] png = trial.Thumbnail is null ? [] : PngWriter.Encode(Thumbnail.Draw(simulation.Volume, outline, quiet));
        return (trial with { ThumbnailBytes = png.Length }, png);
    }

    // A file that is missing is left to the compiler, which knows where it was asked for.
    private string? TextOf(string path) => texts.TryGetValue(path, out string? text) ? text
        : File.Exists(path) ? texts.GetOrAdd(path, TextFile.Read(path, Limits.SourceBytes)) : null;

    private Job JobFor(RuleProgram program, WorkContext jobContext) =>
        new(program, model, jobContext) { Load = search.Load with { Frames = program.Ir.ReadsFrames }, Selections = search.Selections };

    /// <summary>The model is voxelised again only when a param changes what the rules need of it.</summary>
    private Volume StartOf(Job job, RuleProgram program)
    {
        (Int3?, int?, bool) needs = (program.Grid, program.Ir.Skin, program.Ir.ReadsFrames);
        lock (gate)
        {
            if (start?.Needs != needs)
                start = (needs, job.CreateVolume());
            return start!.Value.Volume;
        }
    }
}
