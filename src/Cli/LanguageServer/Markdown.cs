using System.Text.RegularExpressions;
using CaLang.Editing;

namespace CaLang.Cli.LanguageServer;

/// <summary>Help as Markdown. A comment stays text: only its `code` is marked up.</summary>
internal static partial class Markdown
{
    [GeneratedRegex(@"(?<code>(?<!`)`[^`\n]+`(?!`))|[\\`*_\[\]<>&~|#]|^[-+=]", RegexOptions.Multiline)]
    private static partial Regex Special { get; }

    public static MarkupContent Of(Help help)
    {
        string fence = "```";
        while (help.Code.Contains(fence, StringComparison.Ordinal))
            fence += '`';
        string text = Special.Replace(help.Text, match => match.Groups["code"].Success ? match.Value : $"\\{match.Value}");
        return new MarkupContent("markdown", $"{fence}calang\n{help.Code}\n{fence}\n{text.Replace("\n", "  \n")}".TrimEnd());
    }
}
