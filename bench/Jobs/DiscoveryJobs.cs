using static CaLang.Bench.Bench;

namespace CaLang.Bench.Jobs;

/// <summary><c>search</c> and <c>evolve</c>.</summary>
internal static class DiscoveryJobs
{
    public static void Run(Bench bench)
    {
        Sample search = bench.Tool("search", "accretor.ca", "--set", "size=100", "--vary", "number=1..1000", "-o", "found");
        Under("search: 1,000 Accretor rules on 100³, with thumbnails", search.Seconds, "s", 60);

        // Noise fills every tile, and one soup never leads to another, so no genome ends early.
        bench.Tool("run", "soup.ca", "--set", "size=100", "--set", "steps=0", "-o", "start.cav");
        bench.Tool("run", "soup.ca", "--set", "size=100", "--set", "steps=0", "-o", "goal.cav", "--seed", "1");
        Sample[] runs = Interleave(3, () =>
            bench.Tool("evolve", "start.cav", "goal.cav", "--grid", "100,100,100", "--wrap", "--generations", "11", "-o", "best.ca"))[0];
        Under("evolve: a generation of 104 genomes × 10 steps on 100³", runs.Median(run => run["seconds", "generation"]), "s", 0.2);
    }
}
