using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>Decides where a mesh lies among the cells.</summary>
internal static class MeshFit
{
    // A side that is a whole number of cells, but for rounding, gets no cell more.
    private const double Rounding = 1e-3;

    // Floats cannot place a point within a cell any farther out.
    private const double FarthestCell = 1 << 22;

    /// <summary>Scales a mesh to the resolution, or less if a grid must hold it, and centres it in its starting box.</summary>
    public static VolumeLayout LayoutFor(Mesh mesh, LoadOptions options)
    {
        bool zUp = options.ChosenUp is { } up ? up == UpAxis.Z : mesh.Unit.IsZUp;
        (double[] min, double[] extent) = Measure(mesh, zUp);
        double cellSize = options.CellSize / mesh.Unit.Metres ?? extent.Max() / options.Resolution;
        for (int axis = 0; axis < 3 && options.Grid is { } limit; axis++)
            cellSize = Math.Max(cellSize, extent[axis] / Math.Max(1, limit[axis]));

        if (options.CellSize is { } metres && extent.Max() / cellSize is (< 2 or > Limits.Resolution + Rounding) and var across)
        {
            throw InputException.InOptions(FormattableString.Invariant(
                $"The model is {across * metres:G4} m long, so cells of {metres} m would make it {across:G4} cells, and not 2 to 4096."));
        }

        Int3 size = ForEachAxis(axis => Math.Max(1, (int)Math.Ceiling(extent[axis] / cellSize - Rounding)));
        options = options.CellSize is null ? options : options with { Resolution = size.Largest };
        var start = new CellBox(options.Grid is { } grid ? new Int3((grid.X - size.X) / 2, 0, (grid.Z - size.Z) / 2) : default, size);
        CellBox space = options.Grid is null ? start.Grown(options.MarginCells) : new CellBox(default, options.Grid.Value);
        return new VolumeLayout(space, start, new Placement(Origin(0), Origin(1), Origin(2), cellSize, zUp))
        {
            Unit = mesh.Unit with { IsZUp = mesh.Unit.IsZUp && zUp },
        };

        double Origin(int axis) => min[axis] + extent[axis] / 2 - (start.Min[axis] + size[axis] / 2.0) * cellSize;
    }

    /// <summary>
    /// The box of cells that a mesh covers, and its positions in cells from that box's corner; null if it is too far off or
    /// too large.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (CellBox Box, Vector3[] Points)? Place(Mesh mesh, VolumeLayout layout)
    {
        Placement placement = layout.Placement;
        (double[] min, double[] extent) = Measure(mesh, placement.ZUp);
        double[] origin = [placement.OriginX, placement.OriginY, placement.OriginZ];
        double[] low = new double[3], high = new double[3];
        for (int axis = 0; axis < 3; axis++)
        {
            low[axis] = (min[axis] - origin[axis]) / placement.CellSize;
            high[axis] = low[axis] + extent[axis] / placement.CellSize;
            if (!(low[axis] > -FarthestCell && high[axis] < FarthestCell))
                return null;
        }

        Int3 first = ForEachAxis(axis => (int)Math.Floor(low[axis] + Rounding));
        Int3 size = ForEachAxis(axis => Math.Max(1, (int)Math.Ceiling(high[axis] - Rounding) - first[axis]));
        double[] offset = YUp(mesh.Offset, placement.ZUp);
        double scale = 1 / placement.CellSize, x = Shift(0), y = Shift(1), z = Shift(2);
        var points = new Vector3[mesh.Positions.Length];
        for (int index = 0; index < points.Length; index++)
        {
            Vector3 point = YUp(mesh.Positions[index], placement.ZUp);
            points[index] = new Vector3((float)(point.X * scale + x), (float)(point.Y * scale + y), (float)(point.Z * scale + z));
        }

        return (new CellBox(layout.CellAt(first), size), points);

        double Shift(int axis) => (offset[axis] - origin[axis]) / placement.CellSize - first[axis];
    }

    /// <summary>The box round the vertices that triangles use, with y up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Min, double[] Extent) Measure(Mesh mesh, bool zUp)
    {
        Bounds bounds = Bounds.Empty;
        foreach (int vertex in mesh.Triangles)
            bounds = bounds.With(mesh.Positions[vertex]);
        bounds = Bounds.Empty.With(YUp(bounds.Min, zUp)).With(YUp(bounds.Max, zUp));
        double[] min = YUp(mesh.Offset, zUp), extent = new double[3];
        for (int axis = 0; axis < 3; axis++)
            (min[axis], extent[axis]) = (min[axis] + bounds.Min[axis], (double)bounds.Max[axis] - bounds.Min[axis]);
        return (min, extent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3 YUp(Vector3 point, bool zUp) => zUp ? new Vector3(point.X, point.Z, -point.Y) : point;

    private static double[] YUp((double X, double Y, double Z) point, bool zUp) =>
        zUp ? [point.X, point.Z, -point.Y] : [point.X, point.Y, point.Z];

    private static Int3 ForEachAxis(Func<int, int> value) => new(value(0), value(1), value(2));
}
