using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Voxels;
using Ints = System.Runtime.Intrinsics.Vector512<int>;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary>Reads whole numbers from bit planes, lowest first, into lanes.</summary>
internal static unsafe class LaneBits
{
    [MethodImpl(Bits.Hot)]
    public static void Gather(ReadOnlySpan<BitChannel> planes, LaneCells* cells, Ints* numbers)
    {
        if (cells->IsOneTile)
        {
            Rows** own = stackalloc Rows*[StateChannel.MostPlanes];
            for (int bit = 0; bit < planes.Length; bit++)
                own[bit] = (Rows*)planes[bit].Page(cells->Tile[0]);
            Extract(own, planes.Length, cells, numbers);
            return;
        }

        for (int i = 0, count = cells->Vectors; i < count; i++)
        {
            Ints number = Ints.Zero;
            for (int bit = planes.Length - 1; bit >= 0; bit--)
                number += number + BitsAt(planes[bit].AllPages, cells->Tile + 16 * i, cells->Index + 16 * i);
            numbers[i] = number;
        }
    }

    /// <summary>The cells must all be in the tile of the pages.</summary>
    [MethodImpl(Bits.Hot)]
    public static void Extract(Rows** pages, int width, LaneCells* cells, Ints* numbers)
    {
        nint vectors = cells->Vectors, firstRow = cells->Index[0] / 16;
        if (!cells->IsRun)
        {
            for (nint i = 0; i < vectors; i++)
            {
                Ints number = Ints.Zero;
                for (nint bit = width - 1; bit >= 0; bit--)
                    number += number + BitsAt(pages[bit], cells->Index + 16 * i);
                numbers[i] = number;
            }

            return;
        }

        Ints bitOfLane = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        for (nint i = 0; i < vectors; i++)
        {
            Ints number = Ints.Zero;
            for (nint bit = width - 1; bit >= 0; bit--)
            {
                // Loading a row with the next is quicker than widening it.
                Ints row = Vector512.Create(Unsafe.ReadUnaligned<int>((ushort*)pages[bit] + firstRow + i));
                number += number - Vector512.Equals(row & bitOfLane, bitOfLane);
            }

            numbers[i] = number;
        }
    }

    // The lanes of a vector lie in few tiles, which take turns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ints BitsAt(PagedChannel<ulong>.Pages pages, int* tiles, int* indices)
    {
        Ints bits = Ints.Zero;
        if (!Avx512F.IsSupported)
        {
            for (int lane = 0; lane < 16; lane++)
                ((int*)&bits)[lane] = Bits.Get((Rows*)pages[tiles[lane]], indices[lane]);
            return bits;
        }

        for (uint left = ushort.MaxValue; left != 0;)
        {
            int tile = tiles[uint.TrailingZeroCount(left)];
            Ints isHere = Vector512.Equals(Vector512.Load(tiles), Vector512.Create(tile));
            bits |= Permute((Ints*)pages[tile], Vector512.Load(indices)) & isHere;
            left &= ~(uint)isHere.ExtractMostSignificantBits();
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ints BitsAt(Rows* page, int* indices)
    {
        if (Avx512F.IsSupported)
            return Permute((Ints*)page, Vector512.Load(indices));
        Ints bits = Ints.Zero;
        for (int lane = 0; lane < 16; lane++)
            ((int*)&bits)[lane] = Bits.Get(page, indices[lane]);
        return bits;
    }

    // A page is 128 words, and one permutation chooses among 32.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ints Permute(Ints* page, Ints indices)
    {
        Ints word = indices >>> 5, isOddQuarter = (indices << 21) >> 31, isUpperHalf = (indices << 20) >> 31;
        Ints lower = Vector512.ConditionalSelect(
            isOddQuarter, Avx512F.PermuteVar16x32x2(page[2], word, page[3]), Avx512F.PermuteVar16x32x2(page[0], word, page[1]));
        Ints upper = Vector512.ConditionalSelect(
            isOddQuarter, Avx512F.PermuteVar16x32x2(page[6], word, page[7]), Avx512F.PermuteVar16x32x2(page[4], word, page[5]));
        return Avx512F.RotateRightVariable(Vector512.ConditionalSelect(isUpperHalf, upper, lower), indices.AsUInt32()) & Ints.One;
    }
}
