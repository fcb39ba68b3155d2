using System.Globalization;
using System.Text.RegularExpressions;
using CaLang.Binding;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>One edit that mends a mistake: <c>Text</c> goes in place of <c>Place</c>.</summary>
internal sealed record Fix(string Title, SourceSpan Place, string Text);

/// <summary>Turns the advice in a diagnostic's message into edits, so that a new message in the same words has its fix too.</summary>
internal static partial class Fixes
{
    public static IEnumerable<Fix> For(Diagnostic found, Analysis analysis)
    {
        (SourceSpan span, string message) = (found.Span, found.Message);

        // Such a mistake is shown at the use or the call, and is not what is written there.
        if (span.Source != analysis.Source || InLibrary().IsMatch(message))
            return [];
        if (Suggestion().Match(message) is { Success: true } suggested)
            return IsAboutSpan(message[..suggested.Index], span, suggested.Groups[1].Value) ? Respell(span, suggested.Groups[1].Value) : [];
        if (Module().Match(message) is { Success: true } module)
            return [Add(module.Groups[1].Value, analysis, statement => statement is UseSyntax)];
        if (message.EndsWith($"declare it: state {span.Text}", StringComparison.Ordinal))
            return [Add($"state {span.Text}", analysis, statement => statement is StateSyntax or UseSyntax or GridSyntax)];
        if (Setting().Match(message) is { Success: true } setting)
            return span.Text.Contains(setting.Groups[2].Value, StringComparison.Ordinal) ? [Change(span, setting.Groups[1].Value)] : [];
        return found.Kind == DiagnosticCode.UnknownName ? OfName(span, message) : OfPunctuation(span, message, found.Kind);
    }

    private static Fix[] OfName(SourceSpan span, string message) => message switch
    {
        _ when Says(message, "The library has no") => Respell(span, [.. StandardLibrary.Modules]),
        _ when Says(message, "'until stable'") => Respell(span, "stable", "edge"),
        _ when Says(message, "A state's type is") => Respell(span, "int", "bool", "number", "float"),
        _ when Says(message, "'outside on'") => Respell(span, "on", "off"),
        _ when Says(message, "A move needs a sign") => Rewrite(span, LooseSign(), loose => loose.Groups[1].Value + span.Text)
            is [_] joined ? joined : [Change(span, $"+{span.Text}"), Change(span, $"-{span.Text}")],
        _ => [],
    };

    private static Fix[] OfPunctuation(SourceSpan span, string message, DiagnosticCode code) => code switch
    {
        DiagnosticCode.MissingEnd => [new Fix("Add ';'", span with { Start = span.End }, ";")],
        _ when Says(message, "A ':' is missing after") => [new Fix("Add ':'", span with { Start = span.End }, ":")],
        _ when Says(message, "This is a long dash") => [Change(span, "-")],
        DiagnosticCode.StrayCharacter when Says(message, "Delete it") => [new Fix("Delete the character", span, "")],
        DiagnosticCode.StrayCharacter when Replacement().Match(message) is { Success: true } plain => [Change(span, plain.Groups[1].Value)],
        _ when Says(message, "The arrow is written") => Rewrite(span, Arrow(), _ => "->"),
        _ when Says(message, "straight double quotes") => Rewrite(span, OtherQuotes(), quoted => $"\"{quoted.Groups[1].Value}\""),
        _ when Says(message, "A hex colour goes between quotes") => Rewrite(span, HexColour(), colour => $"\"{colour.Value}\""),
        _ when Says(message, "write [0.5] for 50%") => Rewrite(span, Percentage(), chance =>
            FormattableString.Invariant($"[{decimal.Parse(chance.Groups[1].Value, CultureInfo.InvariantCulture) / 100}]")),
        _ => [],
    };

    private static bool Says(string message, string words) => message.Contains(words, StringComparison.Ordinal);

