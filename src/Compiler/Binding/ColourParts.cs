using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;

namespace CaLang.Binding;

internal enum ColourSpace { Rgb, Hsv }

/// <summary>Takes colours apart, in either space, and reads them from arguments.</summary>
internal static class ColourParts
{
    /// <summary>How far ten bits may round a channel.</summary>
    public const float HalfLevel = 0.5f / 1023 + 1e-6f;

    /// <summary>Hue and saturation come from rounded channels, and so are less exact.</summary>
    private const float DerivedSlack = 0.002f;

    /// <summary>The letters of the parts: those of <see cref="ColourSpace.Rgb"/>, then those of <see cref="ColourSpace.Hsv"/>.</summary>
    public const string Letters = "rgbhsv";

    public static readonly string[] Names = ["red", "green", "blue", "hue", "saturation", "value"];

    /// <summary>The colour of the cell reached: black, and failing every test, if it is off.</summary>
    public static ColourValue OfCell(Context context) =>
        new([.. context.LoadColour().Select(channel => context.Ir.Select(context.IsOn, channel, context.Ir.False))])
        {
            Exists = context.IsOn,
        };

    public static Expr[] In(this ColourSpace space, IrBuilder ir, Expr[] rgb) => space == ColourSpace.Hsv ? ir.RgbToHsv(rgb) : rgb;

    public static Expr[] ToRgb(this ColourSpace space, IrBuilder ir, Expr[] parts) => space == ColourSpace.Hsv ? ir.HsvToRgb(parts) : parts;

    public static bool IsHue(this ColourSpace space, int channel) => space == ColourSpace.Hsv && channel == 0;

    public static NumberValue Part(IrBuilder ir, ColourValue colour, ColourSpace space, int channel) =>
        new(space.In(ir, colour.Rgb)[channel])
        {
            Exists = colour.Exists,
            Slack = space == ColourSpace.Hsv && channel < 2 ? DerivedSlack : HalfLevel,
            IsHue = space.IsHue(channel),
        };

    /// <summary>Binds <c>.r</c> and its kin.</summary>
    public static Operand Member(Operand owner, NameSyntax member)
    {
        int part = member.Name.Length == 1 ? Letters.IndexOf(member.Name[0]) : -1;
        ColourValue colour = owner.Colour();
        return owner with
        {
            Value = !owner.IsColour ? ErrorValue.Instance
                : part >= 0 ? Part(owner.Context.Ir, colour, (ColourSpace)(part / 3), part % 3)
                : owner.Context.Report(DiagnosticCode.UnknownName, member.Span, "The parts of a colour are .r, .g, .b, .h, .s and .v."),
        };
    }

    /// <summary>
    /// Reads one colour, or three numbers, and moves <paramref name="next"/> past it. Null if there are too few arguments.
    /// </summary>
    public static Expr[]? Read(Call call, ref int next, ColourSpace space, bool checksRange = true)
    {
        if (next >= call.Count)
            return null;
        if (call[next].IsColour || (call[next].IsError && call.Count - next < 3))
            return space.In(call.Ir, call[next++].Colour().Rgb);
        int first = next;
        next += 3;
        if (next > call.Count)
            return null;
        return [.. Enumerable.Range(0, 3)
            .Select(i => checksRange && !space.IsHue(i) ? call[first + i].Fraction("A part of a colour") : call[first + i].Number())];
    }

    /// <summary>The remaining arguments as one number for each channel: there must be three, or one for all.</summary>
    public static Expr[]? PerChannel(Call call, int next) =>
        (call.Count - next) switch { 3 => call.Numbers(next, 3), 1 => [.. Enumerable.Repeat(call[next].Number(), 3)], _ => null };
}
