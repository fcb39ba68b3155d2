using CaLang.Runtime;

namespace CaLang.Geometry;

/// <summary>Makes arrays that may take hundreds of megabytes, and that the caller will fill.</summary>
internal static unsafe class LargeArray
{
    /// <summary>An array with unspecified contents.</summary>
    public static T[] Of<T>(int length) where T : unmanaged => InHugePages(GC.AllocateUninitializedArray<T>(length));

    public static T[] OfZeros<T>(int length) where T : unmanaged => InHugePages(new T[length]);

    private static T[] InHugePages<T>(T[] array) where T : unmanaged
    {
        fixed (T* start = array)
            HugePages.Prefer(start, start + array.Length);
        return array;
    }
}
