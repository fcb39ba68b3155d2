using System.Text;
using CaLang.Text;

namespace CaLang.Syntax;

/// <summary>Says what to type in place of a character that is no part of the language.</summary>
internal static class StrayCharacters
{
    // From here to U+FF5E, East Asian keyboards have a wide copy of ASCII.
    private const int WideExclamation = 0xFF01;

    public static string Explain(string character)
    {
        Rune.DecodeFromUtf16(character, out Rune letter, out _);
        string code = Characters.CodePoint(letter);
        return character switch
        {
            "\u201C" or "\u201D" or "\u2018" or "\u2019" or "'" => "Text goes between straight double quotes: \"like this\".",
            "\u2013" or "\u2014" => "This is a long dash. Write '-'.",
            "^" => "There is no '^'. Write pow(a, b).",
            "?" => "There is no '?'. Write if(condition, a, b).",
            "\u00AD" => $"There is an invisible character here: {code}, a soft hyphen. Delete it, or type '-' if a minus is meant.",
            _ when Rune.IsWhiteSpace(letter) => $"This is the unusual space {code}. Type ' ' in its place.",
            _ when Rune.IsControl(letter) => $"The control character {code} means nothing here. Delete it.",
            _ when Characters.IsInvisible(letter) => $"There is an invisible character here: {code}. Delete it.",
            _ when letter.IsAscii => $"The character '{character}' means nothing here.",
            _ => $"The character '{character}' ({code}) means nothing here."
                + (PlainFor(letter) is { } plain ? $" Type '{plain}' in its place." : ""),
        };
    }

    private static string? PlainFor(Rune letter) => letter.Value switch
    {
        >= WideExclamation and <= 0xFF5E => ((char)(letter.Value - WideExclamation + '!')).ToString(),
        '\u2010' or '\u2011' or '\u2012' or '\u2015' => "-",
        '×' or '·' or '∗' or '⋅' => "*",
        '÷' or '⁄' or '∕' => "/",
        '⇒' or '⟶' or '➔' or '➝' => "->",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '¬' => "!",
        '∧' => "&",
        '∨' => "|",
        '…' => "..",
        '、' => ",",
        _ => null,
    };
}
