namespace CaLang.Ir;

/// <summary>Cellular noise (Worley, "A cellular texture basis function", 1996), with one point in each box of a lattice.</summary>
internal static class IrVoronoi
{
    public static Expr Region(IrBuilder ir, Lattice lattice) => ir.Apply(Op.Hash, Nearest(ir, PointsAround(ir, lattice)).Hash);

    public static Expr ToPoint(IrBuilder ir, Lattice lattice) =>
        ir.Apply(Op.Sqrt, PointsAround(ir, lattice).Select(point => point.Squared).Aggregate(ir.Min));

    /// <summary>The distance to the nearest of the planes that lie halfway between the nearest point and each other one.</summary>
    public static Expr ToBorder(IrBuilder ir, Lattice lattice)
    {
        Point[] points = PointsAround(ir, lattice);
        Point own = Nearest(ir, points);
        return points.Select(other =>
        {
            Expr apart = ir.Length(other.Offset.Zip(own.Offset, ir.Subtract));
            Expr toPlane = ir.Divide(ir.Subtract(other.Squared, own.Squared), ir.Multiply(apart, 2));
            return ir.Select(ir.Equal(apart, ir.False), ir.Number(Numerics.Largest), toPlane);
        }).Aggregate(ir.Min);
    }

    private static Point[] PointsAround(IrBuilder ir, Lattice lattice) =>
    [
        .. new Shape("", new Int3(-1), new Int3(1), _ => true).Offsets.Select(box =>
        {
            Expr hash = lattice.HashOf(box);
            Expr[] offset = [.. Enumerable.Range(0, 3).Select(axis =>
                ir.Multiply(ir.Subtract(lattice.Part(hash, axis), ir.Add(lattice.Within[axis], -box[axis])), lattice.Spacing[axis]))];
            return new Point(hash, offset, offset.Select(part => ir.Multiply(part, part)).Aggregate(ir.Add));
        }),
    ];

    private static Point Nearest(IrBuilder ir, Point[] points) => points.Aggregate((best, next) =>
    {
        Expr isNearer = ir.Less(next.Squared, best.Squared);
        return new Point(
            ir.Select(isNearer, next.Hash, best.Hash),
            [.. next.Offset.Zip(best.Offset, (nearer, other) => ir.Select(isNearer, nearer, other))],
            ir.Min(next.Squared, best.Squared));
    });

    /// <summary>A box's point, as an offset in cells.</summary>
    private sealed record Point(Expr Hash, Expr[] Offset, Expr Squared);
}
