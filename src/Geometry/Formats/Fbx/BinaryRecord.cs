using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.Fbx;

/// <summary>An entry of a binary FBX file, in either byte order.</summary>
internal sealed class BinaryRecord(string name, ArraySegment<byte> values, BinaryRecord.Layout layout) : FbxRecord(name)
{
    private const int ByteOrderAt = 22, FirstWideVersion = 7500;

    // Deflate cannot pack tighter than this.
    private const int MostInflation = 1032;

    public static ReadOnlySpan<byte> Signature => "Kaydara FBX Binary"u8;

    public static (FbxRecord Root, int Version) Parse(byte[] bytes, ModelFile file)
    {
        ArraySegment<byte> rest = bytes;
        var layout = new Layout(file, IsBigEndian: Take(ref rest, ByteOrderAt + 1)[^1] != 0);
        int version = layout.Take<int>(ref rest);
        var root = new BinaryRecord("", [], layout with { IsWide = version >= FirstWideVersion });
        root.ReadChildren(rest, 0);
        return (root, version);
    }

    public override double[] Numbers()
    {
        ArraySegment<byte> rest = values;
        if (rest is [(byte)'b' or (byte)'c' or (byte)'i' or (byte)'l' or (byte)'f' or (byte)'d', ..])
            return TakeArray(ref rest);
        var numbers = new List<double>();
        while (rest.Count > 0)
        {
            numbers.Add(TakeValue(ref rest) switch
            {
                long whole => whole,
                double number => number,
                _ => throw new FormatException($"{Name} must hold numbers"),
            });
        }

        return [.. numbers];
    }

    protected override List<object> ReadValues()
    {
        var read = new List<object>();
        for (ArraySegment<byte> rest = values; rest.Count > 0;)
            read.Add(TakeValue(ref rest));
        return read;
    }

    private static ArraySegment<byte> Take(ref ArraySegment<byte> rest, long count)
    {
        if ((ulong)count > (ulong)rest.Count)
            throw new FormatException("an entry runs past its end");
        ArraySegment<byte> taken = rest[..(int)count];
        rest = rest[(int)count..];
        return taken;
    }

    private void ReadChildren(ArraySegment<byte> rest, int depth)
    {
        if (depth > Deepest)
            throw TooDeep();

        // An entry starts with the place of its end in the file, and a list ends with one whose end is 0.
        while (rest.Count > 0 && Size(ref rest) is not 0 and long end)
        {
            layout.File.Context.Cancellation.ThrowIfCancellationRequested();
            ArraySegment<byte> entry = Take(ref rest, end - rest.Offset);
            (_, long valueBytes) = (Size(ref entry), Size(ref entry));
            string childName = Encoding.UTF8.GetString(Take(ref entry, layout.Take<byte>(ref entry)));
            var child = new BinaryRecord(childName, Take(ref entry, valueBytes), layout);
            child.ReadChildren(entry, depth + 1);
            Children.Add(child);
        }

        long Size(ref ArraySegment<byte> from) => layout.IsWide ? layout.Take<long>(ref from) : layout.Take<uint>(ref from);
    }

    private object TakeValue(ref ArraySegment<byte> rest) => (char)layout.Take<byte>(ref rest) switch
    {
        'B' or 'C' or 'Z' => (long)layout.Take<byte>(ref rest),
        'Y' => (long)layout.Take<short>(ref rest),
        'I' => (long)layout.Take<int>(ref rest),
        'L' => layout.Take<long>(ref rest),
        'F' => (double)layout.Take<float>(ref rest),
        'D' => layout.Take<double>(ref rest),
        'S' => Encoding.UTF8.GetString(Take(ref rest, layout.Take<uint>(ref rest))),
        'R' => Take(ref rest, layout.Take<uint>(ref rest)).ToArray(),
        _ => throw new FormatException($"{TextScanner.Quote(Name, 40)} has a value of an unknown kind"),
    };

    private double[] TakeArray(ref ArraySegment<byte> rest) => (char)layout.Take<byte>(ref rest) switch
    {
        'i' => TakeArray<int>(ref rest),
        'l' => TakeArray<long>(ref rest),
        'f' => TakeArray<float>(ref rest),
        'd' => TakeArray<double>(ref rest),
        _ => TakeArray<byte>(ref rest),
    };

    private unsafe double[] TakeArray<T>(ref ArraySegment<byte> rest) where T : unmanaged, INumber<T>
    {
        (uint count, bool isPacked) = (layout.Take<uint>(ref rest), layout.Take<uint>(ref rest) != 0);
        ArraySegment<byte> stored = Take(ref rest, layout.Take<uint>(ref rest));
        long length = (long)count * sizeof(T);
        if (length > Math.Min(Array.MaxLength, (long)stored.Count * (isPacked ? MostInflation : 1)))
            throw new FormatException($"{Name} has fewer numbers than it says");
        MemoryLimit.Require(length + 8.0 * count, layout.File.Path);

        var numbers = new T[count];
        Span<byte> bytes = MemoryMarshal.AsBytes(numbers.AsSpan());
        var source = new MemoryStream(stored.Array!, stored.Offset, stored.Count);
        try
        {
            using Stream unpacked = isPacked ? new ZLibStream(source, CompressionMode.Decompress) : source;
            unpacked.ReadExactly(bytes);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw new FormatException($"the numbers of {Name} cannot be unpacked", fault);
        }

        for (int at = 0; layout.IsBigEndian && at < bytes.Length; at += sizeof(T))
            bytes.Slice(at, sizeof(T)).Reverse();
        return numbers as double[] ?? Array.ConvertAll(numbers, double.CreateTruncating);
    }

    internal sealed record Layout(ModelFile File, bool IsBigEndian, bool IsWide = false)
    {
        public unsafe T Take<T>(ref ArraySegment<byte> rest) where T : unmanaged
        {
            Span<byte> bytes = stackalloc byte[sizeof(T)];
            BinaryRecord.Take(ref rest, sizeof(T)).AsSpan().CopyTo(bytes);
            if (IsBigEndian)
                bytes.Reverse();
            return MemoryMarshal.Read<T>(bytes);
        }
    }
}
