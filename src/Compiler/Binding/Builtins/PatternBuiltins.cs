using CaLang.Ir;

namespace CaLang.Binding.Builtins;

/// <summary>Patterns that fill space, and are the same in every pass.</summary>
internal static class PatternBuiltins
{
    public static Builtin[] All =>
    [
        new(
            "noise(scale) or noise(scale, variant) or noise(sx, sy, sz) or noise(sx, sy, sz, variant)", (1, 4),
            "Smooth noise from 0 to 1 with features about that many cells wide; the same in every pass.")
        {
            Evaluate = Noise,
        },
        Voronoi("voronoi", "A number from 0 up to 1 for each of the regions, about that wide, that fill space.", IrVoronoi.Region),
        Voronoi("voronoiEdge", "How many cells away the nearest border of those regions is. A shift bends them.", IrVoronoi.ToBorder),
        Voronoi("voronoiDistance", "How many cells away the point is round which the region lies.", IrVoronoi.ToPoint),
    ];

    private static NumberValue Noise(Call call)
    {
        int sizes = call.Count < 3 ? 1 : 3;
        Expr[] scales = [.. Enumerable.Range(0, 3).Select(axis => call[axis % sizes].Number())];
        Expr variant = call.Count > sizes ? call[sizes].Number() : call.Ir.False;

        // noise(8) and noise(16) are unrelated fields. One that follows the resolution must be the same field at every resolution.
        return new NumberValue(call.Ir.Noise(sizes == 1 && !call[0].IsScaled
            ? LatticeOf(call, PositionOf(call), scales, variant, salt: scales[0])
            : LatticeOf(call, CentreOf(call), scales, variant, salt: call.Ir.False)));
    }

    private static Builtin Voronoi(string name, string summary, Func<IrBuilder, Lattice, Expr> read) =>
        new($"{name}(scale) or {name}(scale, variant) or {name}(scale, variant, shiftX, shiftY, shiftZ)", (1, 5), summary)
        {
            Evaluate = call =>
            {
                if (call.Count is 3 or 4)
                    return call.ReportForm();
                (IrBuilder ir, Expr[] given) = (call.Ir, [.. call.Numbers(0, call.Count), .. Enumerable.Repeat(call.Ir.False, 4)]);
                Expr[] point = [.. CentreOf(call).Zip(given[2..], ir.Add)];
                return new NumberValue(read(ir, LatticeOf(call, point, [given[0], given[0], given[0]], given[1], salt: ir.True)));
            },
        };

    private static Expr[] PositionOf(Call call) => [.. Enumerable.Range(0, 3).Select(axis => call.Ir.Position(axis, call.Context.Place))];

    private static Expr[] CentreOf(Call call) => Array.ConvertAll(PositionOf(call), position => call.Ir.Add(position, 0.5f));

    private static Lattice LatticeOf(Call call, Expr[] point, Expr[] scales, Expr variant, Expr salt) => new(
        call.Ir, point, scales, call.Ir.Apply(Op.Hash, call.Ir.Uniform(UniformKind.Seed), variant, salt), call.Context.Program.Space.Grid);
}
