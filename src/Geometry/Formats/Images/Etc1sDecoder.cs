using System.Buffers.Binary;

namespace CaLang.Geometry.Formats.Images;

/// <summary>
/// Decodes ETC1S, as Binomial's specification of .basis files defines it. Each block of 4 × 4 texels picks four colours from one
/// codebook, and from another its selectors, which give one of the four to each texel.
/// </summary>
internal sealed class Etc1sDecoder
{
    private const int HeaderBytes = 20, ImageBytes = 20;
    private const int FromLeft = 0, FromAbove = 1, FromAboveLeft = 2, RepeatedGuesses = 256, LongRun = 63, ShortestRun = 3;

    /// <summary>ETC1's steps of brightness, each of which is added and taken away.</summary>
    private static readonly (int Small, int Large)[] Steps = [(2, 8), (5, 17), (9, 29), (13, 42), (18, 60), (24, 80), (33, 106), (47, 183)];

    private readonly uint[][] palettes;
    private readonly uint[] selectors;
    private readonly BasisBits.Huffman guessCode, paletteCode, selectorCode, runCode;
    private readonly int historyLength;

    private Etc1sDecoder(ArraySegment<byte> shared, int images)
    {
        ArraySegment<byte> books = shared[checked(HeaderBytes + images * ImageBytes)..];
        (int paletteBytes, int selectorBytes) = (Word(shared, 4), Word(shared, 8));
        palettes = ReadPalettes(new BasisBits(books[..paletteBytes]), BinaryPrimitives.ReadUInt16LittleEndian(shared));
        selectors = ReadSelectors(
            new BasisBits(books.Slice(paletteBytes, selectorBytes)), BinaryPrimitives.ReadUInt16LittleEndian(shared[2..]));
        var codes = new BasisBits(books.Slice(paletteBytes + selectorBytes, Word(shared, 12)));
        (guessCode, paletteCode, selectorCode, runCode) = (codes.TakeCode(), codes.TakeCode(), codes.TakeCode(), codes.TakeCode());
        historyLength = codes.Take(13);
    }

    /// <summary>The first image of a KTX2 file, from the data that all its <paramref name="images"/> share and the first level's.</summary>
    public static RgbaImage Decode(ArraySegment<byte> shared, int images, ArraySegment<byte> level, int width, int height)
    {
        var decoder = new Etc1sDecoder(shared, images);
        RgbaImage image = SliceAt(HeaderBytes + 4);
        if (Word(shared, HeaderBytes + 16) > 0)
        {
            // Alpha is the green of a second picture.
            byte[] alpha = SliceAt(HeaderBytes + 12).Pixels;
            for (int at = 0; at < alpha.Length; at += 4)
                image.Pixels[at + 3] = alpha[at + 1];
        }

        return image;

        RgbaImage SliceAt(int at) => decoder.ReadSlice(new BasisBits(level.Slice(Word(shared, at), Word(shared, at + 4))), width, height);
    }

    private static int Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    private static uint[][] ReadPalettes(BasisBits bits, int count)
    {
        BasisBits.Huffman dark = bits.TakeCode(), middling = bits.TakeCode(), light = bits.TakeCode(), contrastCode = bits.TakeCode();
        bool isGrey = bits.Take(1) == 1;
        (int[] colour, int contrast) = ([16, 16, 16], 0);
        uint[][] palettes = new uint[count][];
        for (int index = 0; index < count; index++)
        {
            contrast = (contrast + bits.Take(contrastCode)) & 7;
            for (int channel = 0; channel < 3; channel++)
            {
                int before = colour[channel];
                colour[channel] = isGrey && channel > 0 ? colour[0]
                    : (before + bits.Take(before <= 9 ? dark : before <= 21 ? middling : light)) & 31;
            }

            (int small, int large) = Steps[contrast];
            palettes[index] = [Shade(-large), Shade(-small), Shade(small), Shade(large)];
        }

        return palettes;

        uint Shade(int step) => Level(colour[0], step) | Level(colour[1], step) << 8 | Level(colour[2], step) << 16 | 0xFF00_0000;

        static uint Level(int fiveBits, int step) => (uint)Math.Clamp((fiveBits << 3 | fiveBits >> 2) + step, 0, 255);
    }

