using CaLang.Binding;
using CaLang.Binding.Builtins;
using CaLang.Syntax;

namespace CaLang.Editing;

/// <summary>Something that can be typed at the cursor.</summary>
/// <param name="Word">The name or keyword.</param>
/// <param name="Symbol">Null for a keyword.</param>
internal sealed record Completion(string Word, Symbol? Symbol)
{
    /// <summary>The nearest names first, then the built-ins.</summary>
    public static List<Completion> At(Outline outline, int offset)
    {
        if (outline.SiteAt(offset) is not { } site)
            return [];
        IEnumerable<string> words = site.Words;
        IEnumerable<Symbol> symbols = site.Role is { } role ? SymbolsFor(role, site.Scope) : [];
        if (site.Call is { } call && outline.NameOf(call.Callee)?.Symbol is Builtin callee)
        {
            if (callee is { Name: "state", Role: BuiltinRole.Modifier } && call.Argument == 0)
                symbols = symbols.Where(symbol => symbol is StateSymbol or LocalSymbol or Builtin { Name: "state" or "selected" });
            words = words.Concat(Choices(callee, call.Argument));
        }

        IEnumerable<Completion> all = ArgumentNames(outline, site).Concat(words.Select(word => new Completion(word, null)))
            .Concat(symbols.Select(symbol => new Completion(symbol.Name, symbol)));
        return [.. all.DistinctBy(completion => completion.Word)];
    }

    // Those of the parameters that the arguments before the cursor have left.
    private static IEnumerable<Completion> ArgumentNames(Outline outline, Site site)
    {
        if (site is not { Role: not null, Call: { IsAtStart: true } call } || outline.ArgumentNameAt(call.ArgumentStart) is not null)
            return [];
        List<string> named =
            [.. Enumerable.Range(call.Callee, call.ArgumentStart - call.Callee).Select(outline.ArgumentNameAt).OfType<string>()];
        return outline.ParametersOf(call).Skip(call.Argument - named.Count).Where(parameter => !named.Contains(parameter.Name))
            .Select(parameter => new Completion($"{parameter.Name}:", parameter));
    }

    // No value hides a stage.
    private static IEnumerable<Symbol> SymbolsFor(BuiltinRole role, Scope scope) =>
        scope.Visible.Where(symbol => role != BuiltinRole.Statement || Suits(symbol, role))
            .DistinctBy(symbol => symbol.Name).Where(symbol => Suits(symbol, role))
            .Concat(Catalogue.All.Where(builtin => builtin.Role == role || (builtin.Name == "at" && role == BuiltinRole.Modifier)));

    private static bool Suits(Symbol symbol, BuiltinRole role) => symbol switch
    {
        LocalSymbol => role != BuiltinRole.Statement,
        DeclaredSymbol { Syntax: StageSyntax } => role == BuiltinRole.Statement,
        DeclaredSymbol { Syntax: MacroSyntax { IsModifier: true } } => role == BuiltinRole.Modifier,
        _ => role == BuiltinRole.Value,
    };

    // Forms write a choice of words as and|or.
    private static IEnumerable<string> Choices(Builtin callee, int argument) =>
        from form in Help.CallForms(callee)
        let parameter = Signature.ParametersOf(form).ElementAtOrDefault(argument)
        where parameter?.Contains('|') ?? false
        from word in parameter!.Split('|')
        select word;
}
