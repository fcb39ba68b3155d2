using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Counting;

// A window gathers the bits that a tile's cells can see through a box of offsets. It lays them out as columns,
// each 16 cells wide and a flat run of rows:
//
//   row = (z − corner.Z − low.Z) * Height + (y − corner.Y − low.Y)
//
// A move along y or z is then only another starting row, and a move along x a shift across two columns.
// Wrapping, odd sizes and the outside are all dealt with here, and nowhere else.

/// <summary>Gathers the neighbourhood of a tile from a <see cref="Plane"/>.</summary>
internal sealed unsafe class Window
{
    private const int Side = TileGrid.Side;

    private readonly RunState run;
    private readonly Box offsets;
    private readonly int firstColumn;
    private readonly Int3 spans;

    // By axis and tile coordinate; along x, by the coordinate of the column.
    private readonly Stretch[]?[][] stretches;

    /// <param name="run">The run.</param>
    /// <param name="offsets">What each cell looks at.</param>
    /// <param name="height">Rows from one z to the next, if they are not to be packed.</param>
    public Window(RunState run, Box offsets, int? height = null)
    {
        (this.run, this.offsets) = (run, offsets);
        Extent = Int3.Min(run.Grid.Size, new Int3(Side));
        spans = (Extent + offsets.High - offsets.Low) with { X = Side };
        firstColumn = offsets.Low.X >> TileGrid.Shift;
        Columns = ((offsets.High.X + Side - 1) >> TileGrid.Shift) - firstColumn + 1;
        Height = height ?? spans.Y;
        RowCount = Height * spans.Z;
        ColumnVectors = Math.Max(Bits.Vectors, (RowCount + 31) / 32 + 1);
        stretches = [new Stretch[run.Grid.Tiles.X + Columns][], new Stretch[run.Grid.Tiles.Y][], new Stretch[run.Grid.Tiles.Z][]];
    }

    /// <summary>The most of a tile that lies inside space.</summary>
    public Int3 Extent { get; }

    public int Columns { get; }

    public int Height { get; }

    public int RowCount { get; }

    /// <summary>The room that a column takes, with a vector to spare for reads that start at a later row.</summary>
    public int ColumnVectors { get; }

    /// <summary><see cref="Bits.Zeros"/> or <see cref="Bits.Ones"/> if that is all there is to see; otherwise null.</summary>
    [MethodImpl(Bits.Hot)]
    public Rows* UniformPage(Plane plane, in Tile tile)
    {
        Rows* first = null;
        for (int column = 0; column < Columns; column++)
        {
            foreach (Stretch z in Along(2, tile.Corner.Z))
            {
                foreach (Stretch y in Along(1, tile.Corner.Y))
                {
                    foreach (Stretch x in Along(0, tile.Corner.X + column * Side))
                    {
                        Rows* page = PageAt(plane, tile.Worker, x.Tile, y.Tile, z.Tile);
                        if (first == null ? page != Bits.Zeros && page != Bits.Ones : page != first)
                            return null;
                        first = page;
                    }
                }
            }
        }

        return first;
    }

    [MethodImpl(Bits.Hot)]
    public void Gather(Plane plane, in Tile tile, Rows* columns)
    {
        (Stretch[] ys, Stretch[] zs) = (Along(1, tile.Corner.Y), Along(2, tile.Corner.Z));
        for (int column = 0; column < Columns; column++, columns += ColumnVectors)
        {
            foreach (Stretch x in Along(0, tile.Corner.X + column * Side))
            {
                if (x is { From: 0, To: 0 } && (x.Tile >= 0 || x.Length == Side))
                    CopyRows(plane, tile.Worker, x.Tile, ys, zs, (ushort*)columns);
                else if (x.To == 0 || x.Tile >= 0 || plane.Outside != Bits.Zeros)
                    MergeRows(plane, tile.Worker, x, ys, zs, columns);
            }
        }
    }

