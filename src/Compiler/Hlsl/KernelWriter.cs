using CaLang.Ir;
using CaLang.Text;
using static CaLang.Hlsl.HlslText;

namespace CaLang.Hlsl;

/// <summary>Writes the kernel of one pass. It changes no cell: it tests the rules and notes their writes as wishes.</summary>
internal sealed class KernelWriter(Pass pass, HeapLayout layout, bool isContested)
{
    private const int MostLinesQuoted = 40;

    private readonly HlslText code = new();
    private readonly SortedDictionary<int, string> channelNames = [];
    private readonly List<Reduce> reductions = [.. ExprWalk.Of(pass.Roots).OfType<Reduce>()];
    private int rank;
    private bool followsLinks;

    /// <summary>How many <c>float4</c>s of steps these passes read.</summary>
    public static int StepRows(IEnumerable<Pass> passes) => 1 + ExprWalk.Of(passes.SelectMany(each => each.Roots))
        .Select(expr => expr is Uniform { Kind: UniformKind.Step } step ? step.Index / 4 : 0).DefaultIfEmpty().Max();

    public bool IsConfined => layout.IsConfined;

    public string Write()
    {
        foreach (Reduce reduce in reductions)
            new ReductionWriter(code, this, reduce, layout.Shapes[reduce.Shape]).Write();
        WriteVisit();
        code.Line("[numthreads(128, 1, 1)]");
        code.Open("void main(uint3 group : SV_GroupID, uint member : SV_GroupIndex)");
        code.Line("int3 cell = CellOf(group, member);");
        code.Line("if (IsInSpace(cell))");
        code.Line("    Visit(cell);");
        if (reductions.Count > 0 || followsLinks)
            code.Line("CheckLoops();");
        code.Close();
        return Header() + code;
    }

    public string NameOf(Reduce reduce) => $"{reduce.Reduction}{reductions.IndexOf(reduce)}";

    /// <summary>Null for a state that is always 0.</summary>
    public string? NameOf(Field field)
    {
        int number = layout.Channels.IndexOf(field);
        if (number < 0)
            return null;
        string kind = field.Channel.Name.ToUpperInvariant()
            + (field.Channel.Packing is Packing.State or Packing.Material ? field.Index : "");
        return channelNames[number] = Name(field.Volume == 0 ? kind : $"INPUT{field.Volume - 1}_{kind}", layout.Program.NameOf(field));
    }

    public string Move(string from, Place place) => place switch
    {
        { IsTangent: false } => $"Wrapped({from} + {Literal(place.Offset)})",
        { Offset: { X: 0, Z: 0 } } => $"NormalMove({NameOf(Channel.Frame)}, {from}, {Literal(place.Offset.Y)})",
        _ => TangentMove(from, Literal(place.Offset)),
    };

    public string TangentMove(string from, string offset)
    {
        followsLinks = true;
        return $"TangentMove({NameOf(Channel.Frame)}, {NameOf(Channel.Distance)}, {from}, {offset})";
    }

    private string NameOf(Channel channel) => NameOf(new Field(channel))!;

    private string Header()
    {
        var header = new HlslText();
        SourceSpan source = pass.Source;
        header.Comment($"Pass {pass.Index}, from {Path.GetFileName(source.Source.Path)} line {source.Line}:");
        string[] lines = source.Text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        foreach (string line in lines.Length > MostLinesQuoted ? [.. lines[..MostLinesQuoted], "..."] : lines)
            header.Comment($"    {line}");
        header.Line();
        header.Line($"#define WRAP {Literal(layout.Program.Grid?.Wrap ?? default)}");
        header.Line($"#define OUTSIDE_ON {(layout.Program.Grid is { OutsideOn: true } ? "true" : "false")}");
        if (isContested)
            header.Line("#define CONTESTED");
        if (StepRows([pass]) is > 1 and var rows)
            header.Line($"#define STEP_ROWS {rows}");
        header.Line("#include \"cells.hlsli\"");
        header.Line();
        foreach ((int number, string name) in channelNames)
            header.Line($"static const Channel {name} = {{ {number}, {layout.BitsOf(layout.Channels[number])} }};");
        header.Line();
        return header.ToString();
    }

