using System.Runtime.InteropServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Selecting;

/// <summary>Adds to a volume's selected region the cells whose centres lie in a shape, given in the model's units.</summary>
internal static class ShapeSelection
{
    private const int Side = TileGrid.Side;

    public static void MarkSphere(Volume volume, double[] centre, double radius, WorkContext context)
    {
        (double x, double y, double z) = ToCells(centre, volume.Layout);
        double reach = radius / volume.Layout.Placement.CellSize;
        Mark(volume, context, (rowY, rowZ) =>
        {
            double half = Math.Sqrt(reach * reach - (rowY - y) * (rowY - y) - (rowZ - z) * (rowZ - z));
            return double.IsNaN(half) ? null : (x - half, x + half);
        });
    }

    public static void MarkBox(Volume volume, double[] corner, double[] opposite, WorkContext context)
    {
        ((double X, double Y, double Z) a, (double X, double Y, double Z) b) =
            (ToCells(corner, volume.Layout), ToCells(opposite, volume.Layout));
        Mark(volume, context, (y, z) => Between(y, a.Y, b.Y) && Between(z, a.Z, b.Z) ? (Math.Min(a.X, b.X), Math.Max(a.X, b.X)) : null);

        static bool Between(double value, double one, double other) => value >= Math.Min(one, other) && value <= Math.Max(one, other);
    }

    /// <summary>Where the model lies, for a user whose shape missed it.</summary>
    public static string DescribeExtent(VolumeLayout layout)
    {
        (double x, double y, double z, double size, bool zUp) = layout.Placement;
        (Int3 min, Int3 max) = (layout.Start.Min, layout.Start.Min + layout.Start.Size);
        return $"The model runs from {Describe(zUp ? min with { Z = max.Z } : min)} to {Describe(zUp ? max with { Z = min.Z } : max)}.";

        string Describe(Int3 at) => FormattableString.Invariant(
            $"({x + at.X * size:G6}, {(zUp ? -(z + at.Z * size) : y + at.Y * size):G6}, {(zUp ? y + at.Y * size : z + at.Z * size):G6})");
    }

    /// <summary>The point in cells, such that a cell's centre has whole coordinates.</summary>
    private static (double X, double Y, double Z) ToCells(double[] point, VolumeLayout layout)
    {
        (double x, double y, double z, double size, bool zUp) = layout.Placement;
        return (Along(0, point[0] - x), Along(1, (zUp ? point[2] : point[1]) - y), Along(2, (zUp ? -point[1] : point[2]) - z));

        double Along(int axis, double length) => length / size - layout.Space.Min[axis] - 0.5;
    }

    /// <summary>Marks a convex shape, given the stretch of x that it covers at each y and z.</summary>
    private static void Mark(Volume volume, WorkContext context, Func<int, int, (double From, double To)?> stretchAt)
    {
        TileGrid grid = volume.Grid;
        context.For(grid.Tiles.Y * grid.Tiles.Z, () => new (int First, int End)[Side * Side], (beam, stretches) =>
        {
            Int3 corner = grid.CornerOf(beam * grid.Tiles.X);
            (int anyFirst, int anyEnd, int allFirst, int allEnd) = (grid.Size.X, 0, 0, grid.Size.X);
            for (int row = 0; row < stretches.Length; row++)
            {
                Int3 start = corner + TileGrid.OffsetOf(row * Side);
                (int first, int end) = stretches[row] = grid.Contains(start) && stretchAt(start.Y, start.Z) is var (from, to)
                    ? ((int)Math.Clamp(Math.Ceiling(from), 0, grid.Size.X), (int)Math.Clamp(Math.Floor(to) + 1, 0, grid.Size.X))
                    : (grid.Size.X, 0);
                (anyFirst, anyEnd, allFirst, allEnd) =
                    (Math.Min(anyFirst, first), Math.Max(anyEnd, end), Math.Max(allFirst, first), Math.Min(allEnd, end));
            }

            for (int x = anyFirst & -Side; x < anyEnd; x += Side)
            {
                int tile = grid.TileOf(corner with { X = x });
                if (x >= allFirst && x + Side <= allEnd)
                    volume.SelectedRegion.Fill(tile, true);
                else
                    MarkRows(volume.SelectedRegion, tile, x, stretches);
            }
        });
    }

    private static void MarkRows(BitChannel region, int tile, int x, (int First, int End)[] stretches)
    {
        Span<ushort> rows = MemoryMarshal.Cast<ulong, ushort>(region.Write(tile));
        for (int row = 0; row < rows.Length; row++)
            rows[row] |= (ushort)Math.Max(
                0, (1 << Math.Clamp(stretches[row].End - x, 0, Side)) - (1 << Math.Clamp(stretches[row].First - x, 0, Side)));
        region.Compact(tile);
    }
}
