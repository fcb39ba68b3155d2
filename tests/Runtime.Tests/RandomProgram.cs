using System.Globalization;
using System.Text;

namespace CaLang.Runtime.Tests;

/// <summary>Writes a valid program from a seed, using every part of the language that reaches an engine.</summary>
internal sealed class RandomProgram(int seed, bool hasModel)
{
    private readonly Random random = new(seed);

    // Only some programs, since a finish makes every `off` write more, and the engines' short cuts need testing too.
    private readonly bool namesFinishes = seed % 5 < 2;

    // On a grid this is what gives tangent moves frames to follow.
    private readonly bool resurfaces = seed % 7 is 0 or 2 or 4;

    // Likewise: a region and a survey are states that off cells have too.
    private readonly bool hasHiddenStates = seed % 4 != 1;
    private int shapeDepth;
    private int stageCount;

    public string Write()
    {
        var text = new StringBuilder();
        text.AppendLine("state flag, small, real, wet: bool, kind: {soil, moss, tree}");
        text.AppendLine("table weights(3, 4) = [0, 1, 2, 3, 0.5, -1, 4, 2, 1, 1, 0, 7]");
        if (hasModel)
            text.AppendLine(Pick("", "", "skin 2"));
        else
            text.AppendLine(
                CultureInfo.InvariantCulture,
                $"grid {Sides()} {Pick("", "", "wrap", "wrap x z", "wrap y", "outside on", "wrap x outside on")}");
        text.AppendLine(hasModel ? "" : Pick(
            "Rule: off # -> on [0.4];", "Rule: off posY < sizeY * 0.7 # -> on;",
            "Rule: off # -> on [0.002];", "Rule: off posX < 9 posZ < 9 # -> on [0.5];"));
        text.AppendLine(resurfaces ? "resurface;" : "");
        text.AppendLine(
            CultureInfo.InvariantCulture,
            $"Rule: # -> state(flag, 1) state(small, {Whole(1, 5)}) [{Pick("0.3", "0.01", "0.001")}];");
        text.AppendLine(Pick(
            "", "Rule: # -> state(real, random(-2, 3)) colour(0, 0, 0, 1, 1, 1) [0.5];",
            "Rule: posX > 3 # -> state(kind, moss) state(real, 2.5);"));
        text.AppendLine(
            CultureInfo.InvariantCulture,
            $"repeat {Whole(2, 5)} {Pick("", "", "until stable", "until edge")} {{\n{Many(1, 3, () => Statement(2), "\n")}\n}}");
        return text.ToString();
    }

    // A lone cell has no neighbours for life(…) to count.
    private string Sides() =>
        Many(3, 3, () => Pick("1", "3", "7", "16", "17", "20", "32", "35"), ", ") is not "1, 1, 1" and var sides ? sides : Sides();

    private string Statement(int depth) => random.Next(depth == 0 ? 9 : hasHiddenStates ? 21 : 15) switch
    {
        >= 15 and < 19 => $"where {Pick("", "", "off ", "any ")}{Condition(1)} {{ {Many(1, 2, () => Statement(depth - 1))} }}",
        >= 19 => Stage(depth),
        < 3 when resurfaces => $"{Rule()} resurface;",
        < 7 => Rule(),
        7 => $"first {{\n{Many(1, 3, ClassicRule, "\n")}\n}}",
        8 => $"life(\"{Pick("B2/S1,2", "1-2/1/4/M", "0-2/1,2/2/N", "B1/S012V")}\");",
        9 or 10 => $"first {{\n{Many(2, 3, Rule, "\n")}\n}}",
        11 => $"repeat {Whole(1, 3)} {Pick("", "until stable")} {{ {Statement(depth - 1)} }}",
        12 => $"for d in {Pick("{+x, -y}", "{-z}")} {{ Rule: {Condition(0)} # d{{ {Condition(0)} }} -> -d{{ {Modifier()} }} {Chance()}; }}",
        13 => $"for twice in 1..2 {{ {Statement(depth - 1)} {Rule()} }}",
        _ => $"{Pick("tangent", "world")} {{ {Statement(depth - 1)} }}",
    };

    // Its states hide the file's, so the rules inside use them without knowing.
    private string Stage(int depth)
    {
        string name = $"stage{stageCount++}";
        return $"stage {name}(share = 0.5) {{ state {Pick("flag", "small, real", "flag, wet: bool, real")}\n"
            + $"Rule: # -> state(flag, 1) state(real, 1.5) [share]; {Many(1, 2, () => Statement(depth - 1))} }}\n"
            + Many(1, 2, () => $"{name}({Pick("", "share: 0.05")});");
    }

