using System.Globalization;
using CaLang.Ir;

namespace CaLang.Binding;

/// <summary>Colours by name and as <c>"#rrggbb"</c>. The primaries are pure; the other values are those of CSS.</summary>
internal static class NamedColours
{
    private static readonly Dictionary<string, int> Known = new()
    {
        ["black"] = 0x000000,
        ["white"] = 0xFFFFFF,
        ["grey"] = 0x808080,
        ["gray"] = 0x808080,
        ["silver"] = 0xC0C0C0,
        ["red"] = 0xFF0000,
        ["green"] = 0x00FF00,
        ["blue"] = 0x0000FF,
        ["yellow"] = 0xFFFF00,
        ["cyan"] = 0x00FFFF,
        ["magenta"] = 0xFF00FF,
        ["orange"] = 0xFFA500,
        ["purple"] = 0x800080,
        ["pink"] = 0xFFC0CB,
        ["brown"] = 0xA52A2A,
        ["gold"] = 0xFFD700,
        ["olive"] = 0x808000,
        ["teal"] = 0x008080,
        ["navy"] = 0x000080,
        ["tan"] = 0xD2B48C,
        ["beige"] = 0xF5F5DC,
    };

    public static IEnumerable<string> Names => Known.Keys;

    public static IEnumerable<Builtin> All => Known.Select(colour =>
        Builtin.Plain(colour.Key, $"The colour \"#{colour.Value:x6}\".", call => ValueOf(colour.Value, call.Ir)));

    /// <summary>0xRRGGBB from a name, <c>#rgb</c> or <c>#rrggbb</c>.</summary>
    public static int? Parse(string text)
    {
        if (text is ['#', var r, var g, var b])
            text = $"#{r}{r}{g}{g}{b}{b}";
        if (text is ['#', _, _, _, _, _, _]
            && int.TryParse(text.AsSpan(1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int colour))
            return colour;
        return Known.TryGetValue(text, out colour) ? colour : null;
    }

    public static ColourValue ValueOf(int colour, IrBuilder ir) =>
        new([ir.Number((colour >> 16) / 255f), ir.Number(((colour >> 8) & 255) / 255f), ir.Number((colour & 255) / 255f)]);
}
