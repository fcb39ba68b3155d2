using System.Diagnostics;
using CaLang.Ir;
using static CaLang.Hlsl.HlslText;

namespace CaLang.Hlsl;

/// <summary>
/// Writes the statements of a function that evaluates expressions at <c>cell</c>. What is used twice, or is long,
/// gets a variable, which lasts until its block closes. Truths are <c>bool</c>s and the rest <c>float</c>s.
/// </summary>
internal sealed class FunctionWriter(HlslText code, KernelWriter kernel, IEnumerable<Expr> roots)
{
    private const int LongestInline = 60;
    private const int DeepestTests = 6;

    private readonly Dictionary<Expr, int> uses = ExprWalk.Of(roots, intoShapes: false)
        .SelectMany(ExprWalk.OwnOperands).Concat(roots).CountBy(expr => expr).ToDictionary();

    private readonly Dictionary<object, (string Name, int Depth)> variables = [];
    private int variableCount;

    public string Number(Expr expr) => IsTruth(expr) ? $"float({Value(expr)})" : Value(expr);

    public string Truth(Expr expr) => expr is Constant constant ? (constant.Value != 0 ? "true" : "false")
        : IsTruth(expr) ? Value(expr) : $"({Value(expr)} != 0)";

    public string Cell(Place place) => place == Place.Here ? "cell"
        : variables.TryGetValue(place, out (string Name, int) known) ? known.Name
        : Declare(place, "int3", "at", kernel.Move("cell", place));

    /// <summary>Opens the blocks within which all the truths hold. A costly one is tested only once the cheap ones have passed.</summary>
    public void OpenIf(IEnumerable<Expr> truths)
    {
        ILookup<bool, Expr> byCost = truths.Where(truth => truth is not Constant { Value: not 0 }).ToLookup(IsCostly);
        int perTest = byCost[true].Count() / DeepestTests + 1;
        foreach (Expr[] group in byCost[true].Chunk(perTest).Prepend([.. byCost[false]]).Where(group => group.Length > 0))
            code.Open($"if ({Bare(Junction(group, "&&"))})");
    }

    public void CloseTo(int depth)
    {
        while (code.Depth > depth)
            code.Close();
        foreach (object key in variables.Where(variable => variable.Value.Depth > depth).Select(variable => variable.Key).ToList())
            variables.Remove(key);
    }

    private static bool IsCostly(Expr expr) =>
        ExprWalk.Of([expr], intoShapes: false).Exists(part => part is Reduce || part.PlaceOf().IsTangent);

    private static bool IsTruth(Expr expr) => expr is Load { Field.Channel.IsTruth: true }
        or Apply { Op: Op.Less or Op.LessOrEqual or Op.Equal or Op.Not or Op.And or Op.Or };

    // An operation always comes in brackets of its own.
    private static string Bare(string text) => text[0] == '(' ? text[1..^1] : text;

    private string Value(Expr expr)
    {
        if (variables.TryGetValue(expr, out (string Name, int) known))
            return known.Name;
        string text = Spell(expr);
        return expr is Reduce || text.Length > LongestInline || (uses.GetValueOrDefault(expr) > 1 && expr is not (Constant or Uniform))
            ? Declare(expr, IsTruth(expr) ? "bool" : "float", "v", text)
            : text;
    }

    private string Declare(object? key, string type, string prefix, string text)
    {
        string name = $"{prefix}{variableCount++}";
        code.Line($"{type} {name} = {Bare(text)};");
        if (key is not null)
            variables[key] = (name, code.Depth);
        return name;
    }

    private string Spell(Expr expr) => expr switch
    {
        Constant constant => Literal(constant.Value),
        Load load => Spell(load),
        Position position => $"float({Cell(position.Place)}.{"xyz"[position.Axis]} + Origin.{"xyz"[position.Axis]})",
        Draw draw => $"Draw({(uint)draw.Site}u, {Cell(draw.Place)})",
        Uniform uniform => Spell(uniform),
        ShapeOffset offset => $"float(offset.{"xyz"[offset.Axis]})",
        Lookup lookup => $"Lookup({lookup.Table}, {Number(lookup.Column)}, {Number(lookup.Row)})",
        OuterValue outer => $"centre{outer.Index}",
        Reduce reduce => $"{kernel.NameOf(reduce)}({string.Join(", ", ArgumentsOf(reduce))})",
        _ => Spell(((Apply)expr).Op, expr.Operands),
    };

    private IEnumerable<string> ArgumentsOf(Reduce reduce) =>
        reduce.Outer.Select((outer, index) => index > 0 ? Number(outer) : $"int({Number(outer)})")
            .Skip(reduce.Reduction == Reduction.Nth ? 0 : 1).Prepend("cell");

    private string Spell(Load load)
    {
        if (kernel.NameOf(load.Field.Whole) is not { } channel)
            return Literal(0f);
        string where = $"{channel}, {Cell(load.Place)}";
        return load.Field switch
        {
            { IsOn: true, Volume: 0 } => $"IsOn({where})",
            { Channel.IsTruth: true } => $"IsSet({where})",
            { Channel.Parts: "" } => $"{ChannelFunctions.Reader(load.Field.Channel)}({where})",
            _ => $"{ChannelFunctions.Reader(load.Field.Channel)}({where}, {load.Field.Index})",
        };
    }

    private string Spell(Uniform uniform) => uniform.Kind switch
    {
        UniformKind.Step => $"Steps[{uniform.Index / 4}].{"xyzw"[uniform.Index % 4]}",
        UniformKind.Start => $"float(Start.{"xyz"[uniform.Index]})",
        UniformKind.Size => $"float(StartSize.{"xyz"[uniform.Index]})",
        UniformKind.Seed => "Fraction(SeedKey())",
        UniformKind.Confined => Literal(kernel.IsConfined ? 1f : 0f),
        _ => $"{uniform.Kind}({uniform.Index})",
    };

    private string Spell(Op op, Expr[] x) => op switch
    {
        Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Sqrt or Op.Exponent or Op.PowerOfTwo => Call(op.ToString(), x),
        Op.Min or Op.Max or Op.Floor or Op.Abs => Call(op.ToString().ToLowerInvariant(), x),
        Op.Less => $"({Number(x[0])} < {Number(x[1])})",
        Op.LessOrEqual => $"({Number(x[0])} <= {Number(x[1])})",
        Op.Equal => $"({Number(x[0])} == {Number(x[1])})",
        Op.Not => $"!{Truth(x[0])}",
        Op.And => Junction(x, "&&"),
        Op.Or => Junction(x, "||"),
        Op.Select => $"({Truth(x[0])} ? {Number(x[1])} : {Number(x[2])})",
        Op.Hash => $"Fraction({x.Aggregate("HASH_START", (key, part) => Shorten("uint", $"Absorb({key}, asuint({Number(part)}))"))})",
        _ => throw new UnreachableException(),
    };

    private string Call(string function, Expr[] operands) =>
        $"{function}({string.Join(", ", operands.Select(operand => Bare(Number(operand))))})";

    private string Junction(Expr[] terms, string joiner)
    {
        string text = Truth(terms[0]);
        for (int i = 1; i < terms.Length; i++)
        {
            string before = i == 1 ? text : text.Length > LongestInline ? Declare(null, "bool", "v", text) : Bare(text);
            text = $"({before} {joiner} {Truth(terms[i])})";
        }

        return text;
    }

    private string Shorten(string type, string text) => text.Length > LongestInline ? Declare(null, type, "v", text) : text;
}