    /// <summary>Two bits for each texel, from the lowest.</summary>
    private static uint[] ReadSelectors(BasisBits bits, int count)
    {
        if (bits.Take(2) != 0)
            throw new NotSupportedException("It is a KTX2 file whose selectors are in a codebook outside it.");
        BasisBits.Huffman? changeCode = bits.Take(1) == 1 ? null : bits.TakeCode();
        uint[] selectors = new uint[count];
        for (int index = 0; index < count; index++)
        {
            bool isChange = changeCode is not null && index > 0;
            selectors[index] = isChange ? selectors[index - 1] : 0;
            for (int row = 0; row < 4; row++)
                selectors[index] ^= (uint)(isChange ? bits.Take(changeCode!) : bits.Take(8)) << 8 * row;
        }

        return selectors;
    }

    private RgbaImage ReadSlice(BasisBits bits, int width, int height)
    {
        var image = new RgbaImage(width, height);
        int columns = (width + 3) / 4, palette = 0;
        int[] above = new int[columns], here = new int[columns], guesses = new int[(columns + 1) / 2];
        using IEnumerator<int> nextGuesses = Guesses(bits).GetEnumerator(), nextSelectors = Selectors(bits).GetEnumerator();
        Span<uint> texels = stackalloc uint[16];
        for (int row = 0; 4 * row < height; row++, (above, here) = (here, above))
        {
            for (int column = 0; column < columns; column++)
            {
                if (row % 2 == 0 && column % 2 == 0)
                    guesses[column / 2] = Next(nextGuesses);
                here[column] = palette = ((guesses[column / 2] >> (row % 2 * 4 + column % 2 * 2)) & 3) switch
                {
                    FromLeft => palette,
                    FromAbove => above[column],
                    FromAboveLeft => above[column - 1],
                    _ => (palette + bits.Take(paletteCode)) % palettes.Length,
                };
                uint chosen = selectors[Next(nextSelectors)];
                for (int texel = 0; texel < 16; texel++)
                    texels[texel] = palettes[palette][(chosen >> 2 * texel) & 3];
                TexelFormat.PutBlock(image, 4 * column, 4 * row, texels);
            }
        }

        return image;

        static int Next(IEnumerator<int> numbers) => numbers.MoveNext() ? numbers.Current : throw new InvalidDataException();
    }

    /// <summary>For each group of 2 × 2 blocks, two bits a block that say where its palette comes from.</summary>
    private IEnumerable<int> Guesses(BasisBits bits)
    {
        for (int last = 0; ;)
        {
            int symbol = bits.Take(guessCode);
            (last, int run) = symbol == RepeatedGuesses ? (last, checked(ShortestRun + bits.TakePieces(4))) : (symbol, 1);
            while (run-- > 0)
                yield return last;
        }
    }

    /// <summary>Each block's entry of the codebook: given outright, or by its place among those that were used lately.</summary>
    private IEnumerable<int> Selectors(BasisBits bits)
    {
        int[] history = new int[historyLength];
        for (int next = historyLength / 2; ;)
        {
            int symbol = bits.Take(selectorCode), place = symbol - selectors.Length;
            if (place < 0)
            {
                yield return history[next] = symbol;
                next = next + 1 < historyLength ? next + 1 : historyLength / 2;
            }
            else if (place < historyLength)
            {
                yield return history[place];
                (history[place], history[place / 2]) = (history[place / 2], history[place]);
            }
            else
            {
                int length = bits.Take(runCode);
                for (int run = checked(ShortestRun + (length == LongRun ? bits.TakePieces(7) : length)); run > 0; run--)
                    yield return history[0];
            }
        }
    }
}
