using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>What lies between the header and the tail of meshopt data. Any fault is an <see cref="InvalidDataException"/>.</summary>
internal ref struct MeshoptStream
{
    private ReadOnlySpan<byte> rest;

    public MeshoptStream(ReadOnlySpan<byte> packed, byte header, int tail)
    {
        if (packed.Length < 1 + tail)
            throw CutShort();
        if (packed[0] != header)
            throw new InvalidDataException("it is of an unknown version");
        rest = packed[1..^tail];
    }

    /// <summary>Undoes the zigzag code, in which odd numbers are the negative ones.</summary>
    public static uint Signed(uint code) => (code >> 1) ^ (0 - (code & 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Take(int count)
    {
        if (count > rest.Length)
            throw CutShort();
        ReadOnlySpan<byte> taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    public byte Byte() => Take(1)[0];

    /// <summary>Seven bits to a byte, the lowest first.</summary>
    public uint Number()
    {
        uint number = 0;
        for (int shift = 0; shift < 32; shift += 7)
        {
            uint part = Byte();
            number |= (part & 127) << shift;
            if (part < 128)
                return number;
        }

        throw new InvalidDataException("a number is too long");
    }

    public readonly void RequireEnd()
    {
        if (!rest.IsEmpty)
            throw new InvalidDataException("it has bytes left over");
    }

    private static InvalidDataException CutShort() => new("it ends too early");
}
