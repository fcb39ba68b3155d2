namespace CaLang.Diagnostics;

/// <summary>Small pieces of English for messages.</summary>
internal static class Words
{
    /// <summary>"1 argument", "2 arguments".</summary>
    public static string Count(long count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"a, b or c".</summary>
    public static string Either(IReadOnlyList<string> choices) =>
        choices.Count == 1 ? choices[0] : $"{string.Join(", ", choices.SkipLast(1))} or {choices[^1]}";
}
