namespace CaLang.Geometry.Formats.Images;

/// <summary>
/// Decodes UASTC LDR 4 × 4, as Binomial's specification defines it; its tables are in the public domain. A block splits its texels into
/// subsets, each with two colours, and gives each texel a weight between those.
/// </summary>
internal static class UastcDecoder
{
    private const int SolidCode = 0x17, SolidCodeBits = 5, Alpha = 3;

    // The subset of each texel.
    private static readonly string[] Whole = ["0000000000000000"];

    private static readonly string[] Halves =
    [
        "0011001100110011", "0001000100010001", "1000100010001000", "0001001100110111", "1111111011101100", "0011011101111111",
        "1110110010000000", "1111111011001000", "0000000000010011", "1100100000000000", "0000000101111111", "1111111111101000",
        "1110100000000000", "1111111100000000", "0000111111111111", "1111111111110000", "1000111011111111", "1111111101110001",
        "0111001100010000", "0011000100000000", "0000100011001110", "1111111101110011", "1000110011001110", "0011000100010000",
        "1111011101110011", "0110011001100110", "1111000000001111", "1010101010101010", "1111000011110000", "1001001101101100",
    ];

    private static readonly string[] Thirds =
    [
        "0000000011221122", "1111111100002222", "1111000000002222", "1111222200000000", "1120112011201120", "0112011201120112",
        "0211021102110211", "2000200021112111", "2012201220122012", "1111000022221111", "0022001100110022",
    ];

    private static readonly string[] OtherHalves =
    [
        "0000111100000000", "0010001000100010", "1100110010000000", "0000000100110011", "1111111100001111", "0100010001000100",
        "0001001111111111", "0111001100110011", "1100000000111100", "0111011100000000", "0000000011101110", "1100000000001100",
        "0111001100000000", "0000000111111111", "1111111111110110", "1100110011001000", "1111111110001000", "0011011011001000",
        "1111011100000000",
    ];

    private static readonly Quantiser Of12 = new(2, 3, "b000b0bb0", 93), Of40 = new(3, 5, "cb0000cbc", 26);
    private static readonly Quantiser Of48 = new(4, 3, "dcb000dcb", 22), Of160 = new(5, 5, "edcb0000e", 6);
    private static readonly Quantiser Of192 = new(6, 3, "fedcb000f", 5), Of16 = new(4), Of32 = new(5), Of256 = new(8);

    private static readonly Mode[] Modes =
    [
        new(0x01, 4, 15, 3, Of192, 4, Whole), new(0x35, 6, 15, 3, Of256, 2, Whole), new(0x1D, 5, 15, 3, Of16, 3, Halves),
        new(0x03, 5, 15, 3, Of12, 2, Thirds), new(0x13, 5, 15, 3, Of40, 2, Halves), new(0x0B, 5, 15, 3, Of256, 3, Whole),
        new(0x1B, 5, 15, 3, Of160, 2, Whole, Planes: 2), new(0x07, 5, 15, 3, Of40, 2, OtherHalves), new(0x0F, 5, 23, 4, Of16, 2, Halves),
        new(0x02, 3, 17, 4, Of48, 4, Whole), new(0x00, 2, 17, 4, Of48, 2, Whole, Planes: 2), new(0x06, 3, 17, 4, Of192, 3, Whole),
        new(0x1F, 5, 23, 4, Of256, 1, Whole, Planes: 2), new(0x0D, 5, 23, 4, Of256, 2, Whole), new(0x05, 7, 23, 2, Of256, 4, Whole),
        new(0x15, 6, 23, 2, Of256, 2, Halves), new(0x25, 6, 23, 2, Of256, 2, Whole, Planes: 2), new(0x09, 4, 15, 3, Of32, 5, Whole),
    ];

    /// <summary>By a block's first seven bits.</summary>
    private static readonly Mode?[] ModeOfStart =
        [.. Enumerable.Range(0, 128).Select(start => Array.Find(Modes, mode => start % (1 << mode.CodeBits) == mode.Code))];

