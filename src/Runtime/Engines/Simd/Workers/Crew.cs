using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace CaLang.Runtime.Engines.Simd.Workers;

/// <summary>
/// Shares short jobs among threads. Waking a thread can take as long as a pass, so after a job each waits a moment for
/// the next before it goes back to the pool. That also keeps each part of the work on one core.
/// </summary>
internal sealed class Crew(int size)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(2);

    private readonly bool[] isPresent = new bool[size];
    private volatile Job? latest;

    public int Size => isPresent.Length;

    /// <summary>Runs <paramref name="body"/> for 0 to parts − 1, where parts is at most the crew's size.</summary>
    public void Run(int parts, Action<int> body)
    {
        if (parts == 1)
        {
            body(0);
            return;
        }

        var job = new Job(parts, body);
        latest = job;
        for (int member = 1; member < parts; member++)
        {
            if (!Interlocked.Exchange(ref isPresent[member], true))
                ThreadPool.UnsafeQueueUserWorkItem(Serve, member, preferLocal: false);
        }

        // A part whose thread has not turned up is done here.
        for (int part = 0; part < parts; part++)
            job.TryDo(part);
        job.Wait();
    }

    private void Serve(int member)
    {
        Job? done = null;
        for (long since = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(since) < Patience; Thread.SpinWait(8))
        {
            if (latest is { } job && job != done)
            {
                job.TryDo(member);
                (done, since) = (job, Stopwatch.GetTimestamp());
            }
        }

        Volatile.Write(ref isPresent[member], false);
    }

    private sealed class Job(int parts, Action<int> body)
    {
        private readonly bool[] isTaken = new bool[parts];
        private int finished;
        private ExceptionDispatchInfo? failure;

        public void TryDo(int part)
        {
            if (part >= isTaken.Length || Interlocked.Exchange(ref isTaken[part], true))
                return;
            try
            {
                body(part);
            }
            catch (Exception fault)
            {
                failure = ExceptionDispatchInfo.Capture(fault);
            }

            Interlocked.Increment(ref finished);
        }

        public void Wait()
        {
            for (var spinner = default(SpinWait); Volatile.Read(ref finished) < isTaken.Length;)
                spinner.SpinOnce(sleep1Threshold: 10_000);
            failure?.Throw();
        }
    }
}
