using System.Globalization;
using System.Numerics;
using Antlr4.Runtime;
using CaLang.Binding;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Editing;

/// <summary>A colour written out in a file.</summary>
/// <param name="Span">Its name, its text in quotes, or its three numbers.</param>
/// <param name="Rgb">Each from 0 to 1.</param>
/// <param name="Space">That of the numbers, if it is numbers.</param>
internal sealed record Swatch(SourceSpan Span, Vector3 Rgb, ColourSpace? Space)
{
    public static IEnumerable<Swatch> In(Outline outline) =>
        Enumerable.Range(0, outline.Tokens.Count).SelectMany(index => At(outline, index));

    /// <summary>Another colour in a notation: three numbers, or with no space, <c>"#rrggbb"</c>.</summary>
    public static string Write(Vector3 rgb, ColourSpace? space)
    {
        rgb = Vector3.Clamp(rgb, Vector3.Zero, Vector3.One);
        if (space is null)
            return $"\"#{Level(rgb.X):x2}{Level(rgb.Y):x2}{Level(rgb.Z):x2}\"";
        Vector3 parts = Fold(rgb, (ir, given) => space.Value.In(ir, given));
        return string.Create(CultureInfo.InvariantCulture, $"{parts.X:0.###}, {parts.Y:0.###}, {parts.Z:0.###}");

        static int Level(float part) => (int)MathF.Round(part * 255);
    }

    // The compiler's own arithmetic, so that a swatch shows what a run will paint.
    private static Vector3 Fold(Vector3 parts, Func<IrBuilder, Expr[], Expr[]> convert)
    {
        var ir = new IrBuilder();
        Expr[] converted = convert(ir, [ir.Number(parts.X), ir.Number(parts.Y), ir.Number(parts.Z)]);
        return new Vector3([.. converted.Select(part => MathF.Round(((Constant)part).Value, 5))]);
    }

    private static IEnumerable<Swatch> At(Outline outline, int index)
    {
        CommonToken token = outline.Tokens[index];
        var builtin = outline.NameOf(index)?.Symbol as Builtin;
        if (builtin is { Name: "rgb" or "hsv" or "colour" or "colourHSV" } && outline.Tokens[index + 1].Type == CALL_OPEN)
            return InCall(outline, index + 2, builtin);
        string? written = token.Type == STRING && token.Text[1] == '#' ? token.Text[1..^1] : builtin?.Name;
        return written is not null && NamedColours.Parse(written) is { } colour
            ? [new Swatch(token.SpanOf(outline.Source), new Vector3(colour >> 16, (colour >> 8) & 255, colour & 255) / 255, null)]
            : [];
    }

    // Only a plain modifier has two colours. Elsewhere the second three numbers are tolerances or fractions.
    private static IEnumerable<Swatch> InCall(Outline outline, int first, Builtin callee)
    {
        ColourSpace space = callee.Name is "hsv" or "colourHSV" ? ColourSpace.Hsv : ColourSpace.Rgb;
        int[] starts = outline.Tokens[first].Type == PERCENT ? [first + 2]
            : callee.Role == BuiltinRole.Modifier ? [first, first + 6] : [first];
        return starts.Select(start => OfNumbers(outline, start, space)).TakeWhile(swatch => swatch is not null).OfType<Swatch>();
    }

    private static Swatch? OfNumbers(Outline outline, int start, ColourSpace space)
    {
        CommonToken[] tokens = [.. outline.Tokens.Skip(start - 1).Take(7)];
        if (tokens.Select(token => token.Type).ToArray() is not [CALL_OPEN or COMMA, NUMBER, COMMA, NUMBER, COMMA, NUMBER, COMMA or CLOSE])
            return null;
        float Part(int at) => Math.Min(float.Parse(tokens[at].Text, CultureInfo.InvariantCulture), Numerics.Largest);
        Vector3 rgb = Fold(new Vector3(Part(1), Part(3), Part(5)), (ir, parts) => space.ToRgb(ir, parts));
        SourceSpan numbers = tokens[1].SpanOf(outline.Source).Through(tokens[5].SpanOf(outline.Source));
        return new Swatch(numbers, Vector3.Clamp(rgb, Vector3.Zero, Vector3.One), space);
    }
}
