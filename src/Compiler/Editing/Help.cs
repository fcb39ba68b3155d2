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
        DeclaredSymbol declared => new Help(Heading(declared), CommentOn(symbol, analysis)),
        _ => new Help(symbol.Name, $"{char.ToUpperInvariant(symbol.Described[0])}{symbol.Described[1..]}."),
    };

    /// <summary>The ways to call it; none if it cannot be called.</summary>
    public static IEnumerable<string> CallForms(Symbol symbol) => symbol switch
    {
        Builtin builtin => builtin.Forms.Where(form => form.Contains('(')),
        StateSymbol { Type: StateType.Number or StateType.Int } => [$"{symbol.Name}(value)", $"{symbol.Name}(value, tolerance)"],
        StateSymbol => [$"{symbol.Name}(value)"],
        DeclaredSymbol { Syntax: MacroSyntax or StageSyntax } callee => [Form(symbol, callee.Parameters.Select(name => name.Name))],
        DeclaredSymbol { Syntax: TableSyntax table } => [Form(symbol, table.Sides.Select((_, side) => $"i{side + 1}"))],
        DeclaredSymbol { Syntax: ImageSyntax } => [$"{symbol.Name}(u, v)"],
        _ => [],
    };

    private static string Form(Symbol symbol, IEnumerable<string> parameters) => $"{symbol.Name}({string.Join(", ", parameters)})";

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
        MacroSyntax macro when macro.Span.End - macro.Span.Start > LongestShown || macro.Span.Text.Contains('\n') =>
            $"{CallForms(symbol).First()}: {(macro.IsModifier ? "-> " : "")}…;",
        var whole => whole.Span.Text,
    };

    // A value is often explained at the end of its line, and then the comment above is about a whole group.
    private static string CommentOn(Symbol symbol, Analysis analysis)
    {
        if (symbol.Declared is not { } name)
            return "";
        Dictionary<int, SourceSpan> comments = analysis.OutlineOf(name.Source).Comments;
        int top = name.Line;
        while (comments.ContainsKey(top - 1) && name.Source.Line(top - 1).Span.TrimStart().StartsWith("//"))
            top--;
        string[] above = [.. Enumerable.Range(top, name.Line - top).Select(line => Words(comments[line]))];

        // A file may open with the command that runs it, which is not about its first declaration.
        if (top == 1 && above.Any(line => line.StartsWith("calang ", StringComparison.Ordinal)))
            above = [];
        bool prefersAbove = above.Length > 0 && symbol is DeclaredSymbol { Syntax: MacroSyntax or StageSyntax };
        return !prefersAbove && comments.TryGetValue(name.Line, out SourceSpan? trailing) ? Words(trailing) : string.Join('\n', above);

        static string Words(SourceSpan comment) => comment.Text.TrimStart('/').Trim();
    }
}
