using static CaLang.Bench.Bench;

namespace CaLang.Bench.Jobs;

/// <summary>How cost grows with the size of a job.</summary>
internal static class ScaleJobs
{
    public static void Run(Bench bench, string model)
    {
        Resolution(bench, model);
        Front(bench);
        TenTimes(bench);
        Under(
            "a 1024³ two-state grid",
            bench.Tool("run", "soup.ca", "--set", "size=1024", "--set", "steps=5", "-o", "soup.cav").Megabytes, "MB", 600);
    }

    private static void Resolution(Bench bench, string model)
    {
        Sample At(string resolution) =>
            bench.Tool("run", "stain.ca", model, "--resolution", resolution, "-o", "stain.ply", "--triangles", "all");
        Sample[][] runs = Interleave(3, AfterRest(() => At("2048")), AfterRest(() => At("1024")));
        Costs(
            $"{Path.GetFileName(model)} with a skin, 2048 against 1024",
            runs[0].Median(run => run.Seconds), runs[1].Median(run => run.Seconds), "s", 4.5);
        Costs("its memory", runs[0].Median(run => run.Megabytes), runs[1].Median(run => run.Megabytes), "MB", 4.5);
        Under("memory at 2048", runs[0].Median(run => run.Megabytes), "MB", 5000);
    }

    // Placing the glider visits the whole grid, so a shorter run is subtracted.
    private static void Front(Bench bench)
    {
        const int Steps = 200_000;
        double Microseconds(int size)
        {
            Sample Fly(int steps) => bench.Tool("run", "glider.ca", "--set", $"size={size}", "--set", $"steps={steps}", "-o", "glider.csv");
            Sample[][] runs = Interleave(3, () => Fly(1000 + Steps), () => Fly(1000));
            return runs[0][0]["cells"] == 10
                ? (runs[0].Median(run => run.Rules) - runs[1].Median(run => run.Rules)) * 1e6 / Steps
                : throw new InvalidOperationException("The glider did not survive.");
        }

        Costs("a glider's step, in 2048³ against 128³", Microseconds(2048), Microseconds(128), "µs", 1.5);
    }

    private static void TenTimes(Bench bench)
    {
        Sample Soup(int rules, int steps) =>
            bench.Tool("run", "soup.ca", "--set", $"rules={rules}", "--set", $"steps={steps}", "-o", "soup.cav");
        Sample Torus(string model) => bench.Tool("convert", model, "-o", "torus.stl");
        (string fine, string coarse) = (WriteTorus(bench, 1000), WriteTorus(bench, 316));
        Sample[][] runs = Interleave(
            3, () => Soup(10, 20), () => Soup(100, 20), () => Soup(10, 200), () => Torus(fine), () => Torus(coarse));
        Costs("ten times the rules", runs[1].Median(run => run.Rules), runs[0].Median(run => run.Rules), "s", 11);
        Costs("ten times the steps", runs[2].Median(run => run.Rules), runs[0].Median(run => run.Rules), "s", 11);
        Costs("2,000,000 triangles against 200,000", runs[3].Median(run => run.Seconds), runs[4].Median(run => run.Seconds), "s", 11);
    }

    private static string WriteTorus(Bench bench, int steps)
    {
        string path = bench.Folder.PathOf($"torus{steps}.obj");
        using StreamWriter file = File.CreateText(path);
        int Vertex(int i, int j) => i % steps * steps + j % steps + 1;
        for (int cell = 0; cell < steps * steps; cell++)
        {
            (double round, double tube) = (cell / steps * Math.Tau / steps, cell % steps * Math.Tau / steps);
            file.WriteLine(
                $"v {(3 + Math.Cos(tube)) * Math.Cos(round):0.000000} {Math.Sin(tube):0.000000} "
                + $"{(3 + Math.Cos(tube)) * Math.Sin(round):0.000000}");
        }

        for (int cell = 0; cell < steps * steps; cell++)
        {
            (int i, int j) = Math.DivRem(cell, steps);
            file.WriteLine($"f {Vertex(i, j)} {Vertex(i, j + 1)} {Vertex(i + 1, j + 1)} {Vertex(i + 1, j)}");
        }

        return path;
    }
}
