global using Rows = System.Runtime.Intrinsics.Vector512<ushort>;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

[module: SkipLocalsInit]

namespace CaLang.Runtime.Engines.Simd.Pages;

/// <summary>
/// Operations on a page of bits: one for each cell of a tile, as 8 vectors of 32 rows. Where the processor's vectors
/// are narrower than 512 bits, .NET splits each operation, so there is one code path for all.
/// </summary>
internal static unsafe class Bits
{
    public const int Vectors = 8;
    public const int Bytes = TileGrid.Cells / 8;
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private static readonly Arena Constants = new(firstBlock: 2 * Bytes);

    /// <summary>Shared and read-only. Code may compare a page with it, to skip work.</summary>
    public static readonly Rows* Zeros = Filled(0);

    /// <inheritdoc cref="Zeros"/>
    public static readonly Rows* Ones = Filled(ushort.MaxValue);

    /// <summary>A channel's page; <see cref="Zeros"/> or <see cref="Ones"/> where the tile is uniform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rows* PageOf(BitChannel channel, int tile) =>
        !channel.IsUniform(tile) ? (Rows*)channel.Page(tile) : channel.IsBackground(tile) ? Zeros : Ones;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(Rows* to, Rows* from) =>
        (to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7]) =
        (from[0], from[1], from[2], from[3], from[4], from[5], from[6], from[7]);

    /// <summary>Starts to load a page that will soon be needed. It may be null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(Rows* page)
    {
        for (int i = 0; i < Vectors && Sse.IsSupported && page != null; i++)
            Sse.Prefetch0(page + i);
    }

    /// <summary>Keeps the cells of <paramref name="mask"/> whose bit is <paramref name="wanted"/>. Returns whether any are left.</summary>
    [MethodImpl(Hot)]
    public static bool Keep(Rows* mask, Rows* bits, bool wanted)
    {
        Rows flip = wanted ? Rows.Zero : Rows.AllBitsSet;
        Rows any = Rows.Zero;
        for (int i = 0; i < Vectors; i++)
            any |= mask[i] &= bits[i] ^ flip;
        return any != Rows.Zero;
    }

    [MethodImpl(Hot)]
    public static void Add(Rows* mask, Rows* bits)
    {
        for (int i = 0; i < Vectors; i++)
            mask[i] |= bits[i];
    }

    /// <summary>Whether every cell of <paramref name="part"/> is in <paramref name="whole"/>.</summary>
    [MethodImpl(Hot)]
    public static bool Covers(Rows* whole, Rows* part)
    {
        Rows missing = Rows.Zero;
        for (int i = 0; i < Vectors; i++)
            missing |= Vector512.AndNot(part[i], whole[i]);
        return missing == Rows.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flip(Rows* page, int index) => ((ulong*)page)[index >> 6] ^= 1UL << index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Rows* page, int index) => ((ulong*)page)[index >> 6] |= 1UL << index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Get(Rows* page, int index) => (int)(((ulong*)page)[index >> 6] >> index) & 1;

    [MethodImpl(Hot)]
    public static int Count(Rows* mask)
    {
        int count = 0;
        for (int word = 0; word < BitChannel.Words; word++)
            count += BitOperations.PopCount(((ulong*)mask)[word]);
        return count;
    }

    /// <summary>A bit for each 64-bit word that is not 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong UsedWords(Rows* mask)
    {
        ulong empty = 0;
        for (int i = 0; i < Vectors; i++)
            empty |= Vector512.Equals(mask[i].AsUInt64(), Vector512<ulong>.Zero).ExtractMostSignificantBits() << (8 * i);
        return ~empty;
    }

    /// <summary>Writes the index of each cell in order, and returns how many there are.</summary>
    [MethodImpl(Hot)]
    public static int List(Rows* mask, int* indices)
    {
        int count = 0;
        for (ulong words = UsedWords(mask); words != 0; words &= words - 1)
        {
            int word = BitOperations.TrailingZeroCount(words);
            ulong bits = ((ulong*)mask)[word];
            if (bits == ulong.MaxValue)
            {
                for (int first = 0; first < 64; first += 16, count += 16)
                    (Vector512<int>.Indices + Vector512.Create(word * 64 + first)).Store(indices + count);
                continue;
            }

            for (; bits != 0; bits &= bits - 1)
                indices[count++] = word * 64 + BitOperations.TrailingZeroCount(bits);
        }

        return count;
    }

    /// <summary>The smallest box around the cells of a mask that is not empty, from the tile's corner.</summary>
    [MethodImpl(Hot)]
    public static Box Bounds(Rows* mask)
    {
        Rows all = Rows.Zero;
        for (int i = 0; i < Vectors; i++)
            all |= mask[i];
        Vector256<ushort> slice = all.GetLower() | all.GetUpper();
        uint ys = ~Vector256.Equals(slice, Vector256<ushort>.Zero).ExtractMostSignificantBits() & 0xFFFF;
        Vector128<ulong> half = (slice.GetLower() | slice.GetUpper()).AsUInt64();
        ulong rows = half[0] | half[1];
        uint xs = (ushort)(rows | (rows >> 16) | (rows >> 32) | (rows >> 48));
        ulong words = UsedWords(mask);
        return new Box(
            new Int3(BitOperations.TrailingZeroCount(xs), BitOperations.TrailingZeroCount(ys), BitOperations.TrailingZeroCount(words) / 4),
            new Int3(BitOperations.Log2(xs), BitOperations.Log2(ys), BitOperations.Log2(words) / 4));
    }

    private static Rows* Filled(ushort row)
    {
        Rows* page = Constants.Page();
        new Span<Rows>(page, Vectors).Fill(Vector512.Create(row));
        return page;
    }
}
