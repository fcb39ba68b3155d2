using CaLang.Ir;

namespace CaLang.Binding.Builtins;

/// <summary>The material channels, as values and as modifiers.</summary>
internal static class FinishBuiltins
{
    private static readonly (Channel Finish, string Meaning)[] Numbers =
    [
        (Channel.Roughness, "how rough the cell is, from 0 for a mirror to 1"),
        (Channel.Metallic, "how metallic the cell is, from 0 to 1"),
        (Channel.Glow, "how many times its own colour the cell emits, from 0 to 63"),
        (Channel.Bump, "the cell's height in the normal map, from -15 to 15 cells"),
    ];

    public static Builtin[] Values =>
    [
        .. Numbers.Select(each => Builtin.Reading(
            each.Finish.Name, $"{char.ToUpperInvariant(each.Meaning[0])}{each.Meaning[1..]}.",
            at => OfCell(at, each.Finish, at.Load(each.Finish)))),
        Builtin.Reading(
            "coat", "How much of the cell its coats hide, from 0 to 1.",
            at => OfCell(at, Channel.Bare, at.Ir.Subtract(at.Ir.True, at.Ir.Abs(at.Load(Channel.Bare))))),
    ];

    public static Builtin[] Modifiers =>
    [
        .. Numbers.Select(each => Adjustments.OfOneNumber(
            each.Finish.Name, $"Sets {each.Meaning}, give or take the variation.", (call, cell) => Set(call, cell, each.Finish))),
        new(
            "coat(c, opacity) or coat(r, g, b, opacity)", (2, 4),
            "Lays a see-through film: mixes the colour in, and remembers how much of the source still shows.")
        {
            Modify = Coat,
        },
    ];

    // Like a part of its colour, it is 0 in an off cell, and fails every comparison there.
    private static NumberValue OfCell(Context at, Channel finish, Expr value) =>
        new(at.Ir.Select(at.IsOn, value, at.Ir.False)) { Exists = at.IsOn, Slack = finish.Format.Step / 2 + 1e-6f };

    private static void Set(Call call, WriteBuilder cell, Channel finish)
    {
        (IrBuilder ir, float low, float high) = (call.Ir, finish.Format.Low, finish.Format.High);
        Expr value = Adjustments.Changed(call, cell.Finish(finish), given => given.Within($"'{finish.Name}'", low, high));
        cell.SetFinish(finish, ir.Clamp(value, ir.Number(low), ir.Number(high)));
    }

    private static void Coat(Call call, WriteBuilder cell)
    {
        int next = 0;
        if (ColourParts.Read(call, ref next, ColourSpace.Rgb) is { } film && next == call.Count - 1)
            cell.Coat(film, call[next].Number());
        else
            call.ReportForm();
    }
}
