using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding.Builtins;

/// <summary>The built-ins that look at every cell of a shape.</summary>
internal static class Reductions
{
    private static readonly string[] Fills = ["full", "shell", "cross"];

    public static Builtin[] All =>
    [
        new("count(shape, condition)", (2, 2), "How many cells of the shape, on or off, meet the condition.") { Evaluate = Count },
        OverOnCells("sum", "The total of a value over the on cells of a shape.", call => Total(call, isMean: false)),
        OverOnCells(
            "mean", "The average of a number or a colour over the on cells of a shape; 0 if there are none.",
            call => Total(call, isMean: true)),
        OverOnCells("mode", "The most common value among the on cells of a shape; the smallest on a tie.", Mode),
        OverOnCells("pick", "The value of one of the on cells of a shape, at random.", Pick),
        new("centre{value}", (0, 0), "Inside a shape, the value at the shape's centre.")
        {
            Evaluate = call => call.Report(DiagnosticCode.WrongArguments, "Say what to read at the shape's centre: centre{posY}."),
        },
        Solid("sphere", "radius", 1),
        Solid("cube", "length", 1),
        Solid("rect", "lx, ly, lz", 3),
    ];

    public static Value OfNumber(Call call, Reduction reduction)
    {
        if (call.Count > 3)
            return call.ReportForm();
        var cells = new Cells(call);
        return new NumberValue(cells.Reduce(reduction, cells.Value.Number()));
    }

    public static Expr Reduce(Context context, ShapeValue? shape, Reduction reduction, Expr filter, Expr value, Expr[]? outer = null) =>
        shape is null
            ? context.Ir.False
            : context.Ir.Reduce(reduction, shape.Shape, context.Place, shape.FollowsFrame && context.IsTangent, filter, value, outer);

    private static Builtin OverOnCells(string name, string summary, Func<Call, Value> evaluate) =>
        new($"{name}(shape, value) or {name}(shape, value, condition)", (2, 3), summary) { Evaluate = evaluate };

    private static Builtin Solid(string name, string sizes, int sizeCount) => new(
        $"{name}(and|or, {sizes}, condition) or {name}(full|shell|cross, and|or, {sizes}, condition)",
        (sizeCount + 1, sizeCount + 3),
        $"All, or any, cells of the {name} meet the condition. Off cells are skipped unless it names on or off.")
    {
        Evaluate = call => TestSolid(call, name, sizeCount),
    };

    private static NumberValue Count(Call call)
    {
        (ShapeValue? shape, Context inside) = (call[0].Shape(), call.Context.InsideShape());
        Expr condition = inside.Condition(call.Arguments[1]);
        return new NumberValue(Reduce(call.Context, shape, Reduction.Sum, condition, call.Ir.True, inside.Centre!.Outer()));
    }

    private static Value Total(Call call, bool isMean)
    {
        var cells = new Cells(call);
        Expr Of(Expr value) => call.Ir.Divide(cells.Reduce(Reduction.Sum, value), isMean ? cells.Count : call.Ir.True);
        return cells.Value.IsColour
            ? new ColourValue(Array.ConvertAll(cells.Value.Colour().Rgb, Of))
            : new NumberValue(Of(cells.Value.Number()));
    }

    private static Value Mode(Call call)
    {
        var cells = new Cells(call);
        return OfSameType(cells.Value, value => cells.Reduce(Reduction.Mode, value));
    }

    private static Value Pick(Call call)
    {
        (IrBuilder ir, Cells cells) = (call.Ir, new Cells(call));
        Expr choice = ir.Min(ir.Floor(ir.Multiply(call.Context.Draw(call.Span), cells.Count)), ir.Add(cells.Count, -1));
        Expr Chosen(Expr value) => cells.Reduce(Reduction.Nth, value, choice);
        return cells.Value.IsColour ? new ColourValue(Array.ConvertAll(cells.Value.Colour().Rgb, Chosen)) : OfSameType(cells.Value, Chosen);
    }

    private static Value OfSameType(Operand operand, Func<Expr, Expr> reduce) => operand.Value switch
    {
        TruthValue truth => new TruthValue(operand.Context.Ir.NotZero(reduce(truth.Expr))),
        EnumValue member => member with { Expr = reduce(member.Expr) },
        _ => new NumberValue(reduce(operand.Number())),
    };

