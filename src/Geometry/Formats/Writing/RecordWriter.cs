using System.Runtime.InteropServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>Writes millions of records of one size. While one thread writes a batch, the others make the next.</summary>
internal static class RecordWriter
{
    private const int Batch = 1 << 15;

    /// <summary>Makes the records from <paramref name="first"/> on.</summary>
    public delegate void Maker<T>(int first, Span<T> records);

    public static void Write<T>(Stream stream, int count, WorkContext context, Maker<T> make) where T : unmanaged
    {
        // Writing takes about as long as making, so more threads would only wait.
        context = context with { Threads = Math.Min(context.Threads, 3) };
        (int written, bool hasFailed) = (0, false);
        context.For((count + Batch - 1) / Batch, () => new T[Math.Min(count, Batch)], (batch, buffer) =>
        {
            try
            {
                Span<T> records = buffer.AsSpan(0, Math.Min(Batch, count - batch * Batch));
                make(batch * Batch, records);
                for (var spinner = default(SpinWait); Volatile.Read(ref written) < batch; spinner.SpinOnce(sleep1Threshold: 10_000))
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    if (Volatile.Read(ref hasFailed))
                        return;
                }

                stream.Write(MemoryMarshal.AsBytes(records));
                Volatile.Write(ref written, batch + 1);
            }
            catch
            {
                Volatile.Write(ref hasFailed, true);
                throw;
            }
        });
    }
}
