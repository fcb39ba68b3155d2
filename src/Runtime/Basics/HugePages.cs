using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CaLang.Runtime;

/// <summary>Faulting in small pages can cost more than computing what goes in them.</summary>
internal static unsafe class HugePages
{
    public const int Size = 2 << 20;

    private const int PreferHugePages = 14;

    // Only the pages of a large volume or pass come in blocks this long.
    private const int LargeBlock = 16 << 20;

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

    /// <summary>
    /// Pinned memory with unspecified contents, which lasts while <paramref name="owner"/> does. It starts on a cache line,
    /// and on a huge page if it fills one. Vector loads may read <paramref name="guard"/> bytes before and after it.
    /// </summary>
    public static byte* Allocate(int bytes, int guard, out byte[] owner)
    {
        if (bytes >= LargeBlock)
            SystemMemory.RequireFree(bytes);
        int alignment = bytes >= Size ? Size : 64;
        owner = GC.AllocateUninitializedArray<byte>(bytes + alignment + 2 * guard, pinned: true);
        byte* start = (byte*)(((nint)Unsafe.AsPointer(ref owner[guard]) + alignment - 1) & -alignment);
        Prefer(start, start + bytes);
        return start;
    }
}
