using System.Collections.Concurrent;
using CaLang.Runtime;

namespace CaLang.Geometry.Jobs;

/// <summary>The latest result of some slow work. Any number of threads may ask for it, and only one does the work.</summary>
internal sealed class Kept<T>
{
    private readonly Lock gate = new();
    private (object?[] Key, T Value, string[] Warnings)? latest;

    /// <summary>The value for this key, made unless it is the latest. Either way, the context hears the work's warnings.</summary>
    public T Get(object?[] key, WorkContext context, Func<WorkContext, T> make)
    {
        lock (gate)
        {
            if (latest?.Key.SequenceEqual(key) == true)
            {
                Array.ForEach(latest.Value.Warnings, context.Warn);
                return latest.Value.Value;
            }

            // The old value may be most of the memory that the new one needs.
            latest = null;
            var warnings = new ConcurrentQueue<string>();
            T value = make(context with { Warning = warnings.Enqueue + context.Warning });
            latest = (key, value, [.. warnings]);
            return value;
        }
    }
}
