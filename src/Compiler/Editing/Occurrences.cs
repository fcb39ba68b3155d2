using CaLang.Binding;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>Every place where one thing is named, in a file, the files it uses and the files that use them.</summary>
internal sealed class Occurrences
{
    private readonly Dictionary<(string File, int Start), NameUse> found = [];

    /// <param name="symbol">The thing.</param>
    /// <param name="home">Where it was pointed at.</param>
    /// <param name="others">Files that may turn out to use it.</param>
    public Occurrences(Symbol symbol, Analysis home, IEnumerable<Analysis> others)
    {
        string identity = IdentityOf(symbol);
        var declaringFiles = new HashSet<string>();
        List<Analysis> waiting = [.. others];

        // A state that two files declare is one state, which brings in the users of both.
        for (Analysis? next = home; next is not null; next = waiting.Find(SeesDeclaration))
        {
            waiting.Remove(next);
            Runs.Add(next);
            foreach (NameUse use in next.Sources.SelectMany(source => next.OutlineOf(source).Names))
            {
                if (use.Symbol.Name != symbol.Name || IdentityOf(use.Symbol) != identity)
                    continue;
                found.TryAdd((Analysis.KeyOf(use.Span.Source), use.Span.Start), use);
                if (use.Span == use.Symbol.Declared)
                    declaringFiles.Add(Analysis.KeyOf(use.Span.Source));
            }
        }

        bool SeesDeclaration(Analysis other) => other.Sources.Select(Analysis.KeyOf).Any(declaringFiles.Contains);
    }

    /// <summary>The analyses in which the thing exists.</summary>
    public List<Analysis> Runs { get; } = [];

    public IEnumerable<NameUse> All => found.Values;

    /// <summary>Equal for symbols that are one thing. The files of a run share states, their members and params by name.</summary>
    public static string IdentityOf(Symbol symbol) => symbol switch
    {
        StateSymbol { IsPrivate: false } => $"state {symbol.Name}",
        DeclaredSymbol { Syntax: ParamSyntax } => $"param {symbol.Name}",
        ConstantSymbol { Value: EnumValue member } => $"{symbol.Name}, {member.Described}",
        { Declared: SourceSpan name } => $"{Analysis.KeyOf(name.Source)} {name.Start}",
        _ => $"built-in {symbol.Name}",
    };
}
