using System.Globalization;

namespace CaLang.Runtime.Discovery;

/// <summary>One of several equal shares of a search: trial <see cref="Number"/>, and every <see cref="Count"/>th after it.</summary>
public sealed record Shard
{
    /// <summary>Share <paramref name="number"/> of <paramref name="count"/>, counting from 1.</summary>
    /// <exception cref="InputException">There is no such share.</exception>
    public Shard(int number, int count)
    {
        if (number < 1 || number > count)
            throw new InputException(FormattableString.Invariant($"There is no shard {number}/{count}: shards count from 1/N to N/N."));
        (Number, Count) = (number, count);
    }

    /// <summary>The whole search.</summary>
    public static Shard Whole { get; } = new(1, 1);

    /// <summary>From 1 to <see cref="Count"/>.</summary>
    public int Number { get; }

    /// <summary>How many shares there are.</summary>
    public int Count { get; }

    /// <summary>The share of a process that Open MPI's <c>mpirun</c> or Slurm's <c>srun</c> started; otherwise the whole.</summary>
    /// <exception cref="InputException">Their variables make no sense.</exception>
    public static Shard FromEnvironment() => From(Environment.GetEnvironmentVariable);

    internal static Shard From(Func<string, string?> variable)
    {
        // A batch script is told how many tasks its job has, but is itself run only once.
        bool isBatchScript = variable("SLURM_JOB_ID") is not null && variable("SLURM_STEP_ID") is null;

        // Open MPI first, because mpirun may run inside a Slurm job.
        return Read("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ?? Read("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")
            ?? (isBatchScript ? null : Read("SLURM_PROCID", "SLURM_NTASKS")) ?? Whole;

        Shard? Read(string rankName, string sizeName)
        {
            if (variable(rankName) is not { Length: > 0 } rank || variable(sizeName) is not { Length: > 0 } size)
                return null;
            return Number(rank) is { } index && Number(size) is { } count && index < count
                ? new Shard(index + 1, count)
                : throw new InputException($"{rankName}={rank} and {sizeName}={size} do not name a shard. Give one with --shard.");
        }

        static int? Number(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int read) ? read : null;
    }

    internal bool Has(int trial) => (trial - 1) % Count == Number - 1;
}