    private void WriteVisit()
    {
        code.Open("void Visit(int3 cell)");
        var body = new FunctionWriter(code, this, [.. pass.Roots]);
        Expr[] conditions = [.. pass.Clauses.Select(clause => clause.Condition)];
        Expr[] common = [.. conditions.Take(1).SelectMany(ExprWalk.Conjuncts)
            .Where(term => !term.IsVolatile && Array.TrueForAll(conditions, condition => condition.Conjuncts().Contains(term)))];
        body.OpenIf(common);

        // The rules of a classic automaton all count the same neighbours.
        IEnumerable<Reduce> used = conditions.SelectMany(condition => ExprWalk.Of([condition], intoShapes: false).OfType<Reduce>());
        foreach ((Reduce shared, _) in used.CountBy(reduce => reduce).Where(tally => tally.Value > 1))
            body.Number(shared);

        foreach ((int index, Clause clause) in pass.Clauses.Index())
        {
            int depth = code.Depth;
            ILookup<bool, Expr> byLuck = clause.Condition.Conjuncts().Except(common).ToLookup(term => term.IsVolatile);
            body.OpenIf(byLuck[false]);

            // A winner that changes nothing must still be there to beat its rivals.
            if (isContested || clause.Condition.IsVolatile
                || clause.Writes.SelectMany(write => write.Values).Any(value => value.IsVolatile))
                code.Line("StayLive(cell);");
            body.OpenIf(byLuck[true]);
            foreach (Write write in clause.Writes)
                WriteWish(write, body);
            if (index + 1 < conditions.Length)
                code.Line("return;");
            body.CloseTo(depth);
        }

        body.CloseTo(0);
        code.Line();
    }

    private void WriteWish(Write write, FunctionWriter body)
    {
        string target = body.Cell(write.Target);
        string isOn = write.On is null ? $"IsSet({NameOf(Channel.On)}, {target})" : body.Truth(write.On);
        string switching = write.On switch
        {
            null => "LEAVE",
            Constant constant => constant.Value != 0 ? "SWITCH_ON" : "SWITCH_OFF",
            _ => $"{isOn} ? SWITCH_ON : SWITCH_OFF",
        };
        string isWritable = string.Join(" && ", layout.Guards
            .Select(guard => $"{(guard.Channel == Channel.Locked ? "!" : "")}IsSet({NameOf(guard)}, {target})")
            .Concat(pass.Role.Region is { } region ? [$"IsSet({NameOf(new Field(Channel.State, region))}, {target})"] : [])
            .DefaultIfEmpty("true"));

        (string wish, int depth) = ($"wish{rank}", code.Depth);
        code.Line($"Wish {wish} = BeginWish(cell, {target}, {switching}, {rank++}, {isWritable});");
        code.Open($"if ({wish}.address != 0)");
        foreach ((Field field, Expr[] values) in layout.StoresOf(write))
        {
            string numbers = string.Join(", ", values.Select(body.Number));
            (string condition, string value) = field.Channel.Packing switch
            {
                Packing.State => ("true", values is [] ? "0" : $"PackState({NameOf(field)}, {numbers})"),
                Packing.Frame when values is [] => (IsBornFarOut(target, isOn), $"Fetch({NameOf(field)}, cell)"),
                var packing => (packing == Packing.Colour ? isOn : "true", $"{ChannelFunctions.Packer(field.Channel)}({numbers})"),
            };
            if (condition != "true")
                code.Line($"if ({condition})");
            code.Line($"{(condition == "true" ? "" : "    ")}Put({wish}, {NameOf(field)}, {value});");
        }

        code.Line($"EndWish({wish});");
        body.CloseTo(depth);
    }

    private string IsBornFarOut(string target, string isOn) => (isOn == "true" ? "" : $"{isOn} && ")
        + $"!IsSet({NameOf(Channel.On)}, {target}) && FineDistance({NameOf(Channel.Distance)}, {target}) == FAR";
}