    public static TexelFormat Format { get; } = new(4, 16, (bytes, width, height) =>
    {
        var image = new RgbaImage(width, height);
        var bits = new BasisBits(bytes);
        Span<uint> texels = stackalloc uint[16];
        for (int block = 0, columns = (width + 3) / 4; block < bytes.Length / 16; block++)
        {
            bits.Position = 128L * block;
            if (ModeOfStart[bytes[16 * block] & 127] is { } mode)
                ReadBlock(bits, mode, texels);
            else if (bits.Take(SolidCodeBits) == SolidCode)
                texels.Fill((uint)(bits.Take(16) | bits.Take(16) << 16));
            else
                throw new InvalidDataException();
            TexelFormat.PutBlock(image, block % columns * 4, block / columns * 4, texels);
        }

        return image;
    });

    private static void ReadBlock(BasisBits bits, Mode mode, Span<uint> texels)
    {
        bits.Position += mode.CodeBits + mode.HintBits;
        string subsets = mode.Patterns[bits.Take(BitsFor(mode.Patterns.Length))];
        int onSecondPlane = mode.Planes == 1 ? -1 : mode.Channels == 2 ? Alpha : bits.Take(2);
        Span<int> ends = stackalloc int[2 * mode.Channels * (mode.Patterns == Whole ? 1 : mode.Patterns == Thirds ? 3 : 2)];
        mode.Ends.Read(bits, ends);
        for (int texel = 0; texel < 16; texel++)
        {
            // The top bit of a subset's first weights is always 0, and is left out.
            int stored = mode.WeightBits - (subsets.IndexOf(subsets[texel]) == texel ? 1 : 0);
            int weight = Weight(bits.Take(stored), mode.WeightBits);
            int other = mode.Planes == 2 ? Weight(bits.Take(stored), mode.WeightBits) : 0;
            texels[texel] = mode.Channels == 3 ? 0xFF00_0000 : 0;
            for (int channel = 0; channel < (mode.Channels == 3 ? 3 : 4); channel++)
            {
                // Two channels are grey and alpha.
                int at = 2 * ((subsets[texel] - '0') * mode.Channels + (mode.Channels == 2 ? channel / Alpha : channel));
                int share = channel == onSecondPlane ? other : weight;
                texels[texel] |= (uint)((257 * (ends[at] * (64 - share) + ends[at + 1] * share) + 32) >> 14) << 8 * channel;
            }
        }
    }

    private static int BitsFor(int choices) => 32 - int.LeadingZeroCount(choices - 1);

    /// <summary>From 0 to 64.</summary>
    private static int Weight(int number, int bits) => Widen(number, bits, 6) is var weight && weight > 32 ? weight + 1 : weight;

    /// <summary>Repeats a number's bits until there are enough.</summary>
    private static int Widen(int number, int bits, int wanted)
    {
        for (; bits < wanted; bits *= 2)
            number |= number << bits;
        return number >> (bits - wanted);
    }

    /// <summary>A kind of block. Its hints serve only transcoding. With two planes, one channel has weights of its own.</summary>
    private sealed record Mode(
        int Code, int CodeBits, int HintBits, int Channels, Quantiser Ends, int WeightBits, string[] Patterns, int Planes = 1);

    /// <summary>
    /// How a colour's level is stored: as some bits, perhaps under a digit in base 3 or 5. The spread of those bits, a to f, and the
    /// digit's step are B and C in ASTC's table for unquantising.
    /// </summary>
    private sealed class Quantiser(int lowBits, int radix = 1, string spread = "", int step = 0)
    {
        private readonly int[] levels = [.. Enumerable.Range(0, radix << lowBits).Select(stored =>
        {
            int flip = stored % 2 * 0x1FF;
            int scattered = spread.Aggregate(0, (sum, letter) => 2 * sum + (letter == '0' ? 0 : (stored >> (letter - 'a')) & 1));
            return radix == 1 ? Widen(stored, lowBits, 8) : (flip & 0x80) | (((stored >> lowBits) * step + scattered) ^ flip) >> 2;
        })];

        public void Read(BasisBits bits, Span<int> ends)
        {
            // All the digits come first, several to a number.
            for (int first = 0, together = radix == 3 ? 5 : 3; first < ends.Length; first += together)
            {
                Span<int> digits = ends.Slice(first, Math.Min(together, ends.Length - first));
                int choices = 1;
                for (int digit = 0; digit < digits.Length; digit++)
                    choices *= radix;
                int number = bits.Take(BitsFor(choices));
                foreach (ref int digit in digits)
                    (number, digit) = Math.DivRem(number, radix);
            }

            foreach (ref int end in ends)
                end = levels[end << lowBits | bits.Take(lowBits)];
        }
    }
}
