using System.Globalization;
using System.Text;

namespace CaLang.Ir;

/// <summary>Writes a program's IR for people to read. An expression that a pass uses more than once gets a name.</summary>
internal sealed class IrPrinter(IrProgram program)
{
    private readonly StringBuilder text = new();
    private readonly Dictionary<Expr, string> names = [];

    public static string Print(IrProgram program) => new IrPrinter(program).PrintAll();

    private static string Show(Place place) => place == Place.Here ? "" : $"@{(place.IsTangent ? "tangent" : "")}{place.Offset}";

    private static string Lower<T>(T name) where T : struct, Enum => name.ToString().ToLowerInvariant();

    private string PrintAll()
    {
        if (program.Grid is { } grid)
            Line(0, $"grid {grid.Size} wrap {grid.Wrap} outside {(grid.OutsideOn ? "on" : "off")}");
        if (program.Skin is { } skin)
            Line(0, $"skin {skin}");
        int[] widths = StateWidths.Infer(program, new int[program.States.Count]);
        foreach ((string state, int width) in program.States.Zip(widths))
            Line(0, $"state {state}: {(width == StateWidths.Float ? "float" : $"{width}-bit")}");
        Print(program.Schedule, 0);
        return text.ToString();
    }

    private void Print(IReadOnlyList<ScheduleNode> nodes, int depth)
    {
        foreach (ScheduleNode node in nodes)
        {
            if (node is Repeat repeat)
            {
                Line(
                    depth,
                    $"repeat {repeat.Count}{(repeat.UntilStable ? " until stable" : "")}{(repeat.UntilEdge ? " until edge" : "")}"
                        + $" as step{repeat.Depth}");
                Print(repeat.Body, depth + 1);
            }
            else
            {
                Print((Pass)node, depth);
            }
        }
    }

    private void Print(Pass pass, int depth)
    {
        Line(depth, $"pass {pass.Index}, from {Path.GetFileName(pass.Source.Source.Path)} line {pass.Source.Line}");
        if (pass.Resurfaces)
            Line(depth + 1, "resurface");
        if (pass.Role.Warning is { } warning)
            Line(depth + 1, $"warn unless {program.States[warning.State]}");
        if (pass.Role.Region is { } region)
            Line(depth + 1, $"writes land in {program.States[region]}");
        names.Clear();
        List<Expr> all = ExprWalk.Of(pass.Roots);
        Dictionary<Expr, int> uses = all.SelectMany(expr => expr.Operands).Concat(pass.Roots).CountBy(expr => expr).ToDictionary();
        foreach (Expr shared in all.Where(expr => expr.Operands.Length > 0 && uses[expr] > 1))
        {
            Line(depth + 1, $"%{names.Count} = {Show(shared)}");
            names[shared] = $"%{names.Count}";
        }

        foreach (Clause clause in pass.Clauses)
        {
            Line(depth + 1, $"when {Show(clause.Condition)}");
            foreach (Write write in clause.Writes)
                Line(depth + 2, $"write{Show(write.Target)} {string.Join("; ", Stores(write))}");
        }
    }

    private IEnumerable<string> Stores(Write write)
    {
        if (write.On is not null)
            yield return $"on = {Show(write.On)}";
        if (write.ClearsStates)
            yield return "clear states";
        foreach ((Field field, Expr[] values) in write.Assignments)
            yield return $"{field.Channel.Name}{Which(field)} = {(values is [var only] ? Show(only) : $"({Show(values)})")}";
    }

    private string Show(Expr[] list) => string.Join(", ", list.Select(Show));

    private string Show(Expr expr) => names.GetValueOrDefault(expr) ?? expr switch
    {
        Constant constant => constant.Value.ToString(CultureInfo.InvariantCulture),
        Load load => Show(load.Field) + Show(load.Place),
        Position position => $"position.{"xyz"[position.Axis]}{Show(position.Place)}",
        Draw draw => $"draw{draw.Site}{Show(draw.Place)}",
        Uniform uniform => $"{Lower(uniform.Kind)}{uniform.Index}",
        ShapeOffset offset => $"d{"xyz"[offset.Axis]}",
        OuterValue outer => $"centre{outer.Index}",
        Lookup lookup => $"{program.Tables[lookup.Table].Name}{lookup.Table}[{Show(lookup.Operands)}]",
        Reduce reduce =>
            $"{Lower(reduce.Reduction)}{(reduce.Reduction == Reduction.Nth ? $"[{Show(reduce.Choice)}]" : "")}({Show(reduce.Value)} over "
            + $"{(reduce.IsTangent ? "tangent " : "")}{reduce.Shape.Name}{Show(reduce.Centre)} where {Show(reduce.Filter)}"
            + $"{string.Concat(reduce.Outer.Index().Skip(1).Select(outer => $"; centre{outer.Index} = {Show(outer.Item)}"))})",
        _ => $"{Lower(((Apply)expr).Op)}({Show(expr.Operands)})",
    };

    private string Show(Field field) =>
        (field.Volume == 0 ? "" : $"{program.Inputs[field.Volume - 1].Name}.") + field.Channel.ReadAs
        + (field.Channel.Parts.Length > 0 ? $".{field.Channel.Parts[field.Index]}" : Which(field));

    private string Which(Field field) => program.NameOf(field) is not { } name ? "" : field.IsState ? $".{name}" : $".\"{name}\"";

    private void Line(int depth, string line) => text.Append(' ', 2 * depth).Append(line).Append('\n');
}
