using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Discovery;

/// <summary>Compiles, runs and draws the trials of a search, any number at once.</summary>
internal sealed class TrialRunner
{
    private readonly SearchOptions search;
    private readonly WorkContext context;

    // It is never told to forget a file, so every trial sees the same ones, whatever is edited meanwhile.
    private readonly Pipeline pipeline;

    /// <summary>Prepares the first trial, which finds most mistakes.</summary>
    public TrialRunner(SearchOptions search, WorkContext context)
    {
        (this.search, this.context, pipeline) = (search, context, new Pipeline(context));
        Compilation first = Compile(trial: 1);
        if (first.Program is null && search.Vary.Any(each => each.Param == "seed"))
            context.Warn("--vary takes params. To vary the seed of the random draws, use --seeds.");
        Job job = pipeline.Open(search.Job, first.ProgramOrThrow(context.Warn), context);
        pipeline.Prepare(job);
        SourceFiles = [.. job.SourceFiles];
    }

    public IReadOnlyList<string> SourceFiles { get; }

    public Compilation Compile(int trial)
    {
        var settings = new Dictionary<string, string>(search.Compile.Settings);
        foreach (((string param, _), string value) in search.Vary.Zip(search.SettingsOf(trial).Values))
            settings[param] = value;
        return pipeline.Compile(search.Job with { Compile = search.Compile with { Settings = settings } });
    }

    /// <summary>The trial's measures, and its picture if it has one.</summary>
    public (Trial Trial, byte[] Png) Run(int number, RuleProgram program, int threads)
    {
        WorkContext quiet = context with { Threads = threads, Progress = null };
        (string[] values, long seed) = search.SettingsOf(number);
        Job job = pipeline.Open(search.Job, program, quiet);
        using Simulation simulation = pipeline.Prepare(job)(search.Run with { Seed = seed }, quiet);
        var trial = new Trial(number, values, seed, Growth.Measure(simulation, out Outline outline));
        byte[] png = trial.Thumbnail is null ? [] : PngWriter.Encode(Thumbnail.Draw(simulation.Volume, outline, quiet));
        return (trial with { ThumbnailBytes = png.Length }, png);
    }
}
