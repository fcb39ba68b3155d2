using System.Diagnostics;
using System.Text.Json;

namespace CaLang.Bench;

/// <summary>One run of a whole process.</summary>
internal sealed record Sample(double Seconds, double Megabytes, string Output)
{
    /// <summary>A number from the JSON that it printed.</summary>
    public double this[params string[] path] =>
        path.Aggregate(JsonDocument.Parse(Output).RootElement, (json, name) => json.GetProperty(name)).GetDouble();

    public double Rules => this["seconds", "rules"];
}

/// <summary>
/// Publishes the tool as users get it, runs processes in a scratch folder, and prints rows of results. It needs GNU time.
/// </summary>
internal sealed class Bench : IDisposable
{
    public Bench()
    {
        string published = Repository.PathOf("artifacts/bench");
        Run("rm", "-rf", published);
        Run("dotnet", "publish", Repository.PathOf("src/Cli"), "--use-current-runtime", "--output", published);
        Calang = Path.Combine(published, "calang");
        Run("cp", "-r", Repository.PathOf("examples") + "/.", Repository.PathOf("bench/rules") + "/.", ".");
    }

    /// <summary>The working folder. It starts with copies of <c>examples/</c> and <c>bench/rules/</c>.</summary>
    public ScratchFolder Folder { get; } = new();

    public string Calang { get; }

    /// <summary>Runs the jobs in turn, several times over, so that a slow spell of the machine falls on all of them.</summary>
    public static Sample[][] Interleave(int rounds, params Func<Sample>[] jobs)
    {
        Sample[][] byRound = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(jobs, job => job()))];
        return [.. jobs.Select((_, job) => Array.ConvertAll(byRound, round => round[job]))];
    }

    /// <summary>
    /// For jobs that take much memory. A virtual machine has what was freed a moment ago at hand, but may have to ask its host
    /// for the rest, which would favour whichever job follows a larger one.
    /// </summary>
    public static Func<Sample> AfterRest(Func<Sample> job) => () =>
    {
        Thread.Sleep(TimeSpan.FromSeconds(5));
        return job();
    };

    public static void Row(string job, string measured, string target = "", bool? isMet = null) =>
        Console.WriteLine($"| {job} | {measured} | {target} | {isMet switch { true => "met", false => "MISSED", null => "" }} |");

    public static void Faster(string job, double ours, double baseline, double target) =>
        Row(job, $"{ours:0.000} s against {baseline:0.000} s: {baseline / ours:0.0#}× faster", $"{target}×", baseline / ours >= target);

    public static void Costs(string job, double larger, double smaller, string unit, double target) =>
        Row(
            job, $"{larger:0.###} {unit} against {smaller:0.###} {unit}: {larger / smaller:0.0#}×",
            $"at most {target}×", larger / smaller <= target);

    public static void Under(string job, double measured, string unit, double target) =>
        Row(job, $"{measured:0.###} {unit}", $"under {target} {unit}", measured < target);

    /// <summary>Runs <c>calang</c> with <c>--json</c>.</summary>
    public Sample Tool(params string[] arguments) => Run(Calang, [.. arguments, "--json"]);

    public Sample Run(string program, params string[] arguments) => TryRun(Timeout.InfiniteTimeSpan, program, arguments)!;

    /// <summary>Null if it was stopped at the limit.</summary>
    public Sample? TryRun(TimeSpan limit, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo("/usr/bin/time", ["--format", "\n%M", program, .. arguments])
        {
            WorkingDirectory = Folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        (Task<string> output, Task<string> errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(limit))
        {
            process.Kill(entireProcessTree: true);
            return null;
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Sample(seconds, double.Parse(errors.Result.Trim().Split('\n')[^1], provider: null) / 1024, output.Result)
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed:\n{output.Result}{errors.Result}");
    }

    public void Dispose() => Folder.Dispose();
}

internal static class Medians
{
    public static double Median(this Sample[] samples, Func<Sample, double> figure) =>
        samples.Select(figure).Order().ElementAt(samples.Length / 2);
}
