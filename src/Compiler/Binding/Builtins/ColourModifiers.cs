using CaLang.Ir;
using static CaLang.Binding.Builtins.Adjustments;

namespace CaLang.Binding.Builtins;

/// <summary>The modifiers that paint. Each may start with an operator, which combines its value with the old colour.</summary>
internal static class ColourModifiers
{
    public static Builtin[] All =>
    [
        new("colour(c) or colour(r, g, b) or colour(r, g, b, r2, g2, b2) or colour(+, r, g, b) or colour(%, r, g, b, pr, pg, pb)", (1, 7),
            "Paints the cell: one colour, or each channel at random between two. "
            + "+ - * / combine with the old colour, and % moves that fraction of the way.")
        {
            Modify = (call, cell) => PaintWhole(call, cell, ColourSpace.Rgb),
        },
        new("colourHSV(h, s, v) or colourHSV(h, s, v, h2, s2, v2) or colourHSV(+, h, s, v) or colourHSV(%, h, s, v, ph, ps, pv)", (1, 7),
            "Paints the cell as colour(…) does, by hue, saturation and value.")
        {
            Modify = (call, cell) => PaintWhole(call, cell, ColourSpace.Hsv),
        },
        .. Enumerable.Range(0, 6).Select(part => OfOneNumber(
            $"colour{char.ToUpperInvariant(ColourParts.Letters[part])}",
            $"Sets the {ColourParts.Names[part]} of the cell's colour, give or take the variation.",
            (call, cell) => PaintPart(call, cell, (ColourSpace)(part / 3), part % 3))),
        OfOneNumber(
            "intensity", "Scales the cell's colour to this mean of red, green and blue, give or take the variation.", PaintIntensity),
        new(
            "colourCopy(dx, dy, dz) or colourCopy(%, dx, dy, dz, pr, pg, pb)", (3, 7),
            "Takes, or moves towards, the colour at this offset; nothing if that cell is off.")
        {
            Modify = Copy,
        },
    ];

    private static void PaintWhole(Call call, WriteBuilder cell, ColourSpace space)
    {
        IrBuilder ir = call.Ir;
        (char op, int next) = OperatorOf(call);
        bool checksRange = op is Set or Towards;
        Expr[]? given = ColourParts.Read(call, ref next, space, checksRange);
        Expr[]? fractions = null;
        if (given is not null && op == Towards)
        {
            (fractions, next) = (ColourParts.PerChannel(call, next), call.Count);
        }
        else if (given is not null && next < call.Count)
        {
            Expr[] low = given;
            given = ColourParts.Read(call, ref next, space, checksRange)
                ?.Select((high, i) => ir.Mix(low[i], high, call.Context.Draw(call.Span, i))).ToArray();
        }

        if (given is null || next != call.Count || (op == Towards && fractions is null))
        {
            call.ReportForm();
            return;
        }

        Expr[] old = op == Set ? given : space.In(ir, cell.Colour);
        cell.Paint(space.ToRgb(ir, [.. given.Select((part, i) => Combine(ir, op, old[i], part, fractions?[i], space.IsHue(i)))]));
    }

    private static void PaintPart(Call call, WriteBuilder cell, ColourSpace space, int channel)
    {
        Expr[] parts = [.. space.In(call.Ir, cell.Colour)];
        parts[channel] = ChangedPart(call, parts[channel], space.IsHue(channel));
        cell.Paint(space.ToRgb(call.Ir, parts));
    }

    // Black cannot be scaled, and becomes grey.
    private static void PaintIntensity(Call call, WriteBuilder cell)
    {
        IrBuilder ir = call.Ir;
        Expr old = ir.Intensity(cell.Colour);
        Expr wanted = ChangedPart(call, old, isHue: false);
        cell.Paint([.. cell.Colour.Select(
            channel => ir.Select(ir.Equal(old, ir.False), wanted, ir.Multiply(channel, ir.Divide(wanted, old))))]);
    }

    private static Expr ChangedPart(Call call, Expr old, bool isHue) =>
        Changed(call, old, given => isHue ? given.Number() : given.Fraction("A part of a colour"), isHue);

    private static void Copy(Call call, WriteBuilder cell)
    {
        (char op, int next) = OperatorOf(call);
        Expr[]? fractions = op == Towards ? ColourParts.PerChannel(call, next + 3) : null;
        if (op == Towards ? fractions is null : call.Count != next + 3)
        {
            call.ReportForm();
            return;
        }

        Context source = call.Context.Moved(call.Offset(next), call.Span);
        cell.Paint(
            [.. source.LoadColour().Select((part, i) => Combine(call.Ir, op, cell.Colour[i], part, fractions?[i], isHue: false))],
            when: source.IsOn);
    }
}
