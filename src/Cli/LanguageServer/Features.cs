using System.Numerics;
using System.Text.Json.Nodes;
using CaLang.Diagnostics;
using CaLang.Editing;
using CaLang.Text;

namespace CaLang.Cli.LanguageServer;

/// <summary>Puts the answers of a <see cref="Document"/> in the protocol's words.</summary>
internal sealed class Features(Workspace workspace)
{
    private const int WholeText = 1, Error = 1, Warning = 2;
    private const string QuickFix = "quickfix";

    // JSON may nest 64 deep, and each level of symbols takes two.
    private const int DeepestSymbol = 24;

    public static JsonObject Capabilities => new()
    {
        ["textDocumentSync"] = new JsonObject { ["openClose"] = true, ["change"] = WholeText, ["save"] = true },
        ["hoverProvider"] = true,
        ["completionProvider"] = new JsonObject(),
        ["signatureHelpProvider"] = new JsonObject { ["triggerCharacters"] = new JsonArray("(", ",") },
        ["definitionProvider"] = true,
        ["referencesProvider"] = true,
        ["renameProvider"] = new JsonObject { ["prepareProvider"] = true },
        ["documentSymbolProvider"] = true,
        ["codeActionProvider"] = new JsonObject { ["codeActionKinds"] = new JsonArray(JsonValue.Create(QuickFix)) },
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
            var unreadable = Diagnostic.Unreadable(uri, fault);
            return [Describe(unreadable, unreadable.Span)];
        }
    }

    public Hover? Hover(PositionParams at)
    {
        (Document document, int offset) = Find(at.TextDocument, at.Position);
        return document.HelpAt(offset) is var (name, help) ? new Hover(Markdown.Of(help), TextRange.Of(name)) : null;
    }

    public CompletionItem[] Complete(PositionParams at)
    {
        (Document document, int offset) = Find(at.TextDocument, at.Position);
        return [.. document.OffersAt(offset).Select((each, rank) => new CompletionItem(
            each.Word, KindOf(each.Kind), each.Description, each.Help is null ? null : Markdown.Of(each.Help), SortText: $"{rank:00000}"))];
    }

    public SignatureHelp? SignatureHelp(PositionParams at)
    {
        (Document document, int offset) = Find(at.TextDocument, at.Position);
        if (document.CallAt(offset) is not var (forms, likeliest, help))
            return null;
        return new SignatureHelp(
            Array.ConvertAll(forms, form => new SignatureInformation(form.Text, help.Text, Parameters(form), form.Active)),
            likeliest, forms[likeliest].Active);
    }

    public Location? Definition(PositionParams at)
    {
        (Document document, int offset) = Find(at.TextDocument, at.Position);
        return document.DefinitionAt(offset) is { } declared ? workspace.LocationOf(declared) : null;
    }

    public Location[] References(ReferenceParams at)
    {
        (Document document, int offset) = Find(at.TextDocument, at.Position);
        return [.. document.ReferencesAt(offset, workspace.PossibleUsers(document))
            .Where(use => at.Context.IncludeDeclaration || !use.IsDeclaration).Select(use => workspace.LocationOf(use.Place))];
    }

    public TextRange PrepareRename(PositionParams at)
    {
        (Document document, int offset) = FindToChange(at.TextDocument, at.Position);
        return TextRange.Of(document.NameToRenameAt(offset));
    }

    public WorkspaceEdit Rename(RenameParams at)
    {
        // Files that are not open may have changed with no word from the editor.
        workspace.Forget();
        (Document document, int offset) = FindToChange(at.TextDocument, at.Position);
        return new WorkspaceEdit(document.PlanRename(offset, at.NewName, workspace.PossibleUsers(document))
            .GroupBy(place => workspace.UriOf(place.Source), place => new TextEdit(TextRange.Of(place), at.NewName))
            .ToDictionary(file => file.Key, file => file.ToList()));
    }

    public DocumentSymbol[] Symbols(DocumentParams of) => Symbols(workspace.Analyse(of.TextDocument.Uri).Entries(), DeepestSymbol);

    public CodeAction[] Fixes(CodeActionParams asked)
    {
        string uri = asked.TextDocument.Uri;
        if (LibraryCopies.Holds(Workspace.PathOf(uri)) || asked.Context?.Only?.Any(kind => kind is QuickFix or "") == false)
            return [];
        (Document document, int start) = Find(asked.TextDocument, asked.Range.Start);
        int end = asked.Range.End.OffsetIn(document.Source);
        return [.. from each in document.Diagnostics()
                   where IsAskedAbout(each.Shown)
                   let fixes = document.FixesFor(each.Found)
                   from fix in fixes
                   select new CodeAction(
                       fix.Title, QuickFix, [Describe(each.Found, each.Shown)], IsPreferred: fixes.Count == 1,
                       new WorkspaceEdit(new() { [uri] = [new TextEdit(TextRange.Of(fix.Place), fix.Text)] }))];

        // Something that is missing has no width to point at, so its whole line will do.
        bool IsAskedAbout(SourceSpan shown) =>
            (shown.Start <= end && start <= shown.End) || (shown.Start == shown.End && shown.Line == document.Source.Locate(start).Line);
    }

    public ColourInformation[] Colours(DocumentParams of) => [.. workspace.Analyse(of.TextDocument.Uri).Colours()
        .Select(each => new ColourInformation(TextRange.Of(each.Place), new Colour(each.Rgb.X, each.Rgb.Y, each.Rgb.Z)))];

    public ColourPresentation[] PresentColour(ColourParams picked)
    {
        (Document document, int offset) = Find(picked.TextDocument, picked.Range.Start);
        string label = document.WriteColour(offset, new Vector3(picked.Color.Red, picked.Color.Green, picked.Color.Blue));
        return [new ColourPresentation(label, new TextEdit(picked.Range, label))];
    }

    // One edit, from the first line that differs.
    public TextEdit[] Format(DocumentParams of)
    {
        SourceText source = workspace.SourceOf(of.TextDocument.Uri);
        string text = FormattedIfWhole(source.Text);
        if (text == source.Text)
            return [];
        int start = text.AsSpan(0, text.AsSpan().CommonPrefixLength(source.Text)).LastIndexOf('\n') + 1;
        return [new TextEdit(TextRange.Of(new SourceSpan(source, start, source.Text.Length)), text[start..])];
    }

    // The editor already shows the syntax errors.
    private static string FormattedIfWhole(string text)
    {
        try
        {
            return RuleFormatter.Format(text);
        }
        catch (InputException)
        {
            return text;
        }
    }

    // As offsets, since a search for "r" would find the one in "colour".
    private static List<ParameterInformation> Parameters(Document.CallForm form)
    {
        int start = form.Text.IndexOf('(') + 1;
        var parameters = new List<ParameterInformation>();
        foreach (string name in form.Parameters)
        {
            parameters.Add(new ParameterInformation([start, start + name.Length]));
            start += name.Length + ", ".Length;
        }

        return parameters;
    }

    private static DocumentSymbol[] Symbols(List<Entry> entries, int depth) => [.. entries.Select(entry => new DocumentSymbol(
        entry.Title, entry.Detail, KindOf(entry.Kind), TextRange.Of(entry.Whole), TextRange.Of(entry.Head),
        depth > 1 ? Symbols(entry.Inside, depth - 1) : []))];

    private static SymbolKind KindOf(EntryKind kind) => kind switch
    {
        EntryKind.State => SymbolKind.Field,
        EntryKind.Member => SymbolKind.EnumMember,
        EntryKind.Param => SymbolKind.Constant,
        EntryKind.Macro => SymbolKind.Function,
        EntryKind.Stage => SymbolKind.Method,
        EntryKind.Table => SymbolKind.Array,
        EntryKind.Image or EntryKind.Input => SymbolKind.File,
        _ => SymbolKind.Namespace,
    };

    private static CompletionKind KindOf(Document.WordKind kind) => kind switch
    {
        Document.WordKind.Keyword => CompletionKind.Keyword,
        Document.WordKind.State => CompletionKind.Field,
        Document.WordKind.Member => CompletionKind.EnumMember,
        Document.WordKind.Param => CompletionKind.Constant,
        Document.WordKind.Function => CompletionKind.Function,
        Document.WordKind.Colour => CompletionKind.Colour,
        _ => CompletionKind.Variable,
    };

    private Problem Describe(Diagnostic found, SourceSpan shown) => new(
        TextRange.Of(shown), found.Severity == Severity.Error ? Error : Warning, found.Code, Source: "calang",
        shown == found.Span ? found.Message : $"In {Path.GetFileName(found.Path)}, line {found.Line}: {found.Message}",
        shown == found.Span ? null : [new RelatedInformation(workspace.LocationOf(found.Span), found.Message)]);

    private (Document Document, int Offset) Find(Resource resource, Position position)
    {
        Document document = workspace.Analyse(resource.Uri);
        return (document, position.OffsetIn(document.Source));
    }

    private (Document Document, int Offset) FindToChange(Resource resource, Position position) =>
        LibraryCopies.Holds(Workspace.PathOf(resource.Uri))
            ? throw new InputException("This is a copy of the standard library, which cannot be changed.")
            : Find(resource, position);
}
