using static CaLang.Bench.Bench;

namespace CaLang.Bench.Jobs;

/// <summary>What people wait for most often.</summary>
internal static class WholeJobs
{
    public static void Run(Bench bench)
    {
        // The release's moss is a short program of plain rules, and never changes.
        File.Copy(Repository.PathOf("tests/Cli.Tests/Release/examples/moss.ca"), bench.Folder.PathOf("rules.ca"));
        string[] moss = ["run", "rules.ca", "models/arch.obj", "-o", "arch.glb"];
        Sample[][] mossy = Interleave(5, () => bench.Tool(moss), () => bench.Tool([.. moss, "--keep"]));
        foreach ((string job, Sample[] runs) in ((string[])["rules.ca on the arch at 256, to .glb", "the same with --keep"]).Zip(mossy))
            Row(job, $"{runs.Median(run => run.Seconds):0.00} s, {runs.Median(run => run.Megabytes):0} MB");

        Sample Cave(string threads) => bench.Tool("run", "showpiece.ca", "--set", "density=0.5", "-o", "cave.cav", "--threads", threads);
        Sample[][] caves = Interleave(5, () => Cave("2"), () => Cave("1"));
        Sample[] papers = Interleave(5, () => bench.Tool("run", "showpiece.ca", "-o", "cave.cav"))[0];
        Under("256³ cave, radius 3, 40 steps, density 0.49: rules", papers.Median(run => run.Rules), "s", 3);
        Under("at 0.5, where it does not empty", caves[0].Median(run => run.Rules), "s", 3);
        Faster("the same, 2 threads against 1", caves[0].Median(run => run.Rules), caves[1].Median(run => run.Rules), 1.7);

        bench.Run("npm", "ci", "--prefix", Repository.PathOf("tests"));
        Under(
            "view: from a save of rules.ca at 128 to the picture",
            bench.Run("node", Repository.PathOf("tests/viewer/measure-save.mjs"), bench.Calang, "rules.ca")["median"], "s", 1);

        bench.Run("dotnet", "new", "console", "--name", "Empty", "--output", "empty");
        bench.Folder.Write("empty/Program.cs", "return 0;");
        bench.Run("dotnet", "publish", "empty", "--output", "empty/published");
        Sample[][] starts = Interleave(
            31, () => bench.Run(bench.Calang, "check", "rules.ca"),
            () => bench.Run(bench.Folder.PathOf("empty/published/Empty")));
        Costs(
            "check rules.ca, against an empty program", starts[0].Median(run => run.Seconds), starts[1].Median(run => run.Seconds), "s", 3);
    }
}
