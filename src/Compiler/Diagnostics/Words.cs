using System.Globalization;

namespace CaLang.Diagnostics;

/// <summary>Small pieces of English for messages.</summary>
internal static class Words
{
    /// <summary>"1 argument", "2 arguments".</summary>
    public static string Count(long count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A file's control characters must not reach the terminal as commands.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '\uFFFD' : letter));

    public static string Number(double number) =>
        number.ToString(double.IsInteger(number) && Math.Abs(number) < 1e10 ? "0" : "G7", CultureInfo.InvariantCulture);

    /// <summary>"a, b or c".</summary>
    public static string Either(IReadOnlyList<string> choices) =>
        choices.Count == 1 ? choices[0] : $"{string.Join(", ", choices.SkipLast(1))} or {choices[^1]}";
}
