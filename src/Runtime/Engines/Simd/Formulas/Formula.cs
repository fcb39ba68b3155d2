using CaLang.Ir;

namespace CaLang.Runtime.Engines.Simd.Formulas;

/// <summary>An expression as a function of its leaves: the loads, positions, draws, offsets and reductions in it.</summary>
internal sealed class Formula
{
    private readonly RunState run;
    private readonly List<(Expr Expr, int[] Operands)> steps = [];
    private readonly List<int> leafSteps = [];
    private readonly float[] values;
    private readonly float[] operands;

    public Formula(Expr root, RunState run)
    {
        this.run = run;
        run.Cancellation.ThrowIfCancellationRequested();
        var numbers = new Dictionary<Expr, int>();
        int widest = 0;
        Add(root);
        (values, operands) = (new float[steps.Count], new float[widest]);

        int Add(Expr expr)
        {
            if (numbers.TryGetValue(expr, out int known))
                return known;
            bool isLeaf = expr is not (Constant or Uniform or Apply or Lookup);
            steps.Add((expr, isLeaf ? [] : Array.ConvertAll(expr.Operands, Add)));
            widest = Math.Max(widest, expr.Operands.Length);
            if (isLeaf)
            {
                Leaves.Add(expr);
                leafSteps.Add(steps.Count - 1);
            }

            return numbers[expr] = steps.Count - 1;
        }
    }

    public List<Expr> Leaves { get; } = [];

    /// <summary>Whether it uses <c>step</c> outside any reduction.</summary>
    public bool UsesStep => steps.Exists(step => step.Expr is Uniform);

    /// <summary>For one thread at a time.</summary>
    public float Evaluate(params ReadOnlySpan<float> leaves)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        for (int leaf = 0; leaf < leaves.Length; leaf++)
            values[leafSteps[leaf]] = leaves[leaf];
        for (int i = 0; i < steps.Count; i++)
        {
            (Expr expr, int[] from) = steps[i];
            for (int operand = 0; operand < from.Length; operand++)
                operands[operand] = values[from[operand]];
            values[i] = expr switch
            {
                Apply apply => Numerics.Evaluate(apply.Op, operands.AsSpan(0, from.Length)),
                Constant constant => constant.Value,
                Uniform uniform => run.ValueOf(uniform),
                Lookup lookup => run.Tables[lookup.Table].At(operands[0], operands[1]),
                _ => values[i],
            };
        }

        return values[^1];
    }
}
