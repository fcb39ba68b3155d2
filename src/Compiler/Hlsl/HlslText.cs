using System.Globalization;
using System.Text;

namespace CaLang.Hlsl;

/// <summary>Indented lines of HLSL, and the only ways in which a user's text gets into them.</summary>
internal sealed class HlslText
{
    private readonly StringBuilder text = new();

    public int Depth { get; private set; }

    /// <summary>A name that starts with a prefix of ours, which no other name has, and hints at the user's.</summary>
    public static string Name(string prefix, string? hint) =>
        hint is null ? prefix : $"{prefix}_{string.Concat(hint.Where(char.IsAsciiLetterOrDigit).Take(32))}".TrimEnd('_');

    public static string Literal(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Literal(Int3 value) => $"int3{value}";

    public static string Literal(float value)
    {
        // Compilers read a literal as a double first, and rounding twice can spoil the shortest spelling.
        string digits = value.ToString(CultureInfo.InvariantCulture);
        if ((float)double.Parse(digits, CultureInfo.InvariantCulture) != value)
            digits = value.ToString("G9", CultureInfo.InvariantCulture);
        return digits.AsSpan().ContainsAny('.', 'E') ? digits.Replace('E', 'e') : digits + ".0";
    }

    public void Line(string line = "") => text.Append(' ', line == "" ? 0 : 4 * Depth).Append(line).Append('\n');

    /// <summary>One line of printable ASCII. A backslash, or the trigraph for one, would join the next line to it.</summary>
    public void Comment(string words) => Line("// " + string.Concat(words.Replace("→", "->").Replace('\t', ' ').EnumerateRunes().Select(
        letter => letter.Value is < ' ' or > '~' or '\\' or '?' ? $"<U+{letter.Value:X4}>" : letter.ToString())).TrimEnd());

    public void Open(string header)
    {
        Line(header);
        Line("{");
        Depth++;
    }

    public void Close()
    {
        Depth--;
        Line("}");
    }

    public override string ToString() => text.ToString();
}
