using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CaLang.Bench;
using CaLang.Bench.Jobs;

if (args is ["kernels", .. var filters])
{
    IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
    BenchmarkRunner.Run<Kernels>(config, filters);
    return 0;
}

string model = args.SkipWhile(word => word != "--model").Skip(1).Select(Path.GetFullPath).FirstOrDefault("models/arch.obj");
string[] chosen = [.. args.TakeWhile(word => word != "--model")];
(string Name, Action<Bench> Run)[] groups =
[
    ("peers", bench => PeerJobs.Run(bench, model)),
    ("jobs", WholeJobs.Run),
    ("effects", EffectJobs.Run),
    ("surface", bench => SurfaceJobs.Run(bench, model)),
    ("scale", bench => ScaleJobs.Run(bench, model)),
    ("discovery", DiscoveryJobs.Run),
    ("examples", ExampleJobs.Run),
];
if (chosen.Except(groups.Select(group => group.Name)).Any())
{
    Console.Error.WriteLine(
        $"usage: dotnet run --project bench -- [{string.Join('|', groups.Select(group => group.Name))}]... [--model FILE.obj]");
    Console.Error.WriteLine("       dotnet run --project bench -c Release -- kernels [--filter GLOB]");
    return 2;
}

using var bench = new Bench();
foreach ((string name, Action<Bench> run) in groups.Where(group => chosen.Length == 0 || chosen.Contains(group.Name)))
{
    Console.WriteLine($"\n## {name}\n\n| job | measured | target | |\n| --- | --- | --- | --- |");
    run(bench);
}

return 0;
