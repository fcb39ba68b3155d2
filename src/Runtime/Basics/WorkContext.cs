using System.Runtime.ExceptionServices;

namespace CaLang.Runtime;

/// <summary>How far a stage of slow work has come.</summary>
/// <param name="Stage">What is being done, for a person: "Voxelising".</param>
/// <param name="Fraction">From 0 to 1.</param>
public readonly record struct WorkProgress(string Stage, double Fraction);

/// <summary>What every slow operation takes: its threads, who hears of progress and warnings, and how to stop it.</summary>
public sealed record WorkContext
{
    /// <summary>All cores, no listeners, never cancelled.</summary>
    public static WorkContext Default { get; } = new();

    /// <summary>The most threads to use. It never changes a result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Hears of progress, possibly from several threads at once.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }

    /// <summary>Hears of faults that did not stop the work, such as a missing texture.</summary>
    public Action<string>? Warning { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>A folder outside which no input is read, wherever links lead, as <c>--confine</c>. Null allows any file.</summary>
    /// <remarks>Rules that are compiled with no context take <see cref="CompileOptions.ConfinedTo"/>.</remarks>
    public string? ConfinedTo { get; init; }

    internal bool MayRead(string path) => RealPath.IsAllowed(path, ConfinedTo);

    /// <summary>Gives the path back, or refuses it.</summary>
    internal string Confined(string path) => RealPath.Confined(path, ConfinedTo);

    internal void Warn(string message) => Warning?.Invoke(message);

    internal void Report(string stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new WorkProgress(stage, fraction));
    }

    /// <summary>Runs <paramref name="body"/> for 0 to count − 1 on all threads. An exception arrives as itself.</summary>
    internal void For(int count, Action<int> body) => For(count, () => 0, (index, _) => body(index));

    /// <summary>Runs a body over 0 to count in runs, each given by its first index and its end.</summary>
    internal void ForRuns(int count, Action<int, int> body, int length = 1 << 15) =>
        For((count + length - 1) / length, run => body(run * length, Math.Min(count, (run + 1) * length)));

    /// <summary>For many small jobs, such as one for each tile: a thread takes several neighbours at a time.</summary>
    internal void ForEach(List<int> items, Action<int> body) => ForRuns(
        items.Count,
        (first, end) =>
        {
            for (int item = first; item < end; item++)
                body(items[item]);
        },
        length: Math.Clamp(items.Count / (8 * Math.Max(1, Threads)), 1, 256));

    /// <summary>Like <see cref="For(int, Action{int})"/>, with scratch space that is made once for each thread.</summary>
    internal void For<TScratch>(int count, Func<TScratch> makeScratch, Action<int, TScratch> body)
    {
        int next = -1;
        OnThreads(Math.Min(count, Threads), _ =>
        {
            try
            {
                TScratch scratch = makeScratch();
                for (int index; (index = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(index, scratch);
                }
            }
            finally
            {
                // After a failure the other threads stop too.
                Volatile.Write(ref next, count);
            }
        });
    }

    private static void OnThreads(int threads, Action<int> body)
    {
        if (threads <= 1)
        {
            body(0);
            return;
        }

        try
        {
            Parallel.For(0, threads, body);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
