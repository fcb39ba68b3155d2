using System.Runtime.InteropServices;

namespace CaLang.AssimpHost;

internal static class ArrayWriting
{
    /// <summary>Writes values after their length in bytes.</summary>
    public static void WriteArray<T>(this BinaryWriter output, IEnumerable<T> values) where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes<T>([.. values]);
        output.Write(bytes.Length);
        output.Write(bytes);
    }
}
