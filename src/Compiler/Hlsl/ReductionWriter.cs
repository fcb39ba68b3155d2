using CaLang.Ir;
using static CaLang.Hlsl.HlslText;

namespace CaLang.Hlsl;

/// <summary>Writes the function that evaluates one <see cref="Reduce"/>.</summary>
internal sealed class ReductionWriter(HlslText code, KernelWriter kernel, Reduce reduce, int shapeAddress)
{
    private const string Loop = "[loop] [allow_uav_condition]";

    public void Write()
    {
        code.Comment($"Over {reduce.Shape.Name}.");
        string centres = string.Concat(Enumerable.Range(1, reduce.Outer.Length - 1).Select(index => $", float centre{index}"));
        code.Open($"float {kernel.NameOf(reduce)}(int3 from{(reduce.Reduction == Reduction.Nth ? ", int choice" : "")}{centres})");
        if (!reduce.IsTangent)
            code.Line($"int3 centre = {(reduce.Centre == Place.Here ? "from" : kernel.Move("from", reduce.Centre))};");
        code.Line("float result = 0.0;");
        switch (reduce.Reduction)
        {
            case Reduction.Any:
                Sweep(_ => ["result = 1.0;"], " && result == 0");
                break;
            case Reduction.Sum:
                Sweep(value => [$"result = Add(result, {value});"]);
                break;
            case Reduction.Min or Reduction.Max:
                code.Line("bool isFirst = true;");
                string extreme = reduce.Reduction == Reduction.Min ? "min" : "max";
                Sweep(value => [$"float value = {value};", $"result = isFirst ? value : {extreme}(result, value);", "isFirst = false;"]);
                break;
            case Reduction.Nth:
                Sweep(value => [$"result = choice == 0 ? {value} : result;", "choice--;"], " && choice >= 0");
                break;
            default:
                WriteMode();
                break;
        }

        code.Line("return result;");
        code.Close();
        code.Line();
    }

    // A thread has no room to tally a large shape.
    private void WriteMode()
    {
        code.Comment("Each sweep finds the next larger value, and counts it.");
        code.Line("float counted = -1e31;");
        code.Line("uint most = 0;");
        code.Line("uint larger = 1;");
        code.Line(Loop);
        code.Open("while (larger > most)");
        code.Line("float next = 1e31;");
        code.Line("uint count = 0;");
        code.Line("larger = 0;");
        Sweep(value =>
        [
            $"float value = {value};",
            "larger += value > counted ? 1u : 0u;",
            "count = value > counted && value < next ? 1u : value == next ? count + 1 : count;",
            "next = value > counted ? min(next, value) : next;",
        ]);
        code.Line("result = count > most ? next : result;");
        code.Line("most = max(most, count);");
        code.Line("larger -= count;");
        code.Line("counted = next;");
        code.Close();
    }

    private void Sweep(Func<string, string[]> take, string goesOn = "")
    {
        int depth = code.Depth;
        code.Line(Loop);
        code.Open($"for (uint i = 0; i < {reduce.Shape.Offsets.Length}{goesOn}; i++)");
        code.Line($"int3 offset = OffsetAt({shapeAddress} + i);");
        string moved = reduce.Centre == Place.Here ? "offset" : $"{Literal(reduce.Centre.Offset)} + offset";
        code.Line($"int3 cell = {(reduce.IsTangent ? kernel.TangentMove("from", moved) : "Wrapped(centre + offset)")};");
        var body = new FunctionWriter(code, kernel, [reduce.Filter, reduce.Value]);
        body.OpenIf(reduce.Filter.Conjuncts());
        Array.ForEach(take(body.Number(reduce.Value)), code.Line);
        body.CloseTo(depth);
    }
}
