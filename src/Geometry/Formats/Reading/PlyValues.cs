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
    private readonly long items = header.Elements.Where(element => element.Properties.Count > 0).Sum(element => (long)element.Count);
    private TextScanner text = new(body, path, header.Lines);
    private ReadOnlySpan<byte> rest = body;
    private bool? hasRows;
    private bool inItem;

    /// <summary>The first row that had more values than the header declares, if any did.</summary>
    public InputException? LongRow { get; private set; }

    /// <summary>Text may flow from line to line, and is taken for rows only if it has just a line for each item.</summary>
    private bool HasRows => hasRows ??= LinesOf(new TextScanner(rest, path)) == items;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Next(TypeCode type)
    {
        if (encoding == PlyEncoding.Text)
        {
            ReadOnlySpan<byte> word = text.Word();
            if (word.IsEmpty && inItem && HasRows)
                throw Fault("this row has fewer values than the header declares.");
            word = word.IsEmpty ? text.WordOnAnyLine() : word;
            inItem = true;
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

    /// <summary>Skips what a row has beyond its item's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndItem()
    {
        inItem = false;
        TextScanner ahead = text;
        if (encoding != PlyEncoding.Text || ahead.Word().IsEmpty || !HasRows)
            return;
        LongRow ??= Fault("this row has more values than the header declares.");
        text.Rest();
    }

    /// <summary>Whether more than blanks follow.</summary>
    public bool HasMore() => encoding == PlyEncoding.Text ? !text.WordOnAnyLine().IsEmpty : rest.ContainsAnyExcept("\0\r\n \x1A"u8);

    public readonly InputException Fault(string message) =>
        encoding == PlyEncoding.Text ? text.Fault(message) : InputException.InFile(path, null, message);

    private static long LinesOf(TextScanner whole)
    {
        long lines = 0;
        for (; !whole.WordOnAnyLine().IsEmpty; whole.SkipLine())
            lines++;
        return lines;
    }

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
