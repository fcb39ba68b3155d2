using System.Runtime.CompilerServices;
using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>All that is gathered while the files of one run are bound.</summary>
internal sealed class ProgramBuilder
{
    // Each level of brackets is several levels of syntax.
    private const int DeepestBinding = 4 * Limits.Nesting;

    private readonly OrderedDictionary<string, int> materials = [];
    private Dictionary<(Expansion?, SourceSpan, int), int> drawSites = [];
    private long spent;
    private int depth;

    public ProgramBuilder(CompileOptions options, DiagnosticBag diagnostics, BuiltinIndex builtins)
    {
        (Options, Diagnostics, Builtins) = (options, diagnostics, builtins);
        Parameters = new Parameters(this);
        Settings = new Settings(this);
        Space = new Space(this);
        Resources = new Resources(this);
    }

    public CompileOptions Options { get; }

    public DiagnosticBag Diagnostics { get; }

    public BuiltinIndex Builtins { get; }

    public IrBuilder Ir { get; } = new();

    public Parameters Parameters { get; }

    public Settings Settings { get; }

    public Space Space { get; }

    public Resources Resources { get; }

    public Usage Usage { get; } = new();

    public List<Pass> Passes { get; } = [];

    public StateSlots States { get; } = new();

    public IEnumerable<string> Materials => materials.Keys;

    /// <summary>Every macro and stage, so that those which nothing uses can be checked too.</summary>
    public List<DeclaredSymbol> Definitions { get; } = [];

    public HashSet<DeclarationSyntax> Expanded { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>How often each stage has been called so far.</summary>
    public Dictionary<DeclaredSymbol, int> Calls { get; } = [];

    /// <summary>What each name in the source turned out to mean.</summary>
    public Dictionary<SourceSpan, Symbol> References { get; } = [];

    /// <summary>Rises with every mistake met, old or new. A result is sound if this did not change while it was bound.</summary>
    public int Faults { get; private set; }

    public ErrorValue Fault()
    {
        Faults++;
        return ErrorValue.Instance;
    }

    /// <summary>The result of binding something, or null if it has a mistake, which then counts for nothing.</summary>
    public Value? Trial(Func<Value> bind)
    {
        int faults = Faults;
        Value? value = Diagnostics.Quietly(bind);
        Faults = faults;
        return value;
    }

    public string ReadText(string path, long mostBytes) => (Options.ReadText ?? TextFile.Read)(path, mostBytes);

    public int MaterialIndex(string name) => materials.TryAdd(name, materials.Count) ? materials.Count - 1 : materials[name];

    /// <summary>Sites count in the order they are met, so that comments and layout do not change what a seed gives.</summary>
    public int DrawSite(Expansion? expansion, SourceSpan span, int part)
    {
        drawSites.TryAdd((expansion, span, part), drawSites.Count);
        return drawSites[(expansion, span, part)];
    }

    public Pass AddPass(SourceSpan source, IReadOnlyList<Clause> clauses, PassRole role = default)
    {
        drawSites.Clear();
        Passes.Add(new Pass(Passes.Count, source, clauses, role));
        return Passes[^1];
    }

    /// <summary>Binds what will not run. The pass that is being gathered, if there is one, keeps its draws.</summary>
    public void Discard(Action bind)
    {
        (int passes, Dictionary<(Expansion?, SourceSpan, int), int> sites) = (Passes.Count, drawSites);
        drawSites = [];
        bind();
        Passes.RemoveRange(passes, Passes.Count - passes);
        drawSites = sites;
    }

    /// <summary>Counts work towards the limit on a program's size.</summary>
    public void Spend(SourceSpan span, int nodes = 1)
    {
        spent += nodes;
        if (spent > Limits.IrNodes || Ir.Count > Limits.IrNodes)
            throw new LimitException(
                span, "With its macros, stages and loops written out, this program passes the limit of a million nodes.");
    }

    /// <summary>Goes one level deeper into syntax, until the result is disposed.</summary>
    public Level Enter(SourceSpan span)
    {
        Spend(span);
        if (++depth > DeepestBinding || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new LimitException(span, $"Brackets, macros and stages nest too deeply here; the limit is {Limits.Nesting}.");
        return new Level(this);
    }

    internal readonly struct Level(ProgramBuilder program) : IDisposable
    {
        public void Dispose() => program.depth--;
    }
}

/// <summary>Ends binding: past a limit, going on could take for ever.</summary>
internal sealed class LimitException(SourceSpan span, string message) : Exception(message)
{
    public SourceSpan Span { get; } = span;
}
