using System.Globalization;
using System.Numerics;
using System.Xml;
using CaLang.Geometry.Formats.Files;

namespace CaLang.Geometry.Formats.ThreeMf;

/// <summary>The attributes of the element at which a reader stands. One that is wrong is an <see cref="XmlException"/>.</summary>
internal readonly struct ThreeMfElement(XmlReader reader)
{
    public string Name => reader.LocalName;

    public string? this[string name] => reader[name];

    /// <summary>An attribute of any extension.</summary>
    public string? Extended(string name)
    {
        string? found = null;
        while (found is null && reader.MoveToNextAttribute())
            found = reader.LocalName == name ? reader.Value : null;
        reader.MoveToElement();
        return found;
    }

    public XmlException Fault(string message) => new(message, null, ((IXmlLineInfo)reader).LineNumber, 0);

    public float Number(string name) =>
        float.TryParse(reader[name], NumberStyles.Float, CultureInfo.InvariantCulture, out float number) && float.IsFinite(number)
            ? number
            : throw Wrong(name, "a number");

    public double[] Numbers(string name)
    {
        string[] words = reader[name]?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];
        double[] numbers = Array.ConvertAll(words, word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);
        return Array.TrueForAll(numbers, double.IsFinite) ? numbers : throw Wrong(name, "numbers");
    }

    /// <summary>A whole number from 0 to just under <paramref name="end"/>.</summary>
    public int Index(string name, int end = int.MaxValue) =>
        int.TryParse(reader[name], CultureInfo.InvariantCulture, out int index) && index >= 0 && index < end
            ? index
            : throw Wrong(name, end == int.MaxValue ? "a whole number" : $"a whole number under {end}");

    public int? IndexIfAny(string name) => reader[name] is null or "" ? null : Index(name);

    /// <summary>sRGB and opacity, from #RRGGBB or #RRGGBBAA.</summary>
    public Vector4 Colour(string name) =>
        reader[name]?.Trim() is ['#', .. { Length: 6 or 8 } digits]
        && uint.TryParse(digits.PadRight(8, 'F'), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint bytes)
            ? new Vector4(bytes >> 24, (byte)(bytes >> 16), (byte)(bytes >> 8), (byte)bytes) / byte.MaxValue
            : throw Wrong(name, "a colour such as #FF8000");

    public Affine Transform() => Numbers("transform") switch
    {
        [] => Affine.Identity,
        { Length: 12 } rows => new Affine(rows),
        _ => throw Wrong("transform", "twelve numbers"),
    };

    private XmlException Wrong(string name, string wanted) =>
        Fault($"the {name} of <{Name}> must be {wanted}, not {TextScanner.Quote(reader[name] ?? "", 40)}.");
}
