using CaLang.Binding;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>What an editor says about a name.</summary>
/// <param name="Code">How it is written or declared.</param>
/// <param name="Text">The built-in's summary, or the declaration's comment.</param>
internal sealed record Help(string Code, string Text)
{
    private const int LongestShown = 120;

    public static Help For(Symbol symbol, Analysis analysis) => symbol switch
    {
        Builtin builtin => new Help(string.Join('\n', builtin.Forms), builtin.Summary),
        StateSymbol state => new Help($"state {state.Name}{TypeOf(state)}", CommentOn(symbol, analysis)),
        DeclaredSymbol declared => new Help(
            Heading(declared), string.Join('\n', NotesOnParameters(declared, analysis).Prepend(CommentOn(symbol, analysis))).Trim()),
        { Declared: { } name } when analysis.OutlineOf(name.Source).ParameterAt(name) is { } parameter =>
            new Help(Written(parameter), NoteOn(parameter, analysis) ?? "A parameter."),
        _ => new Help(symbol.Name, $"{char.ToUpperInvariant(symbol.Described[0])}{symbol.Described[1..]}."),
    };

    /// <summary>The ways to call it; none if it cannot be called.</summary>
    public static IEnumerable<string> CallForms(Symbol symbol) => symbol switch
    {
        Builtin builtin => builtin.Forms.Where(form => form.Contains('(')),
        StateSymbol { Type: StateType.Number or StateType.Int } => [$"{symbol.Name}(value)", $"{symbol.Name}(value, tolerance)"],
        StateSymbol => [$"{symbol.Name}(value)"],
        DeclaredSymbol { Syntax: DefinitionSyntax callee } => [Form(symbol, callee.Signature.Select(Written))],
        DeclaredSymbol { Syntax: TableSyntax table } => [Form(symbol, table.Sides.Select((_, side) => $"i{side + 1}"))],
        DeclaredSymbol { Syntax: ImageSyntax } => [$"{symbol.Name}(u, v)"],
        _ => [],
    };

    private static string Form(Symbol symbol, IEnumerable<string> parameters) => $"{symbol.Name}({string.Join(", ", parameters)})";

    private static string Written(ParameterSyntax parameter) => string.Join(
        ' ', parameter.Span.Text.Split([.. LineEnds.All], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));

    private static IEnumerable<string> NotesOnParameters(DeclaredSymbol symbol, Analysis analysis) =>
        from parameter in (symbol.Syntax as DefinitionSyntax)?.Signature ?? []
        let note = NoteOn(parameter, analysis)
        where note is not null
        select $"`{parameter.Name.Name}`: {note}";

    // Only a parameter that has a line to itself owns the comment there.
    private static string? NoteOn(ParameterSyntax parameter, Analysis analysis)
    {
        SourceSpan span = parameter.Span;
        return span.Source.Line(span.Line).Span.Trim().StartsWith(span.Text)
            && analysis.OutlineOf(span.Source).Comments.TryGetValue(span.Line, out SourceSpan? comment)
            && span.Source.Text.AsSpan(span.End..comment.Start).Trim() is "" or "," ? Words(comment) : null;
    }

    private static string Words(SourceSpan comment) => comment.Text.TrimStart('/').Trim();

    private static string TypeOf(StateSymbol state) => state.Type switch
    {
        StateType.Int => ": int",
        StateType.Bool => ": bool",
        StateType.Enum => $": {{{string.Join(", ", state.Members!.Members)}}}",
        _ => "",
    };

    private static string Heading(DeclaredSymbol symbol) => symbol.Syntax switch
    {
        StageSyntax => $"stage {CallForms(symbol).First()}",
        TableSyntax table => $"table {Form(symbol, table.Sides.Select(side => side.Span.Text))}",
        MacroSyntax macro when macro.Span.End - macro.Span.Start > LongestShown || macro.Span.Text.ContainsAny(LineEnds.Any) =>
            $"{CallForms(symbol).First()}: {(macro.IsModifier ? "-> " : "")}…;",
        var whole => whole.Span.Text,
    };

    // A value is often explained at the end of its line, and then the comment above is about a whole group.
    private static string CommentOn(Symbol symbol, Analysis analysis)
    {
        if (symbol.Declared is not { } name)
            return "";
        Dictionary<int, SourceSpan> comments = analysis.OutlineOf(name.Source).Comments;

        // An effect's comment is above the state that it leaves, and that is just above its stage.
        bool followsState = name.Line > 1 && name.Source.Line(name.Line - 1).Span.Trim().SequenceEqual($"state {symbol.Name}");
        int end = name.Line - (followsState ? 1 : 0);
        int top = end;
        while (comments.ContainsKey(top - 1) && name.Source.Line(top - 1).Span.TrimStart().StartsWith("//"))
            top--;
        string[] above = [.. Enumerable.Range(top, end - top).Select(line => Words(comments[line]))];

        // A file may open with the command that runs it, which is not about its first declaration.
        if (top == 1 && above.Any(line => line.StartsWith("calang ", StringComparison.Ordinal)))
            above = [];
        bool prefersAbove = above.Length > 0 && symbol is DeclaredSymbol { Syntax: MacroSyntax or StageSyntax };
        return !prefersAbove && comments.TryGetValue(name.Line, out SourceSpan? trailing) ? Words(trailing) : string.Join('\n', above);
    }
}
