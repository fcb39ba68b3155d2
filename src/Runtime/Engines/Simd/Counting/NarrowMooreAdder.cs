using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Voxels;
using Slice = System.Runtime.Intrinsics.Vector256<ushort>;

namespace CaLang.Runtime.Engines.Simd.Counting;

/// <summary>What <see cref="MooreAdder"/> does, a slice at a time, for processors with fewer and narrower registers.</summary>
internal static unsafe class NarrowMooreAdder
{
    private const int Side = TileGrid.Side, Last = Side - 1;

    /// <inheritdoc cref="MooreAdder.Run"/>
    [MethodImpl(Bits.Hot)]
    public static void Run(Slice** near, Slice* count)
    {
        // Four bits for each slice, from the one before the tile to the one after it.
        Slice* squares = stackalloc Slice[4 * (Side + 2)];
        AddSquares(near, Last, Side, squares);
        AddSquares(near + 9, 0, Side, squares + 4);
        AddSquares(near + 18, 0, 1, squares + 4 * (Side + 1));
        for (nint z = 0; z < Side; z++, squares += 4, count++)
        {
            // The cell itself was counted, and is taken off again.
            (Slice s0, Slice k1) = Add(squares[0], squares[4], squares[8]);
            Slice borrow = Vector256.AndNot(near[13][z], s0);
            count[0] = s0 ^ near[13][z];
            (Slice s1, Slice k2) = Add(squares[1], squares[5], squares[9]);
            (count[Side], borrow) = (s1 ^ k1 ^ borrow, Vector256.AndNot(borrow, s1 ^ k1));
            (Slice s2, Slice k3) = Add(squares[2], squares[6], squares[10]);
            (Slice t2, Slice m3) = Add(s2, k2, s1 & k1);
            (count[2 * Side], borrow) = (t2 ^ borrow, Vector256.AndNot(borrow, t2));
            (Slice s3, Slice k4) = Add(squares[3], squares[7], squares[11]);
            (Slice t3, Slice m4) = Add(s3, k3, m3);
            (count[3 * Side], count[4 * Side]) = (t3 ^ borrow, k4 ^ m4 ^ Vector256.AndNot(borrow, t3));
        }
    }

    [MethodImpl(Bits.Hot)]
    private static void AddSquares(Slice** layer, nint first, nint end, Slice* sums)
    {
        for (nint z = first; z < end; z++, sums += 4)
        {
            (Slice own0, Slice own1) = AddAlongY(layer + 1, z);
            (Slice left0, Slice left1) = AddAlongY(layer, z);
            (Slice right0, Slice right1) = AddAlongY(layer + 2, z);
            (sums[0], Slice twos) = Add((own0 + own0) | (left0 >>> Last), own0, (own0 >>> 1) | (right0 << Last));
            (Slice moreTwos, Slice fours) = Add((own1 + own1) | (left1 >>> Last), own1, (own1 >>> 1) | (right1 << Last));
            (sums[1], sums[2], sums[3]) = (twos ^ moreTwos, fours ^ (twos & moreTwos), fours & twos & moreTwos);
        }
    }

    // A load that starts a row early or late has one stray row, in place of which comes that of the tile below or above.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Slice Sum, Slice Carry) AddAlongY(Slice** column, nint z)
    {
        Slice isFirst = Vector256.Create(0xFFFFUL, 0, 0, 0).AsUInt16(), isLast = Vector256.Create(0, 0, 0, 0xFFFFUL << 48).AsUInt16();
        ushort* own = (ushort*)(column[3] + z), below = (ushort*)(column[0] + z), above = (ushort*)(column[6] + z);
        return Add(
            Vector256.ConditionalSelect(isFirst, Vector256.Create(below[Last]), Vector256.Load(own - 1)),
            Vector256.Load(own),
            Vector256.ConditionalSelect(isLast, Vector256.Create(*above), Vector256.Load(own + 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Slice Sum, Slice Carry) Add(Slice a, Slice b, Slice c) => (a ^ b ^ c, (a & b) | ((a ^ b) & c));
}
