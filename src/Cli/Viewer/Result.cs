using System.Runtime.InteropServices;
using CaLang.Binding;
using CaLang.Runtime;
using CaLang.Runtime.History;
using CaLang.Runtime.Voxels;
using CaLang.Text;

namespace CaLang.Cli.Viewer;

/// <summary>A finished run, which any thread may look at, at any step.</summary>
internal sealed class Result : IDisposable
{
    private const int MostSteps = 200_000;
    private const int LongestRule = 400;

    private static int made;

    private readonly Lock gate = new();
    private readonly Timeline timeline;
    private readonly CancellationTokenSource life;
    private readonly List<SourceSpan> sources;
    private readonly List<(string Name, EnumType? Type)> states;
    private readonly Step[] steps;
    private readonly CellBox bounds;
    private readonly VolumeLayout layout;

    /// <summary>Runs the timeline to its end. The result owns it, and <paramref name="life"/>, which stops it.</summary>
    public Result(Compilation compilation, Timeline timeline, CancellationTokenSource life, WorkContext context)
    {
        (this.timeline, this.life, layout) = (timeline, life, timeline.Volume.Layout);
        (Int3 Low, Int3 High) atStart = Extent(timeline.Volume);
        try
        {
            timeline.Seek(MostSteps);
        }
        catch
        {
            timeline.Dispose();
            throw;
        }

        if (timeline.Position == MostSteps)
            context.Warn(FormattableString.Invariant($"The viewer stops after {MostSteps:N0} rules. An export runs them all."));
        (Int3 low, Int3 high) = Extent(timeline.Volume);
        (low, high) = (Int3.Min(low, atStart.Low), Int3.Max(high, atStart.High));
        bounds = high.X < low.X ? new CellBox(default, layout.Space.Size) : new CellBox(low, high - low + new Int3(1));
        steps = [.. timeline.Steps];
        sources = [.. compilation.Program!.Ir.Passes.Select(pass => pass.Source)];
        List<StateSymbol> declared = compilation.Binder.Program.Usage.DeclaredStates;
        states = [.. timeline.Volume.StateNames.Select(name => (name, declared.Find(state => state.Name == name)?.Members))];
    }

    public int Id { get; } = Interlocked.Increment(ref made);

    /// <summary>How many volumes had been made when it started.</summary>
    public required int Voxelised { get; init; }

    public required TimeSpan Took { get; init; }

    /// <exception cref="OperationCanceledException">A newer result has taken its place.</exception>
    public T At<T>(int step, Func<Volume, T> look)
    {
        lock (gate)
        {
            timeline.Seek(Math.Min(step, steps.Length));
            return look(timeline.Volume);
        }
    }

    /// <summary>For the page. The passes that a <c>for</c> makes of one rule count as that rule.</summary>
    public RunReply Describe()
    {
        List<SourceSpan> rules = [.. sources.Distinct()];
        var numbers = rules.Index().ToDictionary(rule => rule.Item, rule => rule.Index);
        return new RunReply(
            Id,
            Voxelised,
            Took.TotalSeconds,
            bounds,
            layout.Space,
            layout.Placement.CellSize,
            states.Select(state => new StateType(state.Name, state.Type?.Members)),
            rules.Select(rule => new RuleText(
                Path.GetFileName(rule.Source.Path), rule.Line, (rule with { End = Math.Min(rule.End, rule.Start + LongestRule) }).Text)),
            StepRules: steps.Select(step => numbers[sources[step.Pass]]),
            StepChanges: steps.Select(step => step.Changed),
            RoundEnds: Enumerable.Range(1, steps.Length).Where(step => step == steps.Length || steps[step].StartsRound));
    }

    public void Dispose()
    {
        life.Cancel();
        lock (gate)
            timeline.Dispose();
        life.Dispose();
    }

    /// <summary>The first and last on cell along each axis; the wrong way round if there is none.</summary>
    private static (Int3 Low, Int3 High) Extent(Volume volume)
    {
        (Int3 low, Int3 high) = (volume.Grid.Size, new Int3(-1));
        foreach (int tile in volume.On.UsedTiles())
        {
            ReadOnlySpan<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(volume.On.Read(tile));
            int xs = 0, ys = 0, zs = 0;
            for (int row = 0; row < rows.Length; row++)
            {
                if (rows[row] != 0)
                    (xs, ys, zs) = (xs | rows[row], ys | (1 << (row % TileGrid.Side)), zs | (1 << (row / TileGrid.Side)));
            }

            if (xs == 0)
                continue;
            Int3 corner = volume.Grid.CornerOf(tile);
            low = Int3.Min(low, corner + new Int3(int.TrailingZeroCount(xs), int.TrailingZeroCount(ys), int.TrailingZeroCount(zs)));
            high = Int3.Max(high, corner + new Int3(int.Log2(xs), int.Log2(ys), int.Log2(zs)));
        }

        return (low, high);
    }
}
