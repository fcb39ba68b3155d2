using System.Globalization;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>Seeded random programs must leave the same volume on every engine. CALANG_RANDOM_PROGRAMS asks for more of them.</summary>
public class EnginesAgreeTests
{
    private static readonly Volume Ball = Runs.Ball(radius: 11, margin: 4);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("CALANG_RANDOM_PROGRAMS") ?? "120", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void On_a_random_program(int seed)
    {
        bool hasModel = seed % 3 == 0;
        string rules = new RandomProgram(seed, hasModel).Write();
        var options = new CompileOptions { Frame = seed % 2 == 0 ? MoveFrame.Tangent : MoveFrame.World };
        string Outcome(EngineKind engine, int threads)
        {
            var warnings = new List<string>();
            var context = new WorkContext { Threads = threads, Warning = warnings.Add };
            return Describe(Runs.Run(rules, engine, hasModel ? Ball.Clone() : null, seed, context, options)) + string.Concat(warnings);
        }

        string expected = Outcome(EngineKind.Reference, threads: 2);
        foreach (int threads in (int[])[1, 3])
            Assert.True(expected == Outcome(EngineKind.Simd, threads), $"The SIMD engine on {threads} threads differs on:\n{rules}");
    }

    // The hash leaves out distances and frames, and the count of passes shows where an `until` stopped.
    private static string Describe(Volume volume)
    {
        var surface = default(HashCode);
        foreach (Int3 cell in Runs.Box(volume.Grid.Size))
            surface.Add((volume.Distances[cell], volume.Frames[cell]));
        return FormattableString.Invariant($"{volume.ComputeHash()} {surface.ToHashCode()} {volume.PassesRun}");
    }
}
