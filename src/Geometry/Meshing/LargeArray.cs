using CaLang.Runtime;

namespace CaLang.Geometry.Meshing;

/// <summary>Makes arrays that may take hundreds of megabytes, and that the caller will fill.</summary>
internal static unsafe class LargeArray
{
    /// <summary>An array with unspecified contents.</summary>
    public static T[] Of<T>(int length) where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
            HugePages.Prefer(start, start + length);
        return array;
    }
}
