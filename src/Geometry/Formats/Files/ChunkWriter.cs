using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CaLang.Geometry.Formats.Files;

/// <summary>Gathers millions of small values into large writes. Binary values are little-endian, as every supported machine is.</summary>
internal sealed class ChunkWriter(Stream stream, CancellationToken cancellation)
{
    private readonly byte[] buffer = new byte[1 << 18];
    private int used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put<T>(T value) where T : unmanaged
    {
        if (used > buffer.Length - Unsafe.SizeOf<T>())
            Flush();
        Unsafe.WriteUnaligned(ref buffer[used], value);
        used += Unsafe.SizeOf<T>();
    }

    public void Text(string text) => Text(Encoding.UTF8.GetBytes(text));

    public void Text(ReadOnlySpan<byte> text)
    {
        foreach (byte part in text)
            Put(part);
    }

    /// <summary>Writes a separator, then a number as the shortest text that reads back the same.</summary>
    public void Number<T>(char separator, T value) where T : IUtf8SpanFormattable
    {
        Put((byte)separator);
        int length;
        while (!value.TryFormat(buffer.AsSpan(used), out length, default, CultureInfo.InvariantCulture))
            Flush();
        used += length;
    }

    public void Flush()
    {
        cancellation.ThrowIfCancellationRequested();
        stream.Write(buffer, 0, used);
        used = 0;
    }
}
