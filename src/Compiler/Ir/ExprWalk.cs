namespace CaLang.Ir;

/// <summary>Ways to look through expressions.</summary>
internal static class ExprWalk
{
    /// <summary>Every expression under the roots once, operands first.</summary>
    /// <param name="roots">Where to start.</param>
    /// <param name="intoShapes">False leaves out what is evaluated at the cells of a shape.</param>
    public static List<Expr> Of(IEnumerable<Expr> roots, bool intoShapes = true)
    {
        var seen = new HashSet<Expr>();
        var order = new List<Expr>();
        foreach (Expr root in roots)
            Visit(root);
        return order;

        void Visit(Expr expr)
        {
            if (!seen.Add(expr))
                return;
            foreach (Expr operand in intoShapes ? expr.Operands : expr.OwnOperands())
                Visit(operand);
            order.Add(expr);
        }
    }

    /// <summary>The operands that are evaluated at the same cell as the expression.</summary>
    public static Expr[] OwnOperands(this Expr expr) => expr is Reduce reduce ? reduce.Outer : expr.Operands;

    /// <summary>The cell that an expression itself looks at.</summary>
    public static Place PlaceOf(this Expr expr) => expr switch
    {
        Load load => load.Place,
        Position position => position.Place,
        Draw draw => draw.Place,
        Reduce reduce => reduce.Centre,
        _ => Place.Here,
    };

    /// <summary>The truths that must all hold for this one to.</summary>
    public static Expr[] Conjuncts(this Expr condition) => condition is Apply { Op: Op.And } ? condition.Operands : [condition];
}
