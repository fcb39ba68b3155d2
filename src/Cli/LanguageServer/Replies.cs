namespace CaLang.Cli.LanguageServer;

// The parts of the Language Server Protocol 3.17 that we write.

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextEdit(TextRange Range, string NewText);

internal sealed record WorkspaceEdit(Dictionary<string, List<TextEdit>> Changes);

internal sealed record MarkupContent(string Kind, string Value);

internal sealed record Hover(MarkupContent Contents, TextRange Range);

internal enum CompletionKind { Function = 3, Field = 5, Variable = 6, Keyword = 14, Colour = 16, EnumMember = 20, Constant = 21 }

internal sealed record CompletionItem(string Label, CompletionKind Kind, string? Detail, MarkupContent? Documentation, string SortText);

/// <summary>Its label is where it starts and ends in that of its signature.</summary>
internal sealed record ParameterInformation(int[] Label);

internal sealed record SignatureInformation(string Label, string Documentation, List<ParameterInformation> Parameters, int ActiveParameter);

internal sealed record SignatureHelp(SignatureInformation[] Signatures, int ActiveSignature, int ActiveParameter);

internal sealed record ColourInformation(TextRange Range, Colour Color);

internal sealed record ColourPresentation(string Label, TextEdit TextEdit);

internal sealed record RelatedInformation(Location Location, string Message);

internal sealed record Problem(
    TextRange Range, int Severity, string Code, string Source, string Message, RelatedInformation[]? RelatedInformation);

internal sealed record CodeAction(string Title, string Kind, Problem[] Diagnostics, bool IsPreferred, WorkspaceEdit Edit);

internal enum SymbolKind { File = 1, Namespace = 3, Method = 6, Field = 8, Function = 12, Constant = 14, Array = 18, EnumMember = 22 }

internal sealed record DocumentSymbol(
    string Name, string Detail, SymbolKind Kind, TextRange Range, TextRange SelectionRange, DocumentSymbol[] Children);
