using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>The names of a file, a block or one use of a macro. Nearer names hide farther ones, and all hide the built-ins.</summary>
internal sealed class Scope(Scope? parent = null)
{
    private readonly Dictionary<string, Symbol> symbols = [], namesakes = [];

    /// <summary>The files that this one uses. What they in turn use is not seen.</summary>
    public HashSet<Scope> Imports { get; } = [];

    public IEnumerable<Symbol> Own => symbols.Values.Concat(namesakes.Values);

    /// <summary>Every declared symbol that can be named here, nearest first.</summary>
    public IEnumerable<Symbol> Visible =>
        Own.Concat(parent?.Visible ?? []).Concat(Imports.SelectMany(import => import.Own).Where(symbol => IsExported(symbol.Name)));

    /// <summary>A stage may share its name with a state, as an effect does with the mask that it leaves.</summary>
    public bool TryAdd(Symbol symbol)
    {
        if (symbols.TryAdd(symbol.Name, symbol))
            return true;
        (Symbol state, Symbol stage) = symbol is StateSymbol ? (symbol, symbols[symbol.Name]) : (symbols[symbol.Name], symbol);
        if (state is not StateSymbol || stage is not DeclaredSymbol { Syntax: StageSyntax } || !namesakes.TryAdd(stage.Name, stage))
            return false;
        symbols[state.Name] = state;
        return true;
    }

    public Symbol? Find(string name) => Find(name, scope => scope.symbols.GetValueOrDefault(name));

    /// <summary>The nearest stage of this name, whatever hides it.</summary>
    public Symbol? FindStage(string name) => Find(name, scope => scope.namesakes.GetValueOrDefault(name)
        ?? (scope.symbols.GetValueOrDefault(name) is DeclaredSymbol { Syntax: StageSyntax } stage ? stage : null));

    /// <summary>What a statement that calls the name means. No value hides a stage, so <c>rust(amount: rust);</c> works.</summary>
    public Symbol? FindToRun(string name) => Find(name) is var nearest && IsValue(nearest) ? FindStage(name) ?? nearest : nearest;

    private Symbol? Find(string name, Func<Scope, Symbol?> within) => within(this) ?? parent?.Find(name, within)
        ?? (IsExported(name) ? Imports.Select(within).FirstOrDefault(found => found is not null) : null);

    private static bool IsValue(Symbol? symbol) =>
        symbol is StateSymbol or ConstantSymbol { Value: not ErrorValue } or DeclaredSymbol { Syntax: ParamSyntax };

    private static bool IsExported(string name) => !name.StartsWith('_');
}
