using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Binding;
using CaLang.Binding.Builtins;
using CaLang.Diagnostics;
using CaLang.Editing;
using CaLang.Formatting;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Cli.LanguageServer;

/// <summary>Puts the answers of <see cref="CaLang.Editing"/> in the protocol's words.</summary>
internal sealed class Features(Workspace workspace)
{
    private const int WholeText = 1, Error = 1, Warning = 2;

    public static JsonObject Capabilities => new()
    {
        ["textDocumentSync"] = new JsonObject { ["openClose"] = true, ["change"] = WholeText, ["save"] = true },
        ["hoverProvider"] = true,
        ["completionProvider"] = new JsonObject(),
        ["signatureHelpProvider"] = new JsonObject { ["triggerCharacters"] = new JsonArray("(", ",") },
        ["definitionProvider"] = true,
        ["referencesProvider"] = true,
        ["renameProvider"] = new JsonObject { ["prepareProvider"] = true },
        ["colorProvider"] = true,
        ["documentFormattingProvider"] = true,
        ["workspace"] = new JsonObject { ["workspaceFolders"] = new JsonObject { ["supported"] = true, ["changeNotifications"] = true } },
    };

    public Problem[] Diagnostics(string uri)
    {
        // On its own, a module lacks the run that gives its states a use.
        if (LibraryCopies.Holds(Workspace.PathOf(uri)))
            return [];
        try
        {
            return [.. workspace.Analyse(uri).Diagnostics().Select(each => Describe(each.Found, each.Shown))];
        }
        catch (InputException fault)
        {
            var top = new SourceSpan(new SourceText(uri, ""), 0, 0);
            return [Describe(new Diagnostic(DiagnosticCode.UnreadableFile, top, fault.Message), top)];
        }
    }

    public Hover? Hover(PositionParams at)
    {
        (Analysis analysis, int offset) = Find(at.TextDocument, at.Position);
        return analysis.Outline.NameAt(offset) is { } name
            ? new Hover(Markdown.Of(Help.For(name.Symbol, analysis)), TextRange.Of(name.Span))
            : null;
    }

    public CompletionItem[] Complete(PositionParams at)
    {
        (Analysis analysis, int offset) = Find(at.TextDocument, at.Position);
        return [.. Completion.At(analysis.Outline, offset).Select((each, rank) => new CompletionItem(
            each.Word, KindOf(each.Symbol), each.Symbol?.Described,
            each.Symbol is null ? null : Markdown.Of(Help.For(each.Symbol, analysis)), SortText: $"{rank:00000}"))];
    }

    public SignatureHelp? SignatureHelp(PositionParams at)
    {
        (Analysis analysis, int offset) = Find(at.TextDocument, at.Position);
        if (Signature.At(analysis.Outline, offset) is not { } call)
            return null;
        string documentation = Help.For(call.Callee, analysis).Text;
        return new SignatureHelp(
            Array.ConvertAll(call.Forms, form => new SignatureInformation(form, documentation, Parameters(form), call.ParameterIn(form))),
            call.Likeliest, call.ParameterIn(call.Forms[call.Likeliest]));
    }

    public Location? Definition(PositionParams at)
    {
        (Analysis analysis, int offset) = Find(at.TextDocument, at.Position);
        return analysis.DefinitionAt(offset) is { } declared ? workspace.LocationOf(declared) : null;
    }

    public Location[] References(ReferenceParams at)
    {
        (Analysis analysis, int offset) = Find(at.TextDocument, at.Position);
        return analysis.Outline.NameAt(offset) is not { } name ? [] :
        [
            .. new Occurrences(name.Symbol, analysis, workspace.PossibleUsers(analysis)).All
                .Where(use => at.Context.IncludeDeclaration || use.Span != use.Symbol.Declared)
                .Select(use => workspace.LocationOf(use.Span)),
        ];
    }

    public TextRange PrepareRename(PositionParams at) => TextRange.Of(ToRename(at.TextDocument, at.Position).Name.Span);

