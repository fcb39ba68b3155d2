namespace CaLang.Binding;

/// <summary>The names of a file, a block or one use of a macro. Nearer names hide farther ones, and all hide the built-ins.</summary>
internal sealed class Scope(Scope? parent = null)
{
    private readonly Dictionary<string, Symbol> symbols = [];

    /// <summary>The files that this one uses. What they in turn use is not seen.</summary>
    public List<Scope> Imports { get; } = [];

    public IEnumerable<Symbol> Own => symbols.Values;

    /// <summary>Every declared symbol that can be named here, nearest first.</summary>
    public IEnumerable<Symbol> Visible =>
        Own.Concat(parent?.Visible ?? []).Concat(Imports.SelectMany(import => import.Own).Where(symbol => IsExported(symbol.Name)));

    public bool TryAdd(Symbol symbol) => symbols.TryAdd(symbol.Name, symbol);

    public Symbol? Find(string name)
    {
        if ((symbols.GetValueOrDefault(name) ?? parent?.Find(name)) is { } near)
            return near;
        return IsExported(name)
            ? Imports.Select(import => import.symbols.GetValueOrDefault(name)).FirstOrDefault(found => found is not null)
            : null;
    }

    private static bool IsExported(string name) => !name.StartsWith('_');
}