    /// <summary>
    /// The gathered rows as seen <paramref name="dx"/> cells along x: in a column itself, or else in <paramref name="room"/>.
    /// </summary>
    [MethodImpl(Bits.Hot)]
    public Rows* Shifted(Rows* columns, int dx, Rows* room)
    {
        Rows* left = columns + ((dx >> TileGrid.Shift) - firstColumn) * ColumnVectors;
        Rows* right = left + ColumnVectors;
        int shift = dx & (Side - 1);
        if (shift == 0)
            return left;
        for (int i = 0, vectors = (RowCount + 31) / 32; i < vectors; i++)
            room[i] = (left[i] >>> shift) | (right[i] << (Side - shift));
        return room;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyEnds<T>(ushort* from, ushort* to, int rows, int slices, int height) where T : unmanaged
    {
        // Two moves that may overlap cover any length from one T to two.
        for (int last = rows - sizeof(T) / 2; slices > 0; slices--, from += Side, to += height)
        {
            Unsafe.WriteUnaligned(to, Unsafe.ReadUnaligned<T>(from));
            if (last > 0)
                Unsafe.WriteUnaligned(to + last, Unsafe.ReadUnaligned<T>(from + last));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows* PageAt(Plane plane, Worker worker, int x, int y, int z) =>
        (x | y | z) < 0 ? plane.Outside : plane.Page(worker, x + y + z);

    [MethodImpl(Bits.Hot)]
    private void CopyRows(Plane plane, Worker worker, int xTile, Stretch[] ys, Stretch[] zs, ushort* column)
    {
        int height = Height;
        foreach (Stretch z in zs)
        {
            foreach (Stretch y in ys)
            {
                ushort* from = (ushort*)PageAt(plane, worker, xTile, y.Tile, z.Tile) + z.From * Side + y.From;
                ushort* to = column + z.To * height + y.To;
                if (y.Length == 1)
                    CopyEnds<ushort>(from, to, 1, z.Length, height);
                else if (y.Length == Side)
                    CopyEnds<Vector256<ushort>>(from, to, Side, z.Length, height);
                else if (y.Length >= 8)
                    CopyEnds<Vector128<ushort>>(from, to, y.Length, z.Length, height);
                else if (y.Length >= 4)
                    CopyEnds<ulong>(from, to, y.Length, z.Length, height);
                else
                    CopyEnds<uint>(from, to, y.Length, z.Length, height);
            }
        }
    }

    // Where space ends in the middle of a tile, a column is made of parts of several.
    [MethodImpl(Bits.Hot)]
    private void MergeRows(Plane plane, Worker worker, Stretch x, Stretch[] ys, Stretch[] zs, Rows* column)
    {
        Arena.Position top = worker.Scratch.Top;
        Rows* part = worker.Scratch.Take<Rows>(ColumnVectors);
        CopyRows(plane, worker, x.Tile, ys, zs, (ushort*)part);
        Rows taken = Vector512.Create((ushort)((1 << x.Length) - 1));
        Rows kept = Vector512.Create((ushort)((1 << x.To) - 1));
        for (int i = 0; i < ColumnVectors; i++)
            column[i] = (column[i] & kept) | (((part[i] >>> x.From) & taken) << x.To);
        worker.Scratch.Top = top;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stretch[] Along(int axis, int corner) => stretches[axis][corner >> TileGrid.Shift] ??= Divide(axis, corner);

    private Stretch[] Divide(int axis, int corner)
    {
        var found = new List<Stretch>();
        (Int3 tiles, int size) = (run.Grid.Tiles, run.Grid.Size[axis]);
        int start = corner + (axis == 0 ? firstColumn * Side : offsets.Low[axis]);
        for (int done = 0; done < spans[axis]; done += found[^1].Length)
        {
            int cell = run.Wrapped(start + done, axis);
            int most = Math.Min(spans[axis] - done, Side);
            found.Add(cell < 0 || cell >= size
                ? new Stretch(-1, 0, done, cell < 0 ? Math.Min(most, -cell) : most)
                : new Stretch(
                    cell / Side * new Int3(1, tiles.X, tiles.X * tiles.Y)[axis], cell % Side, done,
                    Math.Min(most, Math.Min(Side - cell % Side, size - cell))));
        }

        return [.. found];
    }

    /// <summary>Cells along one axis that lie in one tile. <c>Tile</c> is that axis's share of the tile's index, or −1 outside.</summary>
    private readonly record struct Stretch(int Tile, int From, int To, int Length);
}
