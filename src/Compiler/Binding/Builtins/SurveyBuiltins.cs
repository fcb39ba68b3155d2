using CaLang.Diagnostics;
using CaLang.Ir;

namespace CaLang.Binding.Builtins;

/// <summary>Measures of the whole starting model. Each that a rule reads becomes a <see cref="Survey"/>.</summary>
internal static class SurveyBuiltins
{
    public static Builtin[] All =>
    [
        new(
            "scatter(spacing) or scatter(spacing, variant)", (1, 2),
            "True in one surface cell for each site of an even, random layout, about that many cells apart.")
        {
            Evaluate = call => new TruthValue(call.Ir.NotZero(Load(call, new Survey(
                SurveyKind.Scatter, Size(call[0], "A spacing"), call.Count > 1 ? Any(call[1], "A variant") : 0)))),
        },
        Builtin.Plain(
            "sky", "How much of the sky the surface sees: 1 on open ground, 0.5 on a wall and 0 under a roof.",
            call => Reading(call.Ir.Subtract(call.Ir.True, Share(call, new Survey(SurveyKind.Shade))))),
        new("shelter(x, y, z)", (3, 3), "How hidden the surface is from what comes from that direction, from 0 to 1.")
        {
            Evaluate = Shelter,
        },
        Builtin.Plain(
            "thickness", "How many cells of solid lie behind the surface, straight in.",
            call => Reading(Load(call, new Survey(SurveyKind.Thickness)))),
        Bend("edge", SurveyKind.Edge, "The convex bend within r cells along the surface: near 1 on a square edge, 0 on any flat wall."),
        Bend("cavity", SurveyKind.Cavity, "The concave bend within r cells along the surface: near 1 in a square corner, 0 on a flat."),
    ];

    private static Builtin Bend(string name, SurveyKind kind, string summary) =>
        new($"{name}(r)", (1, 1), summary) { Evaluate = call => Reading(Share(call, new Survey(kind, Size(call[0], "A radius")))) };

    private static Value Shelter(Call call)
    {
        int faults = call.Context.Program.Faults;
        float[] way = [.. Enumerable.Range(0, 3).Select(axis => Any(call[axis], "A part of the direction"))];
        return way is [0, 0, 0] && call.Context.Program.Faults == faults
            ? call.Report(DiagnosticCode.OutOfRange, "This points nowhere. For rain from above, write shelter(0, 1, 0).")
            : Reading(Share(call, new Survey(SurveyKind.Shelter, way[0], way[1], way[2])));
    }

    // Less than a cell is as good as one.
    private static float Size(Operand size, string what) => Math.Max(1, size.Constant(what, 0, Limits.SpaceSide));

    private static float Any(Operand number, string what) => number.Constant(what, -Numerics.Largest, Numerics.Largest);

    private static NumberValue Reading(Expr value) => new(value) { IsReading = true };

    private static Expr Share(Call call, Survey survey) => call.Ir.Divide(Load(call, survey), call.Ir.Number(Survey.Full));

    private static Expr Load(Call call, Survey survey)
    {
        if (call.Context.Volume != 0)
            call.Report(DiagnosticCode.Misplaced, $"'{call.Callee.Name}' measures the model, and not an input.");
        return call.Context.Load(Channel.State, call.Context.Program.States.IndexOf(survey, call.Builtin!.Name));
    }
}
