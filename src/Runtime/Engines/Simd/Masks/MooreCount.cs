using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>
/// A count over the nearest neighbours, which most automata use. It reads the 27 pages where they lie and adds in
/// registers, along y, then x, then z, which is several times faster than a <see cref="NetworkCount"/>.
/// </summary>
internal sealed unsafe class MooreCount : ShapeCount
{
    private const int Side = TileGrid.Side;
    private const int Beyond = int.MinValue / 4;

    private readonly Plane plane;
    private readonly Rows* outside;
    private readonly Int3 strides;

    // By axis and tile coordinate + 1: that axis's share of a tile's index, or Beyond.
    private readonly int[][] shares;

    public MooreCount(Plane plane, Shape shape, RunState run, int slot, int planeCost)
        : base(shape.Offsets.Length, slot, 10 + planeCost)
    {
        this.plane = plane;
        outside = plane.Outside;
        Int3 tiles = run.Grid.Tiles;
        strides = new Int3(1, tiles.X, tiles.X * tiles.Y);
        shares = [.. Enumerable.Range(0, 3).Select(axis => Enumerable.Range(-1, tiles[axis] + 2)
            .Select(at => at >= 0 && at < tiles[axis] ? at * strides[axis]
                : run.Wrap[axis] == 1 && run.Grid.Size[axis] > 1 ? (at + tiles[axis]) % tiles[axis] * strides[axis]
                : Beyond)
            .ToArray())];
    }

    /// <summary>Where space ends in the middle of a tile, the cells beyond must count as clear, which is how they are stored.</summary>
    public static bool Suits(Reduce reduce, Plane plane, RunState run)
    {
        Int3 size = run.Grid.Size;
        Int3 reach = Int3.Min(size - new Int3(1), new Int3(1));
        return reduce.Reduction == Reduction.Sum && reduce.Centre == Place.Here && Box.Of(reduce.Shape) == new Box(-reach, reach)
            && reduce.Shape.Offsets.Length == Box.Of(reduce.Shape).Size.Product - 1 && !reduce.Shape.Offsets.Contains(default)
            && Enumerable.Range(0, 3).All(axis =>
                size[axis] % Side == 0 || (plane.Outside == Bits.Zeros && (run.Wrap[axis] == 0 || size[axis] == 1)));
    }

    [MethodImpl(Bits.Hot)]
    protected override void Count(in Tile tile, Rows** pages)
    {
        Rows** near = stackalloc Rows*[27];
        if (FindPages(tile, near))
        {
            CountUniform(near[0], pages);
            return;
        }

        Rows* count = tile.Worker.ForTile.Take<Rows>(5 * Bits.Vectors);
        Add(near, count);
        for (int bit = 0; bit < Width; bit++)
            pages[bit] = count + bit * Bits.Vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Rows Sum, Rows Carry) FullAdd(Rows a, Rows b, Rows c) => (a ^ b ^ c, Vector512.ConditionalSelect(a ^ b, c, a));

    // The upper slice of one vector, then the lower slice of the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows Between(Rows first, Rows second) => Vector512.Create(first.GetUpper(), second.GetLower());

    [MethodImpl(Bits.Hot)]
    private static void Add(Rows** near, Rows* count)
    {
        // Each pair of slices is summed over its 3 × 3 squares: from the pair before the tile to the pair after it.
        Rows* squares = stackalloc Rows[4 * (Bits.Vectors + 2) + 1];
        squares = (Rows*)(((nint)squares + 63) & ~63);
        AddSquares(near, Bits.Vectors - 1, 1, squares);
        AddSquares(near + 9, 0, Bits.Vectors, squares + 4);
        AddSquares(near + 18, 0, 1, squares + 4 * (Bits.Vectors + 1));

        Rows* centre = near[13];
        (Rows a0, Rows a1, Rows a2, Rows a3) =
            (Between(squares[0], squares[4]), Between(squares[1], squares[5]), Between(squares[2], squares[6]), Between(squares[3], squares[7]));
        for (int i = 0; i < Bits.Vectors; i++, count++)
        {
            Rows* b = squares + 4 * (i + 1);
            (Rows c0, Rows c1, Rows c2, Rows c3) = (Between(b[0], b[4]), Between(b[1], b[5]), Between(b[2], b[6]), Between(b[3], b[7]));
            (Rows s0, Rows k1) = FullAdd(a0, b[0], c0);
            (Rows s1, Rows k2) = FullAdd(a1, b[1], c1);
            (Rows s2, Rows k3) = FullAdd(a2, b[2], c2);
            (Rows s3, Rows k4) = FullAdd(a3, b[3], c3);
            (Rows t2, Rows m3) = FullAdd(s2, k2, s1 & k1);
            (Rows t3, Rows m4) = FullAdd(s3, k3, m3);

            // The cell itself was counted, and is taken off again.
            Rows borrow = centre[i];
            (count[0], borrow) = (s0 ^ borrow, Vector512.AndNot(borrow, s0));
            (count[Bits.Vectors], borrow) = (s1 ^ k1 ^ borrow, Vector512.AndNot(borrow, s1 ^ k1));
            (count[2 * Bits.Vectors], borrow) = (t2 ^ borrow, Vector512.AndNot(borrow, t2));
            (count[3 * Bits.Vectors], borrow) = (t3 ^ borrow, Vector512.AndNot(borrow, t3));
            count[4 * Bits.Vectors] = k4 ^ m4 ^ borrow;
            (a0, a1, a2, a3) = (c0, c1, c2, c3);
        }
    }

