using System.Diagnostics;

namespace CaLang.Geometry.Jobs;

/// <summary>Adds up the time that one job spends in each phase.</summary>
internal sealed class PhaseClock
{
    public Dictionary<JobPhase, TimeSpan> Times { get; } = Enum.GetValues<JobPhase>().ToDictionary(phase => phase, _ => TimeSpan.Zero);

    public T Time<T>(JobPhase phase, Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        T value = work();
        Times[phase] += Stopwatch.GetElapsedTime(start);
        return value;
    }

    public void Time(JobPhase phase, Action work) => Time(phase, () =>
    {
        work();
        return true;
    });
}