    private string Rule() =>
        $"Rule: {Pick("", "", "off", "any", "flag")} {Many(0, 1, () => Condition(0))} # {Many(0, 2, () => Condition(2))} "
        + $"-> {Many(1, 3, Block)} {Chance()};";

    // One count and constant writes: the kind of pass that the SIMD engine has a short cut for.
    private string ClassicRule() =>
        $"Rule: {Pick("on", "off", "off", "flag", "small > 1")} # count(moore, on) {Compare()} {Whole(1, 9)} -> "
        + $"{Pick("on", "off", "state(flag, 1)", "state(small, max(small - 1, 0))", "colour(red)")};";

    private string Chance() => Pick(() => "", () => "", () => "", () => "[0.5]", () => "[0.02]", () => $"[0.1 + {Number(1)}]");

    private string Block() => random.Next(6) == 0 ? $"{Move()}{{ {Many(1, 2, Modifier)} }}" : Modifier();

    private bool TakesFinish() => namesFinishes && random.Next(3) == 0;

    private string Finish() => Pick("roughness", "metallic", "glow", "bump");

    private string FinishModifier() => Pick(
        () => $"{Finish()}(0.25)", () => $"{Finish()}({Number(1)} + 0)", () => $"{Finish()}(0.5, 0.4)",
        () => $"{Finish()}({Pick("+", "-", "*", "/")}, 0.3)", () => $"{Finish()}(%, 1, 0.3)",
        () => $"coat({Colour()}, 0.3)", () => $"coat({Colour()}, {Number(1)})");

    private string Modifier() => TakesFinish() ? FinishModifier() : Pick(
        () => "on", () => "off", () => "off",
        () => $"state(flag, {Whole(0, 1)})", () => $"state(small, {Whole(0, 6)})", () => "state(small, min(small + 1, 6))",
        () => $"state(real, {Number(2)})", () => $"state(real, {Number(2)})", () => $"state(wet, {Condition(1)})",
        () => $"state(kind, {Pick("moss", "tree", "mode(moore, kind)")})",
        () => $"colour({Colour()})", () => "colour(0.1, 0.2, 0.3, 0.9, 0.8, 0.7)",
        () => $"colour({Pick("+", "-", "*", "/")}, 0.1, 0.5, 0.02)",
        () => "colourHSV(%, 0.9, 1, 0.5, 0.3, 0.3, 0.3)", () => $"colour{Pick("R", "H", "V")}(0.5, 0.2)", () => "intensity(0.4)",
        () => $"colourCopy({Offset()})", () => $"colourCopy(%, {Offset()}, 0.5, 0.5, 0.5)",
        () => Pick(
            () => $"sdf({Number(1)}{Pick("", ", 0.7")})",
            () => $"norm({Number(0)}, 1, {Number(0)}{Pick("", ", 2", ", 0.1, 0, 0.5")})"));

    private bool TakesCentre() => shapeDepth > 0 && random.Next(5) == 0;

    private bool TakesSurvey() => hasHiddenStates && random.Next(25) == 0;

