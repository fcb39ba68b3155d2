namespace CaLang.Bench.Jobs;

internal static class DiscoveryJobs
{
    public static void Run(Bench bench) => bench.Tool();
}
