using System.Text;
using System.Text.RegularExpressions;
using CaLang.Binding;
using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>Renames a thing everywhere. It is tried out first, and refused unless every file still means the same.</summary>
internal static class Rename
{
    /// <exception cref="InputException">It is not the user's to rename.</exception>
    public static void CheckOwned(Symbol symbol)
    {
        if (symbol.Declared is not { } declared)
            throw new InputException($"'{symbol.Name}' is built in, so it cannot be renamed.");
        if (declared.Source.IsLibrary)
            throw new InputException($"'{symbol.Name}' belongs to {declared.Source.Path}, so it cannot be renamed.");
    }

    /// <summary>The places to write the new name.</summary>
    /// <exception cref="InputException">The reason for refusing.</exception>
    public static List<SourceSpan> Plan(Symbol symbol, string newName, Analysis home, IEnumerable<Analysis> others)
    {
        CheckOwned(symbol);
        if (TokenRefiner.Lex(new SourceText("", newName)) is not [var word, _] || !word.IsName() || word.Text != newName)
            throw new InputException($"'{newName}' cannot be a name. Use letters, digits and _, start with a letter, and avoid keywords.");
        if (symbol is StateSymbol && new[] { symbol.Name, newName }.FirstOrDefault(name => name is "state" or "selected") is { } always)
            throw new InputException($"'{always}' is a state that always exists, so this would change what the rules mean.");

        var occurrences = new Occurrences(symbol, home, others);
        foreach (NameUse use in occurrences.All)
            CheckOwned(use.Symbol);
        List<SourceSpan> places = [.. occurrences.All.Select(use => use.Span)];
        ILookup<string, SourceSpan> byFile = places.ToLookup(place => Analysis.KeyOf(place.Source));
        foreach (Analysis before in occurrences.Runs)
        {
            Dictionary<string, string> texts = before.Sources.ToDictionary(
                Analysis.KeyOf, source => Replace(source.Text, byFile[Analysis.KeyOf(source)], newName));
            if (Objection(before, new Analysis(before.Source.Path, texts.GetValueOrDefault), symbol.Name, newName) is { } objection)
                throw new InputException($"'{symbol.Name}' cannot become '{newName}'. {objection}");
        }

        return places;
    }

    private static string Replace(string text, IEnumerable<SourceSpan> places, string name)
    {
        var changed = new StringBuilder(text);
        foreach (SourceSpan place in places.OrderByDescending(place => place.Start))
            changed.Remove(place.Start, place.End - place.Start).Insert(place.Start, name);
        return changed.ToString();
    }

    private static string? Objection(Analysis before, Analysis after, string oldName, string newName)
    {
        var known = Errors(before).Select(error => (error.Kind, error.Path, error.Line)).ToHashSet();
        if (Errors(after).FirstOrDefault(error => !known.Contains((error.Kind, error.Path, error.Line))) is { } fresh)
            return $"In {Where(fresh.Span)}: {fresh.Message}";

        // This covers what never reaches the IR: unused macros, and files with errors.
        (List<(NameUse Use, int First)> old, List<(NameUse Use, int First)> now) = (Meanings(before), Meanings(after));
        int same = old.Zip(now).TakeWhile(pair => pair.First.First == pair.Second.First).Count();
        if (same < Math.Max(old.Count, now.Count))
        {
            SourceSpan changed = (same < now.Count ? now : old)[same].Use.Span;
            return $"In {Where(changed)}, '{changed.Text}' would mean something else.";
        }

        return Print(before) == Print(after) ? null : $"It would change what {Path.GetFileName(before.Source.Path)} does.";

        string? Print(Analysis analysis) => analysis.Compilation.Program is { } program
            ? Regex.Replace(IrPrinter.Print(program.Ir), $@"\b({Regex.Escape(oldName)}|{Regex.Escape(newName)})\b", "?")
            : null;
    }

    private static IEnumerable<Diagnostic> Errors(Analysis analysis) =>
        analysis.Compilation.Diagnostics.Where(found => found.Severity == Severity.Error);

    private static string Where(SourceSpan span) => $"{Path.GetFileName(span.Source.Path)}, line {span.Line}";

    /// <summary>Each name with the index of the first that means the same thing, which no spelling affects; -1 for a built-in.</summary>
    private static List<(NameUse Use, int First)> Meanings(Analysis analysis)
    {
        var firsts = new Dictionary<string, int>();
        var meanings = new List<(NameUse, int)>();
        foreach (NameUse use in analysis.Sources.SelectMany(source => analysis.OutlineOf(source).Names))
        {
            string identity = Occurrences.IdentityOf(use.Symbol);
            firsts.TryAdd(identity, use.Symbol.Declared is null ? -1 : meanings.Count);
            meanings.Add((use, firsts[identity]));
        }

        return meanings;
    }
}
