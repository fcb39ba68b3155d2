namespace CaLang.Ir;

/// <summary>A point among the boxes of a random field. The field tiles where the grid wraps.</summary>
internal sealed class Lattice
{
    private readonly IrBuilder ir;
    private readonly Expr seed;
    private readonly Expr[] box = new Expr[3];
    private readonly Expr?[] periods = new Expr?[3];

    public Lattice(IrBuilder ir, Expr[] point, Expr[] scales, Expr seed, GridSpec? grid)
    {
        (this.ir, this.seed) = (ir, seed);
        for (int axis = 0; axis < 3; axis++)
        {
            Expr? period = grid?.Wrap[axis] == 1 ? ir.Max(ir.True, ir.Round(ir.Divide(ir.Number(grid.Size[axis]), scales[axis]))) : null;
            Spacing[axis] = period is null ? scales[axis] : ir.Divide(ir.Number(grid!.Size[axis]), period);

            // Noise is ½ on its lattice, so each field shifts the lattice by its own amount.
            Expr along = ir.Add(ir.Divide(point[axis], Spacing[axis]), ir.Apply(Op.Hash, seed, ir.Number(axis)));
            (periods[axis], box[axis], Within[axis]) = (period, ir.Floor(along), ir.Fraction(along));
        }
    }

    /// <summary>A box's sides, in cells.</summary>
    public Expr[] Spacing { get; } = new Expr[3];

    /// <summary>Where the point lies in its box, from 0 up to 1.</summary>
    public Expr[] Within { get; } = new Expr[3];

    /// <summary>The random number of a box, counted from the point's.</summary>
    public Expr HashOf(Int3 offset) => ir.Apply(Op.Hash, [seed, .. Enumerable.Range(0, 3).Select(axis =>
        ir.Add(box[axis], offset[axis]) is var corner && periods[axis] is { } period ? ir.Mod(corner, period) : corner)]);

    /// <summary>One of a hash's three bytes, from 0 up to 1.</summary>
    public Expr Part(Expr hash, int axis) => ir.Fraction(ir.Multiply(hash, 1 << (8 * axis)));
}