    public WorkspaceEdit Rename(RenameParams at)
    {
        // Files that are not open may have changed with no word from the editor.
        workspace.Forget();
        (Analysis analysis, NameUse name) = ToRename(at.TextDocument, at.Position);
        return new WorkspaceEdit(Editing.Rename.Plan(name.Symbol, at.NewName, analysis, workspace.PossibleUsers(analysis))
            .GroupBy(place => workspace.UriOf(place.Source), place => new TextEdit(TextRange.Of(place), at.NewName))
            .ToDictionary(file => file.Key, file => file.ToList()));
    }

    public ColourInformation[] Colours(DocumentParams of) => [.. Swatch.In(workspace.Analyse(of.TextDocument.Uri).Outline)
        .Select(swatch => new ColourInformation(TextRange.Of(swatch.Span), new Colour(swatch.Rgb.X, swatch.Rgb.Y, swatch.Rgb.Z)))];

    public ColourPresentation[] PresentColour(ColourParams picked)
    {
        (Analysis analysis, int offset) = Find(picked.TextDocument, picked.Range.Start);
        ColourSpace? space = Swatch.In(analysis.Outline).FirstOrDefault(swatch => swatch.Span.Start == offset)?.Space;
        string label = Swatch.Write(new Vector3(picked.Color.Red, picked.Color.Green, picked.Color.Blue), space);
        return [new ColourPresentation(label, new TextEdit(picked.Range, label))];
    }

    // One edit, from the first line that differs.
    public TextEdit[] Format(DocumentParams of)
    {
        SourceText source = workspace.SourceOf(of.TextDocument.Uri);
        if (Formatter.Format(source, new DiagnosticBag()) is not { } text || text == source.Text)
            return [];
        int start = text.AsSpan(0, text.AsSpan().CommonPrefixLength(source.Text)).LastIndexOf('\n') + 1;
        return [new TextEdit(TextRange.Of(new SourceSpan(source, start, source.Text.Length)), text[start..])];
    }

    // As offsets, since a search for "r" would find the one in "colour".
    private static List<ParameterInformation> Parameters(string form)
    {
        int start = form.IndexOf('(') + 1;
        var parameters = new List<ParameterInformation>();
        foreach (string name in Signature.ParametersOf(form))
        {
            parameters.Add(new ParameterInformation([start, start + name.Length]));
            start += name.Length + ", ".Length;
        }

        return parameters;
    }

    private static CompletionKind KindOf(Symbol? symbol) => symbol switch
    {
        null => CompletionKind.Keyword,
        StateSymbol => CompletionKind.Field,
        ConstantSymbol => CompletionKind.EnumMember,
        DeclaredSymbol { Syntax: ParamSyntax } => CompletionKind.Constant,
        DeclaredSymbol { Syntax: MacroSyntax or StageSyntax } => CompletionKind.Function,
        Builtin when NamedColours.Names.Contains(symbol.Name) => CompletionKind.Colour,
        Builtin { Arity.Fewest: > 0 } => CompletionKind.Function,
        _ => CompletionKind.Variable,
    };

    private Problem Describe(Diagnostic found, SourceSpan shown) => new(
        TextRange.Of(shown), found.Severity == Severity.Error ? Error : Warning, found.Code, Source: "calang",
        shown == found.Span ? found.Message : $"In {Path.GetFileName(found.Path)}, line {found.Line}: {found.Message}",
        shown == found.Span ? null : [new RelatedInformation(workspace.LocationOf(found.Span), found.Message)]);

    private (Analysis Analysis, int Offset) Find(Resource document, Position position)
    {
        Analysis analysis = workspace.Analyse(document.Uri);
        return (analysis, position.OffsetIn(analysis.Source));
    }

    private (Analysis Analysis, NameUse Name) ToRename(Resource document, Position position)
    {
        (Analysis analysis, int offset) = Find(document, position);
        if (LibraryCopies.Holds(analysis.Source.Path))
            throw new InputException("This is a copy of the standard library, which cannot be changed.");
        NameUse name = analysis.Outline.NameAt(offset) ?? throw new InputException("There is no declared name here.");
        Editing.Rename.CheckOwned(name.Symbol);
        return (analysis, name);
    }
}
