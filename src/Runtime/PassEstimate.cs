using CaLang.Ir;

namespace CaLang.Runtime;

/// <summary>
/// How many passes a run has left. The count of a repeat with an <c>until</c> is only a cap, and often a vast one. So such a repeat is
/// taken to be short, and once it has proved long, to be half done.
/// </summary>
internal sealed class PassEstimate(IReadOnlyList<ScheduleNode> schedule)
{
    private const int ShortLoop = 32;

    private double done;

    public double Left { get => Math.Max(0, field); private set; } = In(schedule);

    public double FractionDone => done / (done + Left);

    public static double In(IReadOnlyList<ScheduleNode> nodes) =>
        nodes.Sum(node => node is Repeat repeat ? RoundsOf(repeat, after: 0) * In(repeat.Body) : 1);

    public void CountPass() => (done, Left) = (done + 1, Left - 1);

    /// <summary>Notes that a round has ended.</summary>
    /// <param name="repeat">Whose round it was.</param>
    /// <param name="rounds">How many it has now had.</param>
    /// <param name="passesInRound">What <see cref="In"/> gives for its body.</param>
    /// <param name="stops">Whether an <c>until</c> makes it the last.</param>
    public void CountRound(Repeat repeat, int rounds, double passesInRound, bool stops) =>
        Left += ((stops ? rounds : RoundsOf(repeat, rounds)) - RoundsOf(repeat, rounds - 1)) * passesInRound;

    private static double RoundsOf(Repeat repeat, int after) =>
        repeat.UntilStable || repeat.UntilEdge ? Math.Min(repeat.Count, Math.Max(ShortLoop, 2.0 * after)) : repeat.Count;
}
