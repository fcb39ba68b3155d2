using System.Globalization;
using System.Text;

namespace CaLang.Text;

/// <summary>Characters that a reader of a message could not see.</summary>
internal static class Characters
{
    /// <summary>Unicode counts the last few as marks and letters, but they draw nothing.</summary>
    public static bool IsInvisible(Rune letter) =>
        Rune.GetUnicodeCategory(letter) is UnicodeCategory.Format or UnicodeCategory.Control
        || letter.Value is (>= 0xFE00 and <= 0xFE0F) or 0x034F or 0x115F or 0x1160 or 0x3164 or 0xFFA0;

    public static bool IsBlank(Rune letter) => Rune.IsWhiteSpace(letter) || IsInvisible(letter);

    public static string CodePoint(Rune letter) => FormattableString.Invariant($"U+{letter.Value:X4}");

    /// <summary>The start of some text, between quotes, with the code point of each blank that is not a plain space.</summary>
    public static string Quote(string text, int longest = 40) =>
        "'" + string.Concat(text.EnumerateRunes().Take(longest).Select(Shown)) + (text.EnumerateRunes().Skip(longest).Any() ? "…'" : "'");

    private static string Shown(Rune letter) => letter.Value != ' ' && IsBlank(letter) ? $"<{CodePoint(letter)}>" : letter.ToString();
}
