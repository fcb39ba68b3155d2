using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// The cells whose centres lie inside a surface. Points are measured from the corner of <see cref="Box"/>, so that
/// floats stay precise wherever in space the surface is.
/// </summary>
internal sealed class Interior(TileGrid grid, CellBox box)
{
    public TileGrid Grid { get; } = grid;

    /// <summary>The cells around the surface. It may reach beyond space.</summary>
    public CellBox Box { get; } = box;

    public BitChannel Cells { get; } = new(grid);

    /// <summary>Whether some cell is enclosed more than once, so that part of the surface is buried.</summary>
    public bool HasOverlaps { get; set; }

    /// <summary>The tiles in which the solid may end across a hole.</summary>
    public ConcurrentBag<int> TilesAtHoles { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 CentreOf(Int3 cell) => (cell - Box.Min).Centre();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int3 CellOf(Vector3 point) => Vectors.CellOf(point) + Box.Min;

    public Bounds CentresOf(Int3 first, int side) => Bounds.OfCentres(first - Box.Min, new Int3(side));

    /// <summary>Those of some lanes whose points lie in inside cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Containing(in Vector3Wide points, int lanes)
    {
        Int3 shift = Box.Min, size = Grid.Size, tiles = Grid.Tiles;
        Vector256<int> x = Along(points.X, shift.X), y = Along(points.Y, shift.Y), z = Along(points.Z, shift.Z),
            low = Vector256.Create(TileGrid.Side - 1);
        lanes &= (int)(Below(x, size.X) & Below(y, size.Y) & Below(z, size.Z)).ExtractMostSignificantBits();
        Span<int> tileOf = stackalloc int[8], indexOf = stackalloc int[8];
        (((z >> TileGrid.Shift) * tiles.Y + (y >> TileGrid.Shift)) * tiles.X + (x >> TileGrid.Shift)).CopyTo(tileOf);
        (((z & low) << (2 * TileGrid.Shift)) | ((y & low) << TileGrid.Shift) | (x & low)).CopyTo(indexOf);
        int inside = 0;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            inside |= (Cells.Get(tileOf[lane], indexOf[lane]) ? 1 : 0) << lane;
        }

        return inside;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<int> Along(Vector256<float> points, int shift) =>
            Vector256.ConvertToInt32Native(Vector256.Floor(points)) + Vector256.Create(shift);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<uint> Below(Vector256<int> cells, int count) =>
            Vector256.LessThan(cells.AsUInt32(), Vector256.Create((uint)count));
    }

    /// <summary>The first tile, and how many along each axis, that hold the cells within a margin of the box.</summary>
    public (Int3 First, Int3 Count) TilesAround(int margin)
    {
        Int3 first = Int3.Max(Box.Min - new Int3(margin), default), end = Int3.Min(Box.Min + Box.Size + new Int3(margin), Grid.Size);
        if (Int3.Min(end, first + new Int3(1)) != first + new Int3(1))
            return default;
        return (TileAt(first), TileAt(end - new Int3(1)) - TileAt(first) + new Int3(1));

        static Int3 TileAt(Int3 cell) => new(cell.X >> TileGrid.Shift, cell.Y >> TileGrid.Shift, cell.Z >> TileGrid.Shift);
    }

    /// <summary>Whether every cell from one corner to the other, both included, is inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ContainsAll(Int3 first, Int3 last)
    {
        if (!Cells[first] || !Cells[last])
            return false;
        for (int z = first.Z; z <= last.Z; z++)
        {
            for (int y = first.Y; y <= last.Y; y++)
            {
                for (int x = first.X; x <= last.X; x = (x | 15) + 1)
                {
                    int wanted = (2 << Math.Min(last.X - (x & ~15), 15)) - (1 << (x & 15));
                    if ((RowAt(new Int3(x, y, z)) & wanted) != wanted)
                        return false;
                }
            }
        }

        return true;
    }

    /// <summary>The 16 bits of the tile's row that holds a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowAt(Int3 cell) =>
        MemoryMarshal.Cast<ulong, ushort>(Cells.Read(Grid.TileOf(cell)))[TileGrid.IndexOf(cell) >> TileGrid.Shift];
}
