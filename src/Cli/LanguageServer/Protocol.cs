using CaLang.Text;

namespace CaLang.Cli.LanguageServer;

// The parts of the Language Server Protocol 3.17 that we read. Lines and characters count from 0, characters in UTF-16 units.

internal sealed record Position(int Line, int Character)
{
    public static Position Of(SourceText source, int offset)
    {
        (int line, int column) = source.InEditors.Locate(offset);
        return new Position(line - 1, column - 1);
    }

    public int OffsetIn(SourceText source) => source.InEditors.OffsetOf(Line + 1L, Character + 1L);
}

internal sealed record TextRange(Position Start, Position End)
{
    public static TextRange Of(SourceSpan span) => new(Position.Of(span.Source, span.Start), Position.Of(span.Source, span.End));
}

internal sealed record Colour(float Red, float Green, float Blue, float Alpha = 1);

/// <summary>A document or a workspace folder. It has its text only when it is being opened.</summary>
internal sealed record Resource(string Uri, string? Text = null);

internal sealed record InitializeParams(string? RootUri = null, Resource[]? WorkspaceFolders = null);

internal sealed record FolderChange(Resource[] Added, Resource[] Removed);

internal sealed record FolderParams(FolderChange Event);

internal sealed record DocumentParams(Resource TextDocument);

internal sealed record ContentChange(string Text, TextRange? Range = null);

internal sealed record ChangeParams(Resource TextDocument, ContentChange[] ContentChanges);

internal sealed record PositionParams(Resource TextDocument, Position Position);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record ReferenceParams(Resource TextDocument, Position Position, ReferenceContext Context);

internal sealed record RenameParams(Resource TextDocument, Position Position, string NewName);

internal sealed record ColourParams(Resource TextDocument, Colour Color, TextRange Range);

internal sealed record CodeActionContext(string[]? Only = null);

internal sealed record CodeActionParams(Resource TextDocument, TextRange Range, CodeActionContext? Context = null);
