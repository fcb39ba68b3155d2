namespace CaLang.Geometry.Formats.Images;

/// <summary>A stream of Basis Universal: bits from the lowest of each byte, and Huffman codes much like Deflate's.</summary>
internal sealed class BasisBits(ArraySegment<byte> bytes)
{
    private const int LongestCode = 16, FewZeros = 17, ManyZeros = 18, FewRepeats = 19, ManyRepeats = 20;

    private static readonly int[] LengthOrder = [17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16];

    /// <summary>In bits.</summary>
    public long Position { get; set; }

    /// <summary>A number of up to 16 bits.</summary>
    public int Take(int count)
    {
        int number = 0, skipped = (int)(Position & 7), first = (int)(Position >> 3);
        for (int taken = 0; taken < skipped + count; taken += 8)
            number |= bytes[first + taken / 8] << taken;
        Position += count;
        return (number >> skipped) & ((1 << count) - 1);
    }

    /// <summary>A number in pieces of so many bits, each followed by one that says whether there are more.</summary>
    public int TakePieces(int pieceBits)
    {
        long number = 0;
        for (int shift = 0; shift < 32; shift += pieceBits)
        {
            number |= (long)Take(pieceBits) << shift;
            if (Take(1) == 0)
                return checked((int)number);
        }

        throw new InvalidDataException();
    }

    public int Take(Huffman code)
    {
        // The codes of one length are consecutive, so only the distance from the first of them is kept.
        for (int length = 1, beyond = 0, passed = 0; length <= LongestCode; length++)
        {
            beyond = beyond << 1 | Take(1);
            int count = code.CountOfLength[length];
            if (beyond < count)
                return code.Symbols[passed + beyond];
            (beyond, passed) = (beyond - count, passed + count);
        }

        throw new InvalidDataException();
    }

    public Huffman TakeCode()
    {
        int[] lengths = new int[Take(14)], lengthsOfLengths = new int[LengthOrder.Length];
        foreach (int symbol in LengthOrder.AsSpan(0, lengths.Length == 0 ? 0 : Take(5)))
            lengthsOfLengths[symbol] = Take(3);
        var lengthCode = new Huffman(lengthsOfLengths);
        for (int known = 0; known < lengths.Length;)
        {
            (int length, int run) = Take(lengthCode) switch
            {
                FewZeros => (0, 3 + Take(3)),
                ManyZeros => (0, 11 + Take(7)),
                FewRepeats => (lengths[known - 1], 3 + Take(2)),
                ManyRepeats => (lengths[known - 1], 7 + Take(7)),
                var plain => (plain, 1),
            };
            lengths.AsSpan(known, run).Fill(length);
            known += run;
        }

        return new Huffman(lengths);
    }

    /// <summary>The canonical code in which each symbol has so many bits; one with none is not used.</summary>
    internal sealed class Huffman(int[] lengths)
    {
        public int[] CountOfLength { get; } = [.. Enumerable.Range(0, LongestCode + 1).Select(length => lengths.AsSpan().Count(length))];

        /// <summary>In the order of their codes.</summary>
        public int[] Symbols { get; } =
            [.. Enumerable.Range(0, lengths.Length).Where(symbol => lengths[symbol] > 0).OrderBy(symbol => lengths[symbol])];
    }
}
