using BenchmarkDotNet.Attributes;
using CaLang.Geometry;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Bench;

/// <summary>One warm pass of each kind, on one thread, over a random 128³ grid or the arch at 128.</summary>
public class Kernels : IDisposable
{
    // Each rule writes a draw, which keeps its tiles on the front, to a state that none of them reads.
    private static readonly Dictionary<string, string> Conditions = new()
    {
        ["move"] = "+x{on} -z{off}",
        ["moore"] = "count(moore, on) in 5..7",
        ["ball(4)"] = "count(ball(4), on) > 128",
        ["hash"] = "hash(count(faces, on), count(edges, on), count(corners, on)) < 0.2",
        ["mode"] = "mode(moore, state) == 2",
        ["colour"] = "colourH(0.3, 0.1)",
        ["mean"] = "mean(faces, colourR) > 0.5",
        ["noise"] = "noise(9) > 0.5",
        ["tangent"] = "+x{ off -y{on} }",
    };

    private Simulation? simulation;

    /// <summary>The kinds of pass.</summary>
    public static IEnumerable<string> Names => Conditions.Keys;

    /// <summary>The kind being measured.</summary>
    [ParamsSource(nameof(Names))]
    public string Kernel { get; set; } = "";

    /// <summary>Makes the volume and runs the rules before the one measured.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        Volume volume = Kernel == "tangent"
            ? Model.Read(Repository.PathOf("examples/models/arch.obj")).ToVolume(new LoadOptions { Resolution = 128 })
            : new Job(RuleProgram.Parse(
                "grid 128, 128, 128 Rule: off # -> colour(0, 0, 0, 1, 1, 1) state(floor(random(0, 4))) [0.5];")).Run();
        var program = RuleProgram.Parse(
            $"state mark repeat 2000000000 {{ Rule: # {Conditions[Kernel]} -> state(mark, if(random() < 0.5, 1, 0)); }}",
            new CompileOptions { Frame = Kernel == "tangent" ? MoveFrame.Tangent : MoveFrame.World });
        simulation = new Simulation(program, volume, new RunOptions { Engine = EngineKind.Simd }, new WorkContext { Threads = 1 });
    }

    /// <summary>One pass.</summary>
    [Benchmark]
    public bool Pass() => simulation!.StepRule();

    /// <inheritdoc/>
    public void Dispose()
    {
        simulation?.Dispose();
        GC.SuppressFinalize(this);
    }
}
