using System.Text.RegularExpressions;

namespace CaLang.Architecture.Tests;

/// <summary>The tests take their rules from docs/architecture.md, so that it cannot differ from the code.</summary>
internal static class Manual
{
    /// <summary>The names in the first column of the tables under a heading, from the top.</summary>
    public static List<string> NamesUnder(string heading) =>
    [
        .. File.ReadLines(Repository.PathOf("docs/architecture.md"))
            .SkipWhile(line => line != $"## {heading}").Skip(1).TakeWhile(line => !line.StartsWith("## ", StringComparison.Ordinal))
            .Where(line => line.StartsWith('|'))
            .SelectMany(row => Regex.Matches(row.Split('|')[1], "`([^`]+)`")).Select(name => name.Groups[1].Value),
    ];
}
