using System.Globalization;

namespace CaLang.Runtime;

/// <summary>How much memory there is.</summary>
internal static class SystemMemory
{
    // Left for the system and other programs. A small machine cannot spare so much.
    private const long MostReserve = 256 << 20;
    private const int ReservedPart = 32;

    /// <summary>What the machine or its container has, or the limit on the collector's heap if there is one.</summary>
    public static long Limit { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static string Gigabytes(double bytes) => FormattableString.Invariant($"{bytes / 1e9:0.0#} GB");

    /// <summary>Linux promises memory that it does not have, and kills a process once it is used. So this asks first.</summary>
    public static void RequireFree(long bytes) => RequireFree(bytes, ReadMemInfo);

    /// <exception cref="InsufficientMemoryException">Too little is free, even once garbage has been given back.</exception>
    internal static void RequireFree(long bytes, Func<string> readMemInfo)
    {
        if (!IsShort())
            return;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (IsShort())
            throw new InsufficientMemoryException();

        bool IsShort()
        {
            string text = readMemInfo();
            long reserve = Math.Min(MostReserve, (BytesIn(text, "MemTotal:") ?? 0) / ReservedPart);
            return BytesIn(text, "MemAvailable:") + (BytesIn(text, "SwapFree:") ?? 0) < bytes + reserve;
        }
    }

    private static long? BytesIn(string memInfo, string label) =>
        Array.Find(memInfo.Split('\n'), line => line.StartsWith(label, StringComparison.Ordinal)) is { } found
        && long.TryParse(found[label.Length..].Replace("kB", ""), CultureInfo.InvariantCulture, out long kilobytes)
            ? kilobytes << 10
            : null;

    private static string ReadMemInfo()
    {
        try
        {
            return OperatingSystem.IsLinux() ? File.ReadAllText("/proc/meminfo") : "";
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
