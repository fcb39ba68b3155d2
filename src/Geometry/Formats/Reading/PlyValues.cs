using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>The numbers after a PLY header, whether they are text or binary.</summary>
internal ref struct PlyValues(ReadOnlySpan<byte> body, PlyHeader header, string path)
{
    private const string CutShort = "the file is cut short: it has less than its header promises.";

    private readonly PlyEncoding encoding = header.Encoding;
    private readonly string path = path;
    private TextScanner text = new(body, path, header.Lines);
    private ReadOnlySpan<byte> rest = body;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Next(TypeCode type)
    {
        if (encoding == PlyEncoding.Text)
        {
            ReadOnlySpan<byte> word = text.WordOnAnyLine();
            return TextScanner.TryParse(word, out double value)
                ? value
                : throw Fault(word.IsEmpty ? CutShort : $"{TextScanner.Quote(word)} is not a number.");
        }

        return type switch
        {
            TypeCode.SByte => Take<sbyte>(),
            TypeCode.Byte => Take<byte>(),
            TypeCode.Int16 => Take<short>(),
            TypeCode.UInt16 => Take<ushort>(),
            TypeCode.Int32 => Take<int>(),
            TypeCode.UInt32 => Take<uint>(),
            TypeCode.Single => (double)Take<float>(),
            _ => Take<double>(),
        };
    }

    public readonly InputException Fault(string message) =>
        encoding == PlyEncoding.Text ? text.Fault(message) : InputException.InFile(path, null, message);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Take<T>() where T : unmanaged
    {
        if (!MemoryMarshal.TryRead(rest, out T value))
            throw Fault(CutShort);
        rest = rest[Unsafe.SizeOf<T>()..];
        if (encoding == PlyEncoding.BigEndian)
            MemoryMarshal.AsBytes(new Span<T>(ref value)).Reverse();
        return value;
    }
}