    /// <summary>Writes four bits for each vector of a layer of 9 pages.</summary>
    [MethodImpl(Bits.Hot)]
    private static void AddSquares(Rows** layer, int first, int vectors, Rows* sums)
    {
        Rows topBit = Vector512.Create((ushort)(1 << (Side - 1)));
        for (nint at = first; vectors > 0; vectors--, at++, sums += 4)
        {
            // Only the top bit of the page to the left matters, and the bottom bit of that to the right, so they share a vector.
            (Rows own0, Rows own1) = AddRows(layer[1][at], layer[4][at], layer[7][at]);
            (Rows side0, Rows side1) = AddRows(
                Vector512.ConditionalSelect(topBit, layer[0][at], layer[2][at]),
                Vector512.ConditionalSelect(topBit, layer[3][at], layer[5][at]),
                Vector512.ConditionalSelect(topBit, layer[6][at], layer[8][at]));
            (sums[0], Rows twos) = FullAdd((own0 << 1) | (side0 >>> 15), own0, (own0 >>> 1) | (side0 << 15));
            (Rows moreTwos, Rows fours) = FullAdd((own1 << 1) | (side1 >>> 15), own1, (own1 >>> 1) | (side1 << 15));
            (sums[1], sums[2], sums[3]) = (twos ^ moreTwos, fours ^ (twos & moreTwos), fours & twos & moreTwos);
        }
    }

    // Adds to each row the two beside it. The first and last of a slice find theirs in the tiles below and above.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Rows Sum, Rows Carry) AddRows(Rows below, Rows own, Rows above)
    {
        Rows row = Rows.Indices & Vector512.Create((ushort)(Side - 1));
        Rows isFirst = Vector512.Equals(row, Rows.Zero), isLast = Vector512.Equals(row, Vector512.Create((ushort)(Side - 1)));
        Rows before = Rotate(Vector512.ConditionalSelect(isLast, below, own), Side - 1);
        return FullAdd(before, own, Rotate(Vector512.ConditionalSelect(isFirst, above, own), 1));
    }

    // Within each slice, row y takes row y + by, going round.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows Rotate(Rows rows, ushort by)
    {
        Vector256<ushort> from = (Vector256<ushort>.Indices + Vector256.Create(by)) & Vector256.Create((ushort)(Side - 1));
        return Avx512BW.IsSupported
            ? Avx512BW.PermuteVar32x16(rows, Vector512.Create(from, from + Vector256.Create((ushort)Side)))
            : Vector512.Create(RotateSlice(rows.GetLower(), by), RotateSlice(rows.GetUpper(), by));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> RotateSlice(Vector256<ushort> slice, ushort by)
    {
        // A word holds four rows, so one row crosses from each word into its neighbour.
        Vector256<ulong> words = slice.AsUInt64();
        return (by == 1
            ? (words >>> 16) | (Vector256.Shuffle(words, Vector256.Create(1UL, 2, 3, 0)) << 48)
            : (words << 16) | (Vector256.Shuffle(words, Vector256.Create(3UL, 0, 1, 2)) >>> 48)).AsUInt16();
    }

    // Tiles are visited in order, and these are the pages that a later one will be the first to read.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchAhead(BitChannel stored, int tile)
    {
        int ahead = tile + strides.Y + 3;
        if (!Sse.IsSupported || ahead + strides.Z >= stored.Grid.Count || ahead < strides.Z)
            return;
        Bits.Prefetch((Rows*)stored.Page(ahead));
        Sse.Prefetch0(stored.Page(ahead + strides.Z));
        Sse.Prefetch0((Rows*)stored.Page(ahead - strides.Z) + Bits.Vectors - 1);
    }

    /// <summary>Lists the 27 pages in (z, y, x) order. Returns whether they are all one uniform page.</summary>
    [MethodImpl(Bits.Hot)]
    private bool FindPages(in Tile tile, Rows** near)
    {
        ReadOnlySpan<int> xs = shares[0].AsSpan(tile.Corner.X / Side, 3), ys = shares[1].AsSpan(tile.Corner.Y / Side, 3);
        (Worker worker, BitChannel? stored) = (tile.Worker, (plane as StoredPlane)?.Channel);
        Rows** next = near;
        foreach (int z in shares[2].AsSpan(tile.Corner.Z / Side, 3))
        {
            foreach (int y in ys)
            {
                foreach (int x in xs)
                    *next++ = x + y + z < 0 ? outside : stored is null ? plane.Page(worker, x + y + z) : Bits.PageOf(stored, x + y + z);
            }
        }

        if (stored is not null)
            PrefetchAhead(stored, tile.Index);
        return (near[0] == Bits.Zeros || near[0] == Bits.Ones) && !new ReadOnlySpan<nint>(near, 27).ContainsAnyExcept((nint)near[0]);
    }
}
