using System.Runtime.InteropServices;

namespace CaLang.Runtime;

/// <summary>Faulting in small pages can cost more than computing what goes in them.</summary>
internal static unsafe class HugePages
{
    private const nint Size = 2 << 20;
    private const int PreferHugePages = 14;

    private static readonly delegate* unmanaged<nint, nint, int, int> Advise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged<nint, nint, int, int>)address
            : null;

    /// <summary>Asks for memory that is about to be filled to come in huge pages. It is only a hint, and may fail.</summary>
    public static void Prefer(void* start, void* end)
    {
        nint first = ((nint)start + Size - 1) & -Size, last = (nint)end & -Size;
        if (last > first && Advise is not null)
            _ = Advise(first, last - first, PreferHugePages);
    }
}
