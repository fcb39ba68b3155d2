using CaLang.Binding;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>One file compiled as a run of its own, with the files that it uses.</summary>
internal sealed class Analysis
{
    private readonly Dictionary<SourceText, Lazy<Outline>> outlines;
    private readonly LoadedFile main;

    /// <param name="path">The file's full path.</param>
    /// <param name="unsavedText">An editor's text for a full path, or null to read the disk.</param>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public Analysis(string path, Func<string, string?> unsavedText)
    {
        Compilation = new Compilation([new RuleFile(path)], new CompileOptions { UnsavedText = unsavedText });
        main = Compilation.Binder.Loader.Files.First();
        outlines = Compilation.Binder.Loader.Files.ToDictionary(file => file.Source, file => new Lazy<Outline>(() => new Outline(file)));
    }

    public Compilation Compilation { get; }

    public SourceText Source => main.Source;

    public IReadOnlyList<StatementSyntax> Statements => main.Statements;

    public Outline Outline => OutlineOf(Source);

    /// <summary>The file and all that it uses, in the order they were read.</summary>
    public IEnumerable<SourceText> Sources => outlines.Keys;

    /// <summary>The same for one file in every analysis: its full path, or its name in the library.</summary>
    public static string KeyOf(SourceText source) => source.IsLibrary ? source.Path : Path.GetFullPath(source.Path);

    public Outline OutlineOf(SourceText source) => outlines[source].Value;

    /// <summary>Where the name at the cursor is declared or, on a <c>use</c>, the top of that file.</summary>
    public SourceSpan? DefinitionAt(int offset) =>
        main.Statements.OfType<UseSyntax>().FirstOrDefault(use => use.Span.Start <= offset && offset < use.Span.End) is { } pointed
            ? Target(pointed) is { } used ? new SourceSpan(used.Source, 0, 0) : null
            : Outline.NameAt(offset)?.Symbol.Declared;

    /// <summary>Each diagnostic with its place in this file. An error in a used file shows at the <c>use</c>.</summary>
    public IEnumerable<(Diagnostic Found, SourceSpan Shown)> Diagnostics()
    {
        var entries = new Dictionary<SourceText, SourceSpan> { [Source] = new(Source, 0, 0) };
        foreach (UseSyntax use in main.Statements.OfType<UseSyntax>())
            Follow(use, use.Target.Span);
        return Compilation.Diagnostics.Where(found => found.Span.Source == Source || found.Severity == Severity.Error)
            .Select(found => (found, Shown(found.Span)));

        SourceSpan Shown(SourceSpan span) => span.Source == Source ? span : entries.GetValueOrDefault(span.Source, new(Source, 0, 0));

        void Follow(UseSyntax use, SourceSpan entry)
        {
            if (Target(use) is not { } used || !entries.TryAdd(used.Source, entry))
                return;
            foreach (UseSyntax next in used.Statements.OfType<UseSyntax>())
                Follow(next, entry);
        }
    }

    private LoadedFile? Target(UseSyntax use) => Compilation.Binder.Loader.Used.GetValueOrDefault(use.Span);
}
