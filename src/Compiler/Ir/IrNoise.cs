namespace CaLang.Ir;

/// <summary>Gradient noise (Perlin, "Improving Noise", 2002), with gradients from the IR's hash.</summary>
internal static class IrNoise
{
    /// <summary>Smooth noise from 0 to 1 with features about <paramref name="scale"/> cells wide. It tiles where the grid wraps.</summary>
    public static Expr Noise(this IrBuilder ir, Place place, Expr scale, Expr variant, GridSpec? grid)
    {
        Expr seed = ir.Apply(Op.Hash, ir.Uniform(UniformKind.Seed), variant, scale);
        var corners = new Expr[3, 2];
        var offsets = new Expr[3, 2];
        var weights = new Expr[3];
        for (int axis = 0; axis < 3; axis++)
        {
            Expr? period = grid?.Wrap[axis] == 1 ? ir.Max(ir.True, ir.Round(ir.Divide(ir.Number(grid.Size[axis]), scale))) : null;
            Expr spacing = period is null ? scale : ir.Divide(ir.Number(grid!.Size[axis]), period);

            // Noise is ½ on its lattice, so each field shifts the lattice by its own amount.
            Expr along = ir.Add(ir.Divide(ir.Position(axis, place), spacing), ir.Apply(Op.Hash, seed, ir.Number(axis)));
            Expr t = ir.Fraction(along);
            weights[axis] = ir.Multiply(ir.Multiply(t, ir.Multiply(t, t)), ir.Add(ir.Multiply(t, ir.Add(ir.Multiply(t, 6), -15)), 10));
            for (int side = 0; side < 2; side++)
            {
                Expr corner = ir.Add(ir.Floor(along), side);
                corners[axis, side] = period is null ? corner : ir.Mod(corner, period);
                offsets[axis, side] = ir.Add(t, -side);
            }
        }

        Expr AlongX(int y, int z) => ir.Mix(Slope(0, y, z), Slope(1, y, z), weights[0]);
        Expr AlongY(int z) => ir.Mix(AlongX(0, z), AlongX(1, z), weights[1]);
        return ir.Saturate(ir.Add(ir.Multiply(ir.Mix(AlongY(0), AlongY(1), weights[2]), 1.6f), 0.5f));

        // The hash's three bytes are the gradient's three parts.
        Expr Slope(int x, int y, int z)
        {
            Expr hash = ir.Apply(Op.Hash, seed, corners[0, x], corners[1, y], corners[2, z]);
            Expr Part(float shift, Expr offset) => ir.Multiply(ir.Add(ir.Fraction(ir.Multiply(hash, shift)), -0.5f), offset);
            return ir.Add(ir.Add(Part(1, offsets[0, x]), Part(256, offsets[1, y])), Part(65536, offsets[2, z]));
        }
    }
}
