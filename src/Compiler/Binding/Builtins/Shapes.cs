using CaLang.Diagnostics;
using CaLang.Syntax;

namespace CaLang.Binding.Builtins;

/// <summary>The shapes that count, sum and the like run over.</summary>
internal static class Shapes
{
    public static Builtin[] All =>
    [
        WithRadius("moore", "The cells within r steps along every axis: 26 for r = 1.", followsFrame: false, (_, _) => true),
        WithRadius("neumann", "The cells within r steps in all: 6 for r = 1.", followsFrame: false, (at, r) => Steps(at) <= r),
        WithRadius("ball", "The cells within a distance of r.", followsFrame: false, (at, r) => SquaredLength(at) <= r * r),
        WithRadius("above", "The part of moore(r) with dy > 0. It follows the frame.", followsFrame: true, (at, _) => at.Y > 0),
        WithRadius("below", "The part of moore(r) with dy < 0. It follows the frame.", followsFrame: true, (at, _) => at.Y < 0),
        WithRadius("around", "The part of moore(r) with dy = 0. It follows the frame.", followsFrame: true, (at, _) => at.Y == 0),
        Builtin.Plain("faces", "The 6 cells that share a face.", call => Touching(call, 1)),
        Builtin.Plain("edges", "The 12 cells that share only an edge.", call => Touching(call, 2)),
        Builtin.Plain("corners", "The 8 cells that share only a corner.", call => Touching(call, 3)),
        Builtin.Plain(
            "sides", "+x, -x, +z and -z. It follows the frame.",
            call => Around(call, "sides", 1, followsFrame: true, at => at.Y == 0 && Steps(at) == 1)),
        new("box(x0..x1, y0..y1, z0..z1)", (3, 3), "That box of offsets, with the centre if it lies inside. It follows the frame.")
        {
            Evaluate = Box,
        },
    ];

    public static int SquaredLength(Int3 at) => at.X * at.X + at.Y * at.Y + at.Z * at.Z;

    /// <summary>The neighbours that are this many steps away along different axes.</summary>
    public static ShapeValue Touching(Call call, int steps) =>
        Around(call, steps switch { 1 => "faces", 2 => "edges", _ => "corners" }, 1, followsFrame: false, at => Steps(at) == steps);

    public static ShapeValue Moore(Call call) => Around(call, "moore(1)", 1, followsFrame: false, _ => true);

    private static int Steps(Int3 at) => Math.Abs(at.X) + Math.Abs(at.Y) + Math.Abs(at.Z);

    private static Builtin WithRadius(string name, string summary, bool followsFrame, Func<Int3, float, bool> includes) =>
        new($"{name} or {name}(r)", (0, 1), summary)
        {
            Evaluate = call =>
            {
                float radius = call.Count == 0 ? 1 : call[0].Cells("A shape's radius", 0, Limits.ShapeRadius);
                return Around(
                    call, FormattableString.Invariant($"{name}({radius})"), (int)radius, followsFrame, at => includes(at, radius));
            },
        };

    private static ShapeValue Around(Call call, string name, int reach, bool followsFrame, Func<Int3, bool> includes) =>
        new(call.Context.Program.Space.Shape(
            call, name, new Int3(-reach), new Int3(reach), at => at != default && includes(at)), followsFrame);

    private static ShapeValue Box(Call call)
    {
        (int Low, int High)[] spans = [.. call.Arguments.Select(argument => SpanOf(argument, call.Context))];
        string name = $"box({string.Join(", ", spans.Select(span => FormattableString.Invariant($"{span.Low}..{span.High}")))})";
        var low = new Int3(spans[0].Low, spans[1].Low, spans[2].Low);
        var high = new Int3(spans[0].High, spans[1].High, spans[2].High);
        return new ShapeValue(call.Context.Program.Space.Shape(call, name, low, high, _ => true), FollowsFrame: true);
    }

    private static (int Low, int High) SpanOf(ExpressionSyntax syntax, Context context)
    {
        (syntax, context) = context.Resolve(syntax);
        int faults = context.Program.Faults;
        int End(ExpressionSyntax end) => context.Operand(end).Whole("An offset in a box", -Limits.ShapeRadius, Limits.ShapeRadius);
        (int low, int high) = syntax is RangeSyntax range ? (End(range.Low), End(range.High)) : (End(syntax), End(syntax));
        if (low > high && context.Program.Faults == faults)
            context.Report(DiagnosticCode.OutOfRange, syntax.Span, "This range is empty. Write the smaller end first.");
        return (low, high);
    }
}