    private string Condition(int depth) => random.Next(depth > 0 ? 10 : 3) switch
    {
        _ when TakesCentre() => Pick(() => AtCentre(() => Condition(depth)), () => $"small {Compare()} {AtCentre(() => Number(0))}"),
        < 3 when TakesSurvey() => Pick("scatter(3)", "sky > 0.4", "edge(2) > 0.1"),
        < 3 when TakesFinish() => $"{Pick(Finish(), "coat")} {Compare()} {Pick("0", "0.25", "0.85")}",
        < 3 => Pick(
            () => "on", () => "off", () => "flag", () => "!flag", () => "wet", () => $"small == {Whole(0, 5)}",
            () => "small in {1, 3..4}", () => "kind != moss",
            () => $"real {Compare()} 1", () => $"pos{Pick("X", "Y", "Z")} {Compare()} {Whole(0, 18)}",
            () => "colour(1, 1, 1, 0.3, 0.3, 0.3)", () => "colourH(0.9, 0.3)",
            () => "mod(step, 2) == 0", () => $"depth {Compare()} 1", () => "norm(0, 1, 0, 0.5, 0.5, 0.5)",
            () => hasModel ? "material(\"north\")" : "random() < 0.7"),
        3 or 4 => $"{Move()}{{ {Many(1, 2, () => Condition(depth - 1))} }}",
        5 => $"{Pick("", "!")}({Condition(depth - 1)} {Pick("|", "&")} {Condition(depth - 1)})",
        6 => $"({Number(depth)} {Pick(() => $"{Compare()} {Number(depth - 1)}", () => "in {0, 2..3, 7}")})",
        7 when shapeDepth == 0 => InShape(() =>
            $"{Pick("sphere(", "sphere(shell, ", "cube(", "cube(cross, ")}{Pick("and", "or")}, {Whole(1, 2)}, {Condition(depth - 1)})"),
        8 => $"colourDiff{Pick("", "HSV")}({Offset()}{Pick("", ", 0.2, 0.2, 0.2")})",
        _ when shapeDepth < 2 => InShape(() => $"count({Shape()}, {Condition(depth - 1)}) {Pick(Compare(), "in 1..")} {Whole(1, 4)}"),
        _ => Condition(0),
    };

    private string Number(int depth) => random.Next(depth > 0 ? 9 : 2) switch
    {
        _ when TakesCentre() => AtCentre(() => Number(depth)),
        < 2 when TakesSurvey() => Pick("sky", "thickness", "cavity(2)"),
        < 2 when TakesFinish() => Pick(Finish(), "coat"),
        < 2 => Pick(
            "0", "2", "0.5", "small", "small", "real", "flag", "posX", "height", "step",
            "colourG", "sdf", "normalY", "random()", shapeDepth > 0 ? "dy" : "sizeZ"),
        2 => $"({Number(depth - 1)} {Pick("+", "-", "*", "/")} {Number(depth - 1)})",
        3 => $"{Pick("abs", "floor", "round", "sqrt", "sin", "cos", "exp", "log")}({Number(depth - 1)})",
        4 => $"{Pick("mod", "min", "max", "pow", "hash", "length", "weights", "atan2")}({Number(depth - 1)} + 0, {Number(depth - 1)} + 0)",
        5 => Pick(
            () => $"if({Condition(depth - 1)}, {Number(depth - 1)}, {Number(0)})", () => "real * 1e25 * real * 1e-38",
            () => $"smoothstep({Number(0)}, 2, {Number(depth - 1)})", Pattern),
        6 => $"{Move()}{{ {Number(depth - 1)} }}",
        _ when shapeDepth < 2 => InShape(() => Pick(
            () => $"count({Shape()}, {Pick(() => Condition(depth - 1), () => Condition(depth - 1), () => "true")})",
            () => $"{Pick("sum", "mean", "min", "max", "mode", "pick")}"
            + $"({Shape()}, {Number(depth - 1)}{Pick("", "", ", flag", ", dx > 0")})")),
        _ => Number(0),
    };

    // Voronoi is hundreds of operations, which is too slow for the reference engine inside a shape.
    private string Pattern() => shapeDepth > 0 || random.Next(3) > 0
        ? Pick("noise(5)", "noise(0.2 * resolution)", "noise(2, 9, 4, small)")
        : Pick("voronoi(5)", "voronoiEdge(6, 1)", "voronoiDistance(4, 2, real, 0, 1)");

    private string Colour() => Pick(
        () => "red", () => "\"#4a7f2c\"", () => "hsv(step / 7, 0.6, 0.9)", () => $"mix(colour, blue, {Number(1)})",
        () => $"{Pick("mean", "pick")}(faces, colour)", () => "-y{colour}");

    // Inner shapes stay small, since the reference engine's time is their product.
    private string Shape() => shapeDepth > 1
        ? Pick("box(0..1, 0, 0)", "box(0, -1..0, 1)")
        : Pick(
            "moore", "moore", "faces", "edges", "corners", "neumann(2)", "ball(1.5)", "above(1)", "around(1)", "sides",
            "box(-2..1, 0..0, 1..2)", "box(15..18, -1..0, 0)", "box(0, -9..-6, -17)");

    private string InShape(Func<string> write)
    {
        shapeDepth++;
        string text = write();
        shapeDepth--;
        return text;
    }

    private string AtCentre(Func<string> write)
    {
        shapeDepth--;
        string text = $"centre{{ {write()} }}";
        shapeDepth++;
        return text;
    }

    private string Move() => random.Next(8) == 0 ? $"at({Offset()})" : Pick("+", "-") + Pick("x", "y", "z");

    private string Offset() => Many(3, 3, () => Pick("0", "0", "0", "1", "-1", "2", "-3", random.Next(4) == 0 ? "-19" : "1"), ", ");

    private string Compare() => Pick("<", "<=", ">", ">=", "==", "!=");

    private string Whole(int low, int high) => random.Next(low, high + 1).ToString(CultureInfo.InvariantCulture);

    private string Many(int fewest, int most, Func<string> write, string separator = " ") =>
        string.Join(separator, Enumerable.Range(0, random.Next(fewest, most + 1)).Select(_ => write()));

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Pick(params Func<string>[] choices) => choices[random.Next(choices.Length)]();
}
