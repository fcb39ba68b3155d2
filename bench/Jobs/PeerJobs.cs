using static CaLang.Bench.Bench;

namespace CaLang.Bench.Jobs;

/// <summary>CaLang beside the hand-written C++ of <c>bench/peers</c>.</summary>
internal static class PeerJobs
{
    public static void Run(Bench bench, string model)
    {
        string built = bench.Folder.PathOf("peers");
        bench.Run(Repository.PathOf("bench/peers/build"), built);
        Spread(bench, model, Path.Combine(built, "vdb_pipeline"));
        Life(bench, Path.Combine(built, "dense_life"));
    }

    private static void Spread(Bench bench, string model, string baseline)
    {
        string[] job = ["run", "spread.ca", model, "--resolution", "1024"];
        string[] toPly = [.. job, "-o", "spread.ply", "--triangles", "all"];
        Sample[][] runs = Interleave(
            3,
            AfterRest(() => bench.Run(baseline, model, "1024", "20")),
            AfterRest(() => bench.Tool(toPly)),
            AfterRest(() => bench.Tool([.. job, "-o", "spread.glb"])));
        (Sample[] vdb, Sample[] ply, Sample[] glb) = (runs[0], runs[1], runs[2]);
        Faster(
            $"spread.ca, {Path.GetFileName(model)} at 1024: rules", ply.Median(run => run.Rules), vdb.Median(run => run["rules"]), 30);
        Faster("voxelising", ply.Median(run => run["seconds", "voxelize"]), vdb.Median(run => run["voxelize"]), 3);
        Faster("whole process, to .ply", ply.Median(run => run.Seconds), vdb.Median(run => run.Seconds), 4);
        Costs("its memory", ply.Median(run => run.Megabytes), vdb.Median(run => run.Megabytes), "MB", 1);
        Faster("whole process, to .glb", glb.Median(run => run.Seconds), vdb.Median(run => run.Seconds), 1);
        Under("its memory", glb.Median(run => run.Megabytes), "MB", 2000);

        Func<Sample> On(string threads) => AfterRest(() => bench.Tool([.. toPly, "--threads", threads]));
        Sample[][] pair = Interleave(7, On("2"), On("1"));
        Faster("rules, 2 threads against 1", pair[0].Median(run => run.Rules), pair[1].Median(run => run.Rules), 1.7);
        Faster("whole process to .ply, 2 threads against 1", pair[0].Median(run => run.Seconds), pair[1].Median(run => run.Seconds), 1.7);
    }

    private static void Life(Bench bench, string baseline)
    {
        string whole = bench.Folder.PathOf("life.ca");
        string seeding = bench.Folder.Write("seeding.ca", File.ReadAllText(whole).Replace("repeat 20", "repeat 0"));
        Sample Job(string rules, params string[] more) => bench.Tool(["run", rules, "-o", "life.cav", .. more]);
        Sample[][] runs = Interleave(
            11,
            () => bench.Run(baseline, "bytes", "512", "20"),
            () => bench.Run(baseline, "bits", "512", "20"),
            () => Job(whole),
            () => Job(seeding),
            () => Job(whole, "--threads", "1"),
            () => Job(seeding, "--threads", "1"),
            () => bench.Run("env", "OMP_NUM_THREADS=1", baseline, "bytes", "512", "20"),
            () => bench.Run("env", "OMP_NUM_THREADS=1", baseline, "bits", "512", "20"));
        double Steps(int first) => runs[first].Median(run => run.Rules) - runs[first + 1].Median(run => run.Rules);
        Faster("life.ca, the 20 steps, against bytes", Steps(2), runs[0].Median(run => run["rules"]), 1.5);
        Row(
            "against bits",
            $"{runs[1].Median(run => run["rules"]):0.000} s: {runs[1].Median(run => run["rules"]) / Steps(2):0.00}× its speed");
        Faster("the 20 steps, 2 threads against 1", Steps(2), Steps(4), 1.7);

        // How much a second core gives depends on where the machine has put it.
        double Gain(int two, int one) => runs[one].Median(run => run["rules"]) / runs[two].Median(run => run["rules"]);
        Row("the baselines, 2 threads against 1", $"bytes {Gain(0, 6):0.00}×, bits {Gain(1, 7):0.00}×");
    }
}