    private static TruthValue TestSolid(Call call, string name, int sizeCount)
    {
        (string fill, bool all, int words) = ("full", false, call.Count - sizeCount - 1);
        foreach (ExpressionSyntax argument in call.Arguments.Take(words))
        {
            (ExpressionSyntax syntax, Context where) = call.Context.Resolve(argument);
            if (syntax is NameSyntax word && Fills.Contains(word.Name))
                fill = word.Name;
            else if (syntax is NameSyntax { Name: "and" or "or" } joiner)
                all = joiner.Name == "and";
            else if (syntax is not NameSyntax unknown || where.Find(unknown) is not ConstantSymbol { Value: ErrorValue })
                where.Report(
                    DiagnosticCode.WrongArguments, syntax.Span,
                    $"This should be full, shell, cross, and or or.{Spelling.Suggest(syntax.Span.Text, [.. Fills, "and", "or"])}");
        }

        IrBuilder ir = call.Ir;
        var shape = new ShapeValue(
            name == "sphere" ? Sphere(call, fill, call[words]) : Cuboid(call, fill, words, sizeCount), FollowsFrame: false);
        var mentions = new Mentions();
        Context inside = call.Context.InsideShape(mentions);
        Expr condition = inside.Condition(call.Arguments[^1]);
        Expr found = Reduce(
            call.Context, shape, Reduction.Any,
            ir.And(mentions.OnOrOff ? ir.True : inside.IsOn, all ? ir.Not(condition) : condition), ir.True,
            inside.Centre!.Outer());
        return new TruthValue(all ? ir.Not(found) : found);
    }

    private static Shape Sphere(Call call, string fill, Operand size)
    {
        float radius = size.Cells("A sphere's radius", 0, Limits.ShapeRadius);
        bool IsWithin(Int3 at, float limit) => limit >= 0 && Shapes.SquaredLength(at) <= limit * limit;
        return call.Context.Program.Space.Shape(
            call, FormattableString.Invariant($"sphere({fill}, {radius})"), new Int3(-(int)radius), new Int3((int)radius),
            at => IsWithin(at, radius) && Keeps(fill, at, isOutermost: !IsWithin(at, radius - 1)));
    }

    private static Shape Cuboid(Call call, string fill, int firstSize, int sizeCount)
    {
        int Reach(int axis) =>
            Math.Max(1, (int)(call[firstSize + Math.Min(axis, sizeCount - 1)].Cells("A length", 0, 2 * Limits.ShapeRadius + 1) / 2));
        var reach = new Int3(Reach(0), Reach(1), Reach(2));
        return call.Context.Program.Space.Shape(
            call, $"rect({fill}, reach {reach})", -reach, reach,
            at => Keeps(fill, at, isOutermost: Math.Abs(at.X) == reach.X || Math.Abs(at.Y) == reach.Y || Math.Abs(at.Z) == reach.Z));
    }

    private static bool Keeps(string fill, Int3 at, bool isOutermost) =>
        fill switch { "shell" => isOutermost, "cross" => at.X * at.Y * at.Z == 0, _ => true };

    /// <summary>The arguments <c>(shape, value [, condition])</c>.</summary>
    private sealed class Cells
    {
        private readonly Context context;
        private readonly ShapeValue? shape;
        private readonly Expr filter;
        private readonly ShapeCentre centre;

        public Cells(Call call)
        {
            (context, shape) = (call.Context, call[0].Shape());
            Context inside = context.InsideShape();
            (Expr on, centre) = (inside.IsOn, inside.Centre!);
            inside = inside with { Facts = [on] };
            Value = inside.Operand(call.Arguments[1]);
            filter = call.Ir.And(on, inside.Condition(call.Count > 2 ? call.Arguments[2] : null));
        }

        public Operand Value { get; }

        public Expr Count => Reduce(Reduction.Sum, context.Ir.True);

        public Expr Reduce(Reduction reduction, Expr value, Expr? choice = null) =>
            Reductions.Reduce(context, shape, reduction, filter, value, centre.Outer(choice));
    }
}
