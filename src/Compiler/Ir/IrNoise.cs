namespace CaLang.Ir;

/// <summary>Gradient noise (Perlin, "Improving Noise", 2002), with gradients from the IR's hash.</summary>
internal static class IrNoise
{
    /// <summary>Smooth noise from 0 to 1, with features about a box wide.</summary>
    public static Expr Noise(this IrBuilder ir, Lattice lattice)
    {
        Expr[] weights = Array.ConvertAll(
            lattice.Within,
            t => ir.Multiply(ir.Multiply(t, ir.Multiply(t, t)), ir.Add(ir.Multiply(t, ir.Add(ir.Multiply(t, 6), -15)), 10)));

        Expr AlongX(int y, int z) => ir.Mix(Slope(new Int3(0, y, z)), Slope(new Int3(1, y, z)), weights[0]);
        Expr AlongY(int z) => ir.Mix(AlongX(0, z), AlongX(1, z), weights[1]);
        return ir.Saturate(ir.Add(ir.Multiply(ir.Mix(AlongY(0), AlongY(1), weights[2]), 1.6f), 0.5f));

        // The hash's three bytes are the gradient's three parts.
        Expr Slope(Int3 corner)
        {
            Expr hash = lattice.HashOf(corner);
            Expr Part(int axis) => ir.Multiply(ir.Add(lattice.Part(hash, axis), -0.5f), ir.Add(lattice.Within[axis], -corner[axis]));
            return ir.Add(ir.Add(Part(0), Part(1)), Part(2));
        }
    }
}
