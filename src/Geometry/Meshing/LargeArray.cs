using System.Runtime.InteropServices;

namespace CaLang.Geometry.Meshing;

/// <summary>Makes arrays that may take hundreds of megabytes, and that the caller will fill.</summary>
internal static unsafe class LargeArray
{
    private const nint HugePage = 2 << 20;
    private const int PreferHugePages = 14;

    private static readonly delegate* unmanaged<nint, nint, int, int> Advise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged<nint, nint, int, int>)address
            : null;

    /// <summary>An array with unspecified contents.</summary>
    public static T[] Of<T>(int length) where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);

        // Faulting in small pages can cost more than computing what goes in them. The advice is only a hint, and may fail.
        fixed (T* start = array)
        {
            nint first = ((nint)start + HugePage - 1) & -HugePage, end = (nint)(start + length) & -HugePage;
            if (end > first && Advise is not null)
                _ = Advise(first, end - first, PreferHugePages);
        }

        return array;
    }
}
