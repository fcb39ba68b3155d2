using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Counting;

/// <summary>Counts the 26 neighbours of a tile's cells in AVX-512 registers: along x, then y, then z.</summary>
internal static unsafe class MooreAdder
{
    public const int Width = 5;

    private const int Last = TileGrid.Side - 1;

    public static bool IsSupported => Avx512BW.IsSupported;

    private static Rows IsLastRow
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.Create(0, 0, 0, 0xFFFFUL << 48, 0, 0, 0, 0xFFFFUL << 48).AsUInt16();
    }

    // A vector holds two slices of z, each 16 rows of 16 cells. AddSquares gives every cell of both the count over its
    // 3 × 3 square, from 0 to 9, in four bits. A cube is three squares, so turn i lines up three vectors of them:
    //
    //   slice      -1 |  0    1 |  2    3 | ... | 14   15 | 16      -1 and 16 share one vector, `beyond`
    //   before    [-1    0]
    //   own            [ 0    1]                                    turn 0; each turn moves two slices on
    //   after               [ 1    2]                               and its `after` is the next one's `before`
    //   next                     [ 2    3]
    //
    // It adds them as on paper, for 512 cells at once. Each column's carry goes to the column on its left:
    //
    //   weight                      16        8        4        2        1
    //   before + own + after                 s3       s2       s1       s0
    //   their carries               k4       k3       k2       k1
    //   carries from adding those   m4       m3    s1 & k1
    //                            ------------------------------------------
    //   the cube, 0 to 27        k4 ^ m4     t3       t2       t1       s0
    //   less the cell itself      borrow ◄ borrow ◄ borrow ◄ borrow ◄  self
    //                            ------------------------------------------
    //   page of `count`              4        3        2        1        0

    /// <param name="near">The 27 pages, in (z, y, x) order.</param>
    /// <param name="count">Room for a page for each bit.</param>
    [MethodImpl(Bits.Hot)]
    public static void Run(Rows** near, Rows* count)
    {
        Squares beyond = AddSquares(
            Beyond(near, 3), Beyond(near, 4), Beyond(near, 5),
            Edge(Beyond(near, 0), Beyond(near, 6)), Edge(Beyond(near, 1), Beyond(near, 7)), Edge(Beyond(near, 2), Beyond(near, 8)));

        Rows** layer = near + 9;
        Squares own = AddSquares(layer, 0), before = Between(beyond, own);
        for (nint i = 0; i < Bits.Vectors; i++)
        {
            Squares next = beyond;
            if (i < Bits.Vectors - 1)
                next = AddSquares(layer, i + 1);
            Squares after = Between(own, next);
            (Rows s0, Rows k1) = Logic.Add(before.Ones, own.Ones, after.Ones);
            (Rows s1, Rows k2) = Logic.Add(before.Twos, own.Twos, after.Twos);
            (Rows s2, Rows k3) = Logic.Add(before.Fours, own.Fours, after.Fours);
            (Rows s3, Rows k4) = Logic.Add(before.Eights, own.Eights, after.Eights);

            // The cell itself was counted, and is taken off again.
            Rows self = layer[4][i], borrow = Vector512.AndNot(self, s0);
            count[i] = s0 ^ self;
            (Rows t2, Rows m3) = Logic.Add(s2, k2, s1 & k1);
            (Rows t3, Rows m4) = Logic.Add(s3, k3, m3);
            Rows t1 = s1 ^ k1;
            (count[i + Bits.Vectors], borrow) = (t1 ^ borrow, Vector512.AndNot(borrow, t1));
            (count[i + 2 * Bits.Vectors], borrow) = (t2 ^ borrow, Vector512.AndNot(borrow, t2));
            (count[i + 3 * Bits.Vectors], borrow) = (t3 ^ borrow, Vector512.AndNot(borrow, t3));
            count[i + 4 * Bits.Vectors] = k4 ^ m4 ^ borrow;
            (before, own) = (after, next);
        }
    }

    // The slice after the tile and the slice before it share one vector, as if z went round.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows Beyond(Rows** near, int page) => Vector512.ConditionalSelect(
        Vector512.Create(~0UL, ~0UL, ~0UL, ~0UL, 0, 0, 0, 0).AsUInt16(), near[18 + page][0], near[page][Bits.Vectors - 1]);

    // Only the last row of the tile below matters, and the first of the tile above, so they share a vector.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows Edge(Rows below, Rows above) => Vector512.ConditionalSelect(IsLastRow, below, above);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Squares AddSquares(Rows** layer, nint i) => AddSquares(
        layer[3][i], layer[4][i], layer[5][i],
        Edge(layer[0][i], layer[6][i]), Edge(layer[1][i], layer[7][i]), Edge(layer[2][i], layer[8][i]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Squares AddSquares(Rows left, Rows own, Rows right, Rows leftEdge, Rows ownEdge, Rows rightEdge)
    {
        (Rows ones, Rows twos) = AddAlongX(left, own, right);
        (Rows edgeOnes, Rows edgeTwos) = AddAlongX(leftEdge, ownEdge, rightEdge);
        (Rows s0, Rows k1) = Logic.Add(RowsBelow(ones, edgeOnes), RowsAbove(ones, edgeOnes), ones);
        (Rows s1, Rows k2) = Logic.Add(RowsBelow(twos, edgeTwos), RowsAbove(twos, edgeTwos), twos);
        Rows carry = s1 & k1;
        return new Squares(s0, s1 ^ k1, k2 ^ carry, k2 & carry);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Rows Sum, Rows Carry) AddAlongX(Rows left, Rows own, Rows right) =>
        Logic.Add((own + own) | (left >>> Last), (own >>> 1) | (right << Last), own);

    // Each row takes the one below it. The first of a slice takes the last of the edge, whose rows count from 32.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows RowsBelow(Rows rows, Rows edge) => Avx512BW.PermuteVar32x16x2(rows, Vector512.Create(
        (ushort)47, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14,
        63, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30), edge);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows RowsAbove(Rows rows, Rows edge) => Avx512BW.PermuteVar32x16x2(rows, Vector512.Create(
        (ushort)1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 32,
        17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 48), edge);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Squares Between(Squares first, Squares second) => new(
        Between(first.Ones, second.Ones), Between(first.Twos, second.Twos),
        Between(first.Fours, second.Fours), Between(first.Eights, second.Eights));

    // The upper slice of one vector, then the lower slice of the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows Between(Rows first, Rows second) => Avx512F.AlignRight64(second.AsUInt64(), first.AsUInt64(), 4).AsUInt16();

    /// <summary>For each cell of two slices, the count over the 3 × 3 square around it.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Squares(Rows ones, Rows twos, Rows fours, Rows eights)
    {
        public readonly Rows Ones = ones, Twos = twos, Fours = fours, Eights = eights;
    }
}
