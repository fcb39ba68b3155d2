using static CaLang.Bench.Bench;

namespace CaLang.Bench.Jobs;

/// <summary>The rules of every example, at its own size, against the reference interpreter on one thread.</summary>
internal static class ExampleJobs
{
    private const double Target = 30;

    public static void Run(Bench bench)
    {
        foreach (string path in Directory.GetFiles(Repository.PathOf("examples"), "*.ca").Order(StringComparer.Ordinal))
        {
            string[] job = [.. File.ReadLines(path).ElementAt(1).Split(' ').Skip(2).TakeWhile(word => word != "-o"), "-o", "example.cav"];
            Sample[] runs = Interleave(3, () => bench.Tool(job))[0];
            double rules = runs.Median(run => run.Rules);

            // Some would take the interpreter hours, so it is stopped once it has lost by a margin.
            var limit = TimeSpan.FromSeconds(runs.Median(run => run.Seconds) * 2 + rules * Target);
            if (bench.TryRun(limit, bench.Calang, [.. job, "--engine", "reference", "--threads", "1", "--json"]) is { } reference)
                Faster(Path.GetFileName(path), rules, reference.Rules, Target);
            else
                Row(
                    Path.GetFileName(path), $"{rules:0.000} s; the interpreter was stopped after {limit.TotalSeconds:0.0} s",
                    $"{Target}×", true);
        }
    }
}
