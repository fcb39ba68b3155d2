using System.Numerics;
using CaLang.Binding;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>All that an editor may ask about one file. The answers are text and places, and show nothing of the binder.</summary>
/// <param name="path">The file's full path.</param>
/// <param name="unsavedText">An editor's text for a full path, or null to read the disk.</param>
/// <exception cref="InputException">The file cannot be read.</exception>
internal sealed class Document(string path, Func<string, string?> unsavedText)
{
    private readonly Analysis analysis = new(path, unsavedText);

    public enum WordKind { Keyword, State, Member, Param, Function, Colour, Value }

    public SourceText Source => analysis.Source;

    /// <inheritdoc cref="Analysis.Diagnostics"/>
    public IEnumerable<(Diagnostic Found, SourceSpan Shown)> Diagnostics() => analysis.Diagnostics();

    /// <summary>The ways to mend one of its diagnostics.</summary>
    public List<Fix> FixesFor(Diagnostic found) => [.. Fixes.For(found, analysis)];

    /// <summary>Its declarations and blocks, in order.</summary>
    public List<Entry> Entries() => Contents.Of(Source);

    /// <inheritdoc cref="Analysis.DefinitionAt"/>
    public SourceSpan? DefinitionAt(int offset) => analysis.DefinitionAt(offset);

    public (SourceSpan Name, Help Help)? HelpAt(int offset) =>
        analysis.Outline.NameAt(offset) is { } name ? (name.Span, Help.For(name.Symbol, analysis)) : null;

    /// <summary>What can be typed there, the likeliest first.</summary>
    public IEnumerable<Offer> OffersAt(int offset) => Completion.At(analysis.Outline, offset).Select(each =>
        new Offer(each.Word, KindOf(each.Symbol), each.Symbol?.Described, each.Symbol is null ? null : Help.For(each.Symbol, analysis)));

    /// <summary>The ways to write the call whose arguments the cursor is among, and the index of the one that fits best.</summary>
    public (CallForm[] Forms, int Likeliest, Help Help)? CallAt(int offset) => Signature.At(analysis.Outline, offset) is { } call
        ? (Array.ConvertAll(call.Forms, form => new CallForm(form, Signature.ParametersOf(form), call.ParameterIn(form))),
            call.Likeliest, Help.For(call.Callee, analysis))
        : null;

    /// <summary>Every place that names the same thing, here and in those of <paramref name="others"/> that share it.</summary>
    public IEnumerable<(SourceSpan Place, bool IsDeclaration)> ReferencesAt(int offset, IEnumerable<Document> others) =>
        analysis.Outline.NameAt(offset) is { } name
            ? new Occurrences(name.Symbol, analysis, AnalysesOf(others)).All.Select(use => (use.Span, use.Span == use.Symbol.Declared))
            : [];

    /// <exception cref="InputException">There is no name there that is the user's to rename.</exception>
    public SourceSpan NameToRenameAt(int offset) => OwnedNameAt(offset).Span;

    /// <inheritdoc cref="Rename.Plan"/>
    public List<SourceSpan> PlanRename(int offset, string newName, IEnumerable<Document> others) =>
        Rename.Plan(OwnedNameAt(offset).Symbol, newName, analysis, AnalysesOf(others));

    public IEnumerable<(SourceSpan Place, Vector3 Rgb)> Colours() => Swatch.In(analysis.Outline).Select(each => (each.Span, each.Rgb));

    /// <summary>A colour in the notation of the one that starts at the offset.</summary>
    public string WriteColour(int offset, Vector3 rgb) =>
        Swatch.Write(rgb, Swatch.In(analysis.Outline).FirstOrDefault(swatch => swatch.Span.Start == offset)?.Space);

    private static IEnumerable<Analysis> AnalysesOf(IEnumerable<Document> documents) => documents.Select(each => each.analysis);

    private static WordKind KindOf(Symbol? symbol) => symbol switch
    {
        null => WordKind.Keyword,
        StateSymbol => WordKind.State,
        ConstantSymbol => WordKind.Member,
        DeclaredSymbol { Syntax: ParamSyntax } => WordKind.Param,
        DeclaredSymbol { Syntax: MacroSyntax or StageSyntax } => WordKind.Function,
        Builtin when NamedColours.Names.Contains(symbol.Name) => WordKind.Colour,
        Builtin { Arity.Fewest: > 0 } => WordKind.Function,
        _ => WordKind.Value,
    };

    private NameUse OwnedNameAt(int offset)
    {
        NameUse name = analysis.Outline.NameAt(offset) ?? throw new InputException("There is no declared name here.");
        Rename.CheckOwned(name.Symbol);
        return name;
    }

    /// <summary>A word to complete with. A keyword has no description or help.</summary>
    public sealed record Offer(string Word, WordKind Kind, string? Description, Help? Help);

    /// <summary>One way to write a call, with the index of the parameter that the cursor is at.</summary>
    public sealed record CallForm(string Text, string[] Parameters, int Active);
}
