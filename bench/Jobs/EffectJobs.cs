using static CaLang.Bench.Bench;

namespace CaLang.Bench.Jobs;

/// <summary>Each effect on the arch with --keep, and what a recipe costs an editor and the viewer.</summary>
internal static class EffectJobs
{
    public static void Run(Bench bench)
    {
        string[] names = [.. Effect.All.Select(effect => effect.Name)];
        foreach (string[] effects in names.Select(name => new[] { name }).Append(names))
        {
            Sample[] runs = Interleave(3, () => bench.Tool(["run", .. effects, "models/arch.obj", "--keep", "-o", "arch.glb"]))[0];
            Row(
                effects is [var only] ? only : "all twenty",
                $"rules {runs.Median(run => run.Rules):0.0} s; whole {runs.Median(run => run.Seconds):0.0} s, "
                + $"{runs.Median(run => run.Megabytes):0} MB");
        }

        Row("check moss.ca", $"{Interleave(11, () => bench.Run(bench.Calang, "check", "moss.ca"))[0].Median(run => run.Seconds):0.000} s");
        bench.Run("npm", "ci", "--prefix", Repository.PathOf("tests"));
        Sample saves = bench.Run("node", Repository.PathOf("tests/viewer/measure-save.mjs"), bench.Calang, "moss.ca");
        Row("view: from a save of moss.ca at 128 to the picture", $"{saves["median"]:0.00} s");
    }
}
