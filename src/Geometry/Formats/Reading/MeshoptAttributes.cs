using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>
/// Mode 0 of KHR_meshopt_compression, in both versions. A block of elements holds one run of bytes for each byte of an element,
/// and those are differences from the element before.
/// </summary>
internal static class MeshoptAttributes
{
    private const byte Version0 = 0xa0, Version1 = 0xa1;
    private const int Group = 16, LongestBlock = 256, BlockBytes = 8192;

    // Version 1 says how each run is stored, and how each four bytes of an element differ.
    private const int AllZero = 2, Literal = 3;
    private const int ByBytes = 0, ByPairs = 1, ByRotatedBits = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(ReadOnlySpan<byte> packed, Span<byte> elements, int stride)
    {
        bool isNew = packed is [Version1, ..];
        int modeBytes = isNew ? stride / 4 : 0, blockLength = Math.Min((BlockBytes / stride) & -Group, LongestBlock);
        var stream = new MeshoptStream(packed, isNew ? Version1 : Version0, tail: Math.Max(stride + modeBytes, isNew ? 24 : 32));
        Span<byte> run = stackalloc byte[LongestBlock];
        for (Span<byte> rest = elements; !rest.IsEmpty;)
        {
            int count = Math.Min(blockLength, rest.Length / stride);
            ReadOnlySpan<byte> controls = stream.Take(modeBytes);
            for (int part = 0; part < stride; part++)
            {
                int? control = isNew ? TwoBits(controls, part) : null;
                if (control == AllZero)
                    run.Clear();
                else if (control == Literal)
                    stream.Take(count).CopyTo(run);
                else
                    ReadGroups(ref stream, run, count, control switch { null => [0, 2, 4, 8], 0 => [0, 1, 2, 4], _ => [1, 2, 4, 8] });
                for (int element = 0; element < count; element++)
                    rest[element * stride + part] = run[element];
            }

            rest = rest[(count * stride)..];
        }

        stream.RequireEnd();
        AddUp(elements, packed[^(stride + modeBytes)..^modeBytes], packed[^modeBytes..]);
    }

    private static int TwoBits(ReadOnlySpan<byte> bytes, int index) => (bytes[index / 4] >> (index % 4 * 2)) & 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadGroups(ref MeshoptStream stream, scoped Span<byte> run, int count, scoped ReadOnlySpan<byte> widths)
    {
        int groups = (count + Group - 1) / Group;
        ReadOnlySpan<byte> header = stream.Take((groups + 3) / 4);
        for (int group = 0; group < groups; group++)
        {
            int width = widths[TwoBits(header, group)], escape = (1 << width) - 1;
            ReadOnlySpan<byte> bits = stream.Take(Group * width / 8);
            Span<byte> values = run.Slice(group * Group, Group);
            values.Clear();
            bits.CopyTo(values);
            for (int index = 0; index < Group && width is not (0 or 8); index++)
            {
                // Single bits start at the low end of a byte, and wider numbers at the high end.
                int at = index * width, value = (bits[at / 8] >> (width == 1 ? at % 8 : 8 - width - at % 8)) & escape;
                values[index] = value == escape ? stream.Byte() : (byte)value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUp(Span<byte> elements, ReadOnlySpan<byte> baseline, ReadOnlySpan<byte> modes)
    {
        for (int first = 0; first < baseline.Length; first += 4)
        {
            int mode = modes.IsEmpty ? ByBytes : modes[first / 4];
            if (mode is not (ByBytes or ByPairs) && (mode & 15) != ByRotatedBits)
                throw new InvalidDataException("it has an unknown kind of difference");
            uint word = BinaryPrimitives.ReadUInt32LittleEndian(baseline[first..]);
            for (long at = first; at < elements.Length; at += baseline.Length)
            {
                uint change = BinaryPrimitives.ReadUInt32LittleEndian(elements[(int)at..]);
                word = mode == ByBytes ? Sum(word, change, 8)
                    : mode == ByPairs ? Sum(word, change, 16)
                    : word ^ BitOperations.RotateRight(change, mode >> 4);
                BinaryPrimitives.WriteUInt32LittleEndian(elements[(int)at..], word);
            }
        }
    }

    /// <summary>Adds a signed change to each field of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Sum(uint word, uint change, int width)
    {
        (uint sum, uint mask) = (0, (1u << width) - 1);
        for (int shift = 0; shift < 32; shift += width)
            sum |= (((word >> shift) + MeshoptStream.Signed((change >> shift) & mask)) & mask) << shift;
        return sum;
    }
}
