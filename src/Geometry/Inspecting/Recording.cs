using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Binding;
using CaLang.Geometry.Rendering;
using CaLang.Runtime;
using CaLang.Runtime.History;
using CaLang.Runtime.Voxels;
using CaLang.Text;

namespace CaLang.Geometry.Inspecting;

/// <summary>A finished run, which any thread may look at, at any step. Cells count from 0 at the corner of space.</summary>
internal sealed class Recording : IDisposable
{
    private const int MostSteps = 200_000;
    private const int LongestRule = 400;

    private readonly Lock gate = new();
    private readonly Timeline timeline;
    private readonly List<SourceSpan> sources;
    private readonly Step[] steps;

    /// <summary>Runs to the end. Cancelling the context, even later, cancels every question too.</summary>
    /// <param name="compilation">That of the rules.</param>
    /// <param name="start">Starts the same run afresh, each time on a volume of its own.</param>
    /// <param name="budget">The most bytes to spend on past changes.</param>
    /// <param name="context">Serves the run, and any that must be repeated to reach an early step.</param>
    public Recording(Compilation compilation, Func<Simulation> start, long budget, WorkContext context)
    {
        timeline = new Timeline(start, budget, context);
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
        (Space, CellSize) = (timeline.Volume.Space, timeline.Volume.Layout.Placement.CellSize);
        Resolution = timeline.Volume.Scale.Resolution;
        (Int3 low, Int3 high) = Extent(timeline.Volume);
        (low, high) = (Int3.Min(low, atStart.Low), Int3.Max(high, atStart.High));
        Bounds = high.X < low.X ? new CellBox(default, Space.Size) : new CellBox(low, high - low + new Int3(1));
        steps = [.. timeline.Steps];
        sources = [.. timeline.Program.Passes.Select(pass => pass.Source)];
        List<StateSymbol> declared = compilation.Binder.Program.Usage.DeclaredStates;
        States =
            [.. timeline.Volume.StateNames.Select(name => new State(name, declared.Find(state => state.Name == name)?.Members?.Members))];
    }

    public CellBox Space { get; }

    /// <summary>In the model's units.</summary>
    public double CellSize { get; }

    /// <summary>Cells along the longest side of the starting box.</summary>
    public int Resolution { get; }

    /// <summary>The box round the cells that are on at the start or at the end.</summary>
    public CellBox Bounds { get; }

    public IReadOnlyList<State> States { get; }

    /// <summary>The passes that a <c>for</c> makes of one rule count as that rule.</summary>
    public IEnumerable<Rule> Rules => sources.Distinct().Select(rule =>
        new Rule(Path.GetFileName(rule.Source.Path), rule.Line, (rule with { End = Math.Min(rule.End, rule.Start + LongestRule) }).Text));

    /// <summary>For each step, an index into <see cref="Rules"/>.</summary>
    public IEnumerable<int> StepRules
    {
        get
        {
            var numbers = sources.Distinct().Index().ToDictionary(rule => rule.Item, rule => rule.Index);
            return steps.Select(step => numbers[sources[step.Pass]]);
        }
    }

    /// <summary>For each step, how many cells it changed.</summary>
    public IEnumerable<long> StepChanges => steps.Select(step => step.Changed);

    /// <summary>The steps with which a round ends.</summary>
    public IEnumerable<int> RoundEnds => Enumerable.Range(1, steps.Length).Where(step => step == steps.Length || steps[step].StartsRound);

    /// <summary>The <see cref="Faces"/> that can be seen, with their colours or else a state; and how many cells are on.</summary>
    /// <exception cref="InputException">There is no such state or axis, or there are too many faces.</exception>
    public (byte[] Faces, long Cells) FacesAt(int step, Section? cut, string? state, WorkContext context) => At(step, volume =>
    {
        StateChannel? values = state is null ? null
            : volume.FindState(state) ?? throw new InputException($"There is no state called '{state}'.");
        return (new Faces(volume, Shown(volume, cut), values).List(context), volume.CountCells());
    });

    /// <summary>Null for a cell outside space.</summary>
    public CellFacts? CellAt(int step, Int3 cell) => At(step, volume => volume.Grid.Contains(cell) ? CellFacts.Of(volume, cell) : null);

    /// <summary>The first cell that a ray meets among those that the cut leaves.</summary>
    public CellFacts? CellAlong(int step, Section? cut, Vector3 from, Vector3 ray) => At(step, volume =>
        new RayWalk(volume.On, Shown(volume, cut)).FirstCell(from, ray) is { } cell ? CellFacts.Of(volume, cell) : null);

    /// <summary>Waits for any question that is being answered, so cancel the context first.</summary>
    public void Dispose()
    {
        lock (gate)
            timeline.Dispose();
    }

    /// <summary>The part of space that a cut leaves.</summary>
    private static CellBox Shown(Volume volume, Section? cut)
    {
        Int3 size = volume.Grid.Size;
        if (cut is null)
            return new CellBox(default, size);
        if (cut.Axis is < 0 or > 2)
            throw new InputException("A cut's axis is 0, 1 or 2.");
        int at = Math.Clamp(cut.At, 0, size[cut.Axis]);
        return cut.KeepsHigh
            ? new CellBox(Int3.Along(cut.Axis, at), size - Int3.Along(cut.Axis, at))
            : new CellBox(default, size - Int3.Along(cut.Axis, size[cut.Axis] - at));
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

    private T At<T>(int step, Func<Volume, T> look)
    {
        lock (gate)
        {
            timeline.Seek(Math.Min(step, steps.Length));
            return look(timeline.Volume);
        }
    }

    /// <summary>A state, with its members if it is a choice of names.</summary>
    public sealed record State(string Name, IEnumerable<string>? Members);

    public sealed record Rule(string File, int Line, string Text);

    /// <summary>A cut across space, which hides the cells on one side.</summary>
    public sealed record Section(int Axis, int At, bool KeepsHigh);
}
