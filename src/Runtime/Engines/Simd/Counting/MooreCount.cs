using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Counting;

/// <summary>
/// A count over the nearest neighbours, which most automata use. It reads the 27 pages where they lie, which is
/// several times faster than a <see cref="NetworkCount"/>.
/// </summary>
internal sealed unsafe class MooreCount : ShapeCount
{
    private const int Side = TileGrid.Side;
    private const int Beyond = int.MinValue / 4;

    private readonly Plane plane;
    private readonly BitChannel? stored;
    private readonly Rows* outside;
    private readonly Int3 strides;

    // By axis and tile coordinate + 1: that axis's share of a tile's index, or Beyond.
    private readonly int[][] shares;

    public MooreCount(Plane plane, Shape shape, RunState run, int slot, int planeCost)
        : base(shape.Offsets.Length, slot, 10 + planeCost)
    {
        (this.plane, stored) = (plane, (plane as StoredPlane)?.Channel);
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

        Rows* count = tile.Worker.ForTile.Take<Rows>(MooreAdder.Width * Bits.Vectors);
        if (MooreAdder.IsSupported)
            MooreAdder.Run(near, count);
        else
            NarrowMooreAdder.Run((Vector256<ushort>**)near, (Vector256<ushort>*)count);
        for (int bit = 0; bit < Width; bit++)
            pages[bit] = count + bit * Bits.Vectors;
    }

    // Tiles are visited in order, and these are the pages that a later one will be the first to read.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchAhead(PagedChannel<ulong>.Pages pages, int tile)
    {
        int ahead = tile + strides.Y + 3;
        if (!Sse.IsSupported || ahead + strides.Z >= stored!.Grid.Count || ahead < strides.Z)
            return;
        Bits.Prefetch((Rows*)pages[ahead]);
        Sse.Prefetch0(pages[ahead + strides.Z]);
        Sse.Prefetch0((Rows*)pages[ahead - strides.Z] + Bits.Vectors - 1);
    }

    /// <summary>Lists the 27 pages in (z, y, x) order. Returns whether they are all one uniform page.</summary>
    [MethodImpl(Bits.Hot)]
    private bool FindPages(in Tile tile, Rows** near)
    {
        ReadOnlySpan<int> xs = shares[0].AsSpan(tile.Corner.X >> TileGrid.Shift, 3);
        ReadOnlySpan<int> ys = shares[1].AsSpan(tile.Corner.Y >> TileGrid.Shift, 3);
        ReadOnlySpan<int> zs = shares[2].AsSpan(tile.Corner.Z >> TileGrid.Shift, 3);
        if (stored is not null && !stored.IsUniform(tile.Index) && (xs[0] | xs[2] | ys[0] | ys[2] | zs[0] | zs[2]) >= 0)
        {
            PagedChannel<ulong>.Pages pages = stored.AllPages;
            (int left, int own, int right) = (xs[0], xs[1], xs[2]);
            foreach (int z in zs)
            {
                for (int y = 0; y < 3; y++, near += 3)
                {
                    int row = ys[y] + z;
                    near[0] = (Rows*)pages[row + left];
                    near[1] = (Rows*)pages[row + own];
                    near[2] = (Rows*)pages[row + right];
                }
            }

            PrefetchAhead(pages, tile.Index);
            return false;
        }

        Rows** next = near;
        foreach (int z in zs)
        {
            foreach (int y in ys)
            {
                foreach (int x in xs)
                    *next++ = x + y + z < 0 ? outside
                        : stored is null ? plane.Page(tile.Worker, x + y + z) : Bits.PageOf(stored, x + y + z);
            }
        }

        return (near[0] == Bits.Zeros || near[0] == Bits.Ones) && !new ReadOnlySpan<nint>(near, 27).ContainsAnyExcept((nint)near[0]);
    }
}
