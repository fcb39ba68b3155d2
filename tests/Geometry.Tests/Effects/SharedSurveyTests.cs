using CaLang.Runtime;
using CaLang.Runtime.Surveying;

namespace CaLang.Geometry.Tests.Effects;

/// <summary>The viewer and a search measure a model once for many runs.</summary>
public sealed class SharedSurveyTests
{
    [Fact]
    public void A_run_measures_only_what_the_last_did_not_and_gives_the_cells_of_a_fresh_one()
    {
        var pipeline = new Pipeline();
        (string Effect, long Seed, int Resolution, int Measured)[] runs =
        [
            ("icicles(0.5)", 1, 48, 2), ("icicles(0.9)", 1, 48, 0), ("icicles(0.9)", 2, 48, 1), ("icicles(0.9, size: 2)", 2, 48, 2),
            ("icicles(0.9, size: 1.5)", 2, 64, 2),
        ];
        foreach ((string effect, long seed, int resolution, int measured) in runs)
        {
            var options = new JobOptions
            {
                Rules = [new RuleFile("recipe.ca") { Text = $"use std.effects {effect};" }],
                ModelPath = Repository.PathOf("examples/models/knot.obj"),
                Load = new LoadOptions { Resolution = resolution },
                Run = new RunOptions { Seed = seed },
            };
            Job job = pipeline.Open(options, pipeline.Compile(options).ProgramOrThrow(), WorkContext.Default);
            var surveys = new SurveyCounter();
            using Simulation shared = pipeline.Prepare(job)(options.Run, new WorkContext { Progress = surveys });
            shared.Run();
            Assert.Equal((job.Run(options.Run).ComputeHash(), measured), (shared.Volume.ComputeHash(), surveys.Count));
        }
    }

    private sealed class SurveyCounter : IProgress<WorkProgress>
    {
        public int Count { get; private set; }

        public void Report(WorkProgress value) => Count += value is { Stage: Surveyor.Stage, Fraction: < 1 } ? 1 : 0;
    }
}