    // Misspelt text may be reported at the param that holds it. Then the message quotes a word that is not in the span.
    private static bool IsAboutSpan(string message, SourceSpan span, string meant)
    {
        Match[] misspelt = [.. Quoted().Matches(message).Where(quoted => Spelling.Closest(quoted.Value[1..^1], [meant]) is not null)];
        return misspelt.Length == 0 || Array.Exists(misspelt, quoted => quoted.Value.Trim('\'') == span.Text);
    }

    private static Fix[] Respell(SourceSpan span, params string[] words)
    {
        if (span.Text is ['"', .., '"'])
            span = new SourceSpan(span.Source, span.Start + 1, span.End - 1);
        return Spelling.Closest(span.Text, words) is { } meant ? [Change(span, meant)] : [];
    }

    private static Fix Change(SourceSpan span, string text) => new($"Change to '{text}'", span, text);

    /// <summary>Replaces the match on the span's line that has the span in it.</summary>
    private static Fix[] Rewrite(SourceSpan span, Regex pattern, Func<Match, string> write)
    {
        int start = span.Source.OffsetOf(span.Line, 1);
        return [.. from match in pattern.Matches(span.Source.Line(span.Line).ToString())
                   let place = new SourceSpan(span.Source, start + match.Index, start + match.Index + match.Length)
                   where place.Start <= span.Start && span.End <= place.End
                   select Change(place, write(match))];
    }

    /// <summary>Adds a line after the last statement of its sort, or else before all the statements.</summary>
    private static Fix Add(string line, Analysis analysis, Func<StatementSyntax, bool> isAlike)
    {
        SourceText source = analysis.Source;
        string title = $"Add '{line}'", lineEnd = source.Text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        if (analysis.Statements.LastOrDefault(isAlike)?.Span.End is not { } end)
            return new Fix(title, At(Top(analysis.Outline)), line + lineEnd);
        int endOfLine = source.OffsetOf(source.Locate(end).Line, int.MaxValue);
        return new Fix(title, At(Trailer().IsMatch(source.Text[end..endOfLine]) ? endOfLine : end), lineEnd + line);

        SourceSpan At(int offset) => new(source, offset, offset);
    }

    // Below the comment that opens the file, but above one that belongs to the first statement.
    private static int Top(Outline outline)
    {
        int first = outline.Tokens[0].StartIndex, line = outline.Source.Locate(first).Line, top = line;
        while (outline.Comments.ContainsKey(top - 1) && outline.Source.Line(top - 1).Span.TrimStart().StartsWith("//"))
            top--;
        return top == 1 || top == line ? first : outline.Source.OffsetOf(top, 1);
    }

    [GeneratedRegex(@"\(In std\.\w+, line ")]
    private static partial Regex InLibrary();

    [GeneratedRegex(@"Did you mean '([^']+)'\?")]
    private static partial Regex Suggestion();

    [GeneratedRegex(@"Type '(.+)' in its place")]
    private static partial Regex Replacement();

    [GeneratedRegex(@"It comes with '(use std\.\w+)'")]
    private static partial Regex Module();

    [GeneratedRegex(@"(?:To set a state, write|Say what to set '\w+' to:) (state\((\w+), .+\))\.$", RegexOptions.Singleline)]
    private static partial Regex Setting();

    [GeneratedRegex("""(['"])[^'"\s]+\1""")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"([+-])\s+[xyz]")]
    private static partial Regex LooseSign();

    [GeneratedRegex(@"(?:==?|[-\u2212])\s*(?:-?>|\u2192)")]
    private static partial Regex Arrow();

    [GeneratedRegex("""['\u2018\u201C\u201D]([^"'\u2018\u2019\u201C\u201D]*)['\u2019\u201C\u201D]""")]
    private static partial Regex OtherQuotes();

    [GeneratedRegex(@"#(?:[0-9a-fA-F]{3}){1,2}\b")]
    private static partial Regex HexColour();

    [GeneratedRegex(@"\[\s*([0-9]{1,3}(?:\.[0-9]{1,9})?)\s*%\]")]
    private static partial Regex Percentage();

    [GeneratedRegex(@"^[\s;]*(?://.*)?$")]
    private static partial Regex Trailer();
}
