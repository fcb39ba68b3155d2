using CaLang.Diagnostics;
using CaLang.Formatting;
using CaLang.Text;

namespace CaLang;

/// <summary>Lays out rules in the standard way, as <c>calang fmt</c> does. Only white space changes.</summary>
public static class RuleFormatter
{
    /// <summary>The formatted text, with the kind of line end that it had.</summary>
    /// <param name="text">The whole of a rule file. The files that it uses are not read.</param>
    /// <param name="path">What messages call it.</param>
    /// <exception cref="InputException">It has syntax errors, which the message lists.</exception>
    public static string Format(string text, string path = "rules.ca")
    {
        ArgumentNullException.ThrowIfNull(text);
        var diagnostics = new DiagnosticBag();
        return Formatter.Format(new SourceText(path, text), diagnostics) ?? throw InputException.InFile(
            path, null, $"it has syntax errors, so it is left alone.\n{string.Join('\n', diagnostics.InOrder())}");
    }
}
