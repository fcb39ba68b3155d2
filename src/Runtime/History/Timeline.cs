using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.History;

/// <summary>One pass of a recorded run.</summary>
/// <param name="Pass">Its index in the program.</param>
/// <param name="Changed">How many cells it changed.</param>
/// <param name="StartsRound">Whether a round of some repeat ended just before it.</param>
internal readonly record struct Step(int Pass, long Changed, bool StartsRound);

/// <summary>
/// A run that can be wound to any pass, after Mazzolini's undo stack (2016, section 5.1.3). It keeps what the latest
/// passes changed, as many as fit its budget, and reaches earlier ones by running again: a run always repeats itself.
/// One thread at a time may use it.
/// </summary>
internal sealed class Timeline : IDisposable
{
    private readonly Func<Simulation> start;
    private readonly long budget;
    private readonly WorkContext context;
    private readonly List<Step> steps = [];
    private readonly HashSet<int> changedTiles = [];

    // By step, from `oldest` up to `newest`, which is where the simulation stands.
    private readonly Dictionary<int, Difference> kept = [];
    private int oldest;
    private int newest;
    private Simulation simulation;
    private ChannelPair[] pairs;

    /// <param name="start">Starts the same run afresh, each time on a volume of its own.</param>
    /// <param name="budget">The most bytes to spend on past changes.</param>
    /// <param name="context">Once this is cancelled, the timeline is of no further use.</param>
    public Timeline(Func<Simulation> start, long budget, WorkContext context)
    {
        (this.start, this.budget, this.context) = (start, budget, context);
        (simulation, Volume, pairs) = Begin();
    }

    /// <summary>The cells after <see cref="Position"/> passes, for reading only. Seeking may replace it.</summary>
    public Volume Volume { get; private set; }

    public IrProgram Program => simulation.Program;

    public int Position { get; private set; }

    /// <summary>The passes that have been reached so far.</summary>
    public IReadOnlyList<Step> Steps => steps;

    public long BytesKept { get; private set; }

    /// <summary>Goes to the moment after this many passes, or to the end if the run is shorter.</summary>
    public void Seek(int position)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (Math.Max(position, 0) < oldest)
        {
            simulation.Dispose();
            kept.Clear();
            (oldest, newest, Position, BytesKept) = (0, 0, 0, 0);
            (simulation, Volume, pairs) = Begin();
        }

        while (Position > Math.Max(position, 0))
            kept[--Position].Toggle(pairs);
        while (Position < Math.Min(position, newest))
            kept[Position++].Toggle(pairs);
        while (Position < position && RunPass())
            Position++;
    }

    public void Dispose() => simulation.Dispose();

    private (Simulation, Volume, ChannelPair[]) Begin()
    {
        Simulation begun = start();
        Volume copy = begun.Volume.Clone();
        return (begun, copy, ChannelPair.AllOf(begun.Volume, copy));
    }

    private bool RunPass()
    {
        long rounds = simulation.RoundsRun;
        if (!simulation.StepRule())
            return false;
        changedTiles.Clear();
        int[] suspects = simulation.TryTakeChangedTiles(changedTiles) ? [.. changedTiles] : [.. Enumerable.Range(0, Volume.Grid.Count)];
        var difference = Difference.Take(pairs, suspects, context);
        if (newest == steps.Count)
            steps.Add(new Step(simulation.LastPass!.Index, difference.Cells, simulation.RoundsRun != rounds));

        kept[newest++] = difference;
        BytesKept += difference.Bytes;
        while (BytesKept > budget && kept.Remove(oldest, out Difference? forgotten))
            (oldest, BytesKept) = (oldest + 1, BytesKept - forgotten.Bytes);
        return true;
    }
}
