using Antlr4.Runtime;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Editing;

internal enum EntryKind { State, Member, Param, Macro, Stage, Table, Image, Input, Block }

/// <summary>A line of a file's table of contents.</summary>
/// <param name="Title">A name, or the words that open a block.</param>
/// <param name="Detail">Its type, value, parameters or file, if it has any.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Whole">All of it.</param>
/// <param name="Head">Its title, which is within <paramref name="Whole"/>.</param>
/// <param name="Inside">What it holds.</param>
internal sealed record Entry(string Title, string Detail, EntryKind Kind, SourceSpan Whole, SourceSpan Head, List<Entry> Inside);

/// <summary>Lists a file's declarations and blocks. It walks ANTLR's tree, in which every kind of block looks alike.</summary>
internal sealed class Contents(SourceText source)
{
    private const int LongestShown = 60;

    private readonly StatementBuilder builder = new(source, new DiagnosticBag());

    public static List<Entry> Of(SourceText source) =>
        SyntaxTree.ParseTokens(source, new DiagnosticBag()) is { } file ? new Contents(source).Of(file.statement()) : [];

    private static string OnOneLine(string text)
    {
        string line = string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= LongestShown ? line : $"{line[..(LongestShown - (char.IsLowSurrogate(line[LongestShown]) ? 1 : 0))]}…";
    }

    // A name that is followed by neither a colon nor parameters and a colon is an unfinished call, or a misspelt keyword.
    private static EntryKind? KindOf(IToken first, SourceSpan name, SourceSpan whole) => name.Start == whole.Start
        ? whole.Text.Contains(':') ? EntryKind.Macro : null
        : first.Type switch
        {
            STATE => EntryKind.State,
            PARAM => EntryKind.Param,
            STAGE => EntryKind.Stage,
            TABLE => EntryKind.Table,
            IMAGE => EntryKind.Image,
            INPUT => EntryKind.Input,
            _ => null,
        };

    private List<Entry> Of(StatementContext[] statements) => [.. statements.SelectMany(Of)];

    private IEnumerable<Entry> Of(StatementContext statement) => statement switch
    {
        { exception: not null } => Declared(statement),
        StateDeclarationContext states => states.stateName().Select(state => Named(
            EntryKind.State, SpanOf(state), SpanOf(state.name(0)), SpanOf(state).End,
            [.. state._members.Select(SpanOf).Select(member => Named(EntryKind.Member, member, member, member.End, []))])),
        StageDeclarationContext stage => [Named(
            EntryKind.Stage, SpanOf(stage), SpanOf(stage.name()), (stage.parameters()?.Stop ?? stage.name().Stop).StopIndex + 1,
            Of(stage.block().statement()))],
        _ when statement.GetRuleContexts<BlockContext>() is [_, ..] blocks => [Block(statement, blocks)],
        _ => Declared(statement),
    };

    private Entry Block(StatementContext statement, BlockContext[] blocks)
    {
        var head = new SourceSpan(source, statement.Start.StartIndex, blocks[0].Start.StartIndex);
        head = head with { End = head.Start + head.Text.TrimEnd().Length };
        return new Entry(
            OnOneLine(head.Text), "", EntryKind.Block, SpanOf(statement), head, [.. blocks.SelectMany(block => Of(block.statement()))]);
    }

    // One with a mistake keeps its line, so that the outline does not jump about while it is typed.
    private IEnumerable<Entry> Declared(StatementContext statement) =>
        from declaration in builder.Build([statement]).OfType<DeclarationSyntax>()
        let name = declaration.Name.Span
        let whole = SpanOf(statement) with { End = Math.Max(SpanOf(statement).End, name.End) }
        let kind = KindOf(statement.Start, name, whole)
        where kind is not null
        select Named(kind.Value, whole, name, declaration switch
        {
            BrokenDeclarationSyntax => name.End,
            MacroSyntax => ((MacroDeclarationContext)statement).COLON().Symbol.StartIndex,
            TableSyntax => SpanOf(((TableDeclarationContext)statement).arguments()).End,
            _ => whole.End,
        }, []);

    private Entry Named(EntryKind kind, SourceSpan whole, SourceSpan name, int detailEnd, List<Entry> inside) =>
        new(name.Text, OnOneLine(source.Text[name.End..detailEnd].TrimStart().TrimStart(':', '=')), kind, whole, name, inside);

    private SourceSpan SpanOf(ParserRuleContext context) => context.Start.SpanOf(source).Through(context.Stop.SpanOf(source));
}
