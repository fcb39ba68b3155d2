using Antlr4.Runtime;
using CaLang.Diagnostics;
using CaLang.Text;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Syntax;

/// <summary>Turns ANTLR's parse of statements into syntax.</summary>
internal sealed class StatementBuilder(SourceText source, DiagnosticBag diagnostics)
{
    private readonly ExpressionBuilder expressions = new(source, diagnostics);

    public List<StatementSyntax> Build(StatementContext[] statements)
    {
        var built = new List<StatementSyntax>();
        foreach (StatementContext statement in statements)
        {
            if (statement.exception is not null)
                built.AddRange(Salvage(statement));
            else if (statement is StateDeclarationContext states)
                built.AddRange(BuildStates(states));
            else if (statement is not EmptyStatementContext)
                built.Add(Build(statement, expressions.SpanOf(statement)));
        }

        return built;
    }

    private StatementSyntax Build(StatementContext statement, SourceSpan span) => statement switch
    {
        RuleStatementContext rule => new RuleSyntax(
            span,
            expressions.BuildOptional(rule.centre),
            expressions.BuildOptional(rule.around),
            expressions.BuildOptional(rule.modifiers),
            expressions.BuildOptional(rule.chance)),
        ParamDeclarationContext param =>
            new ParamSyntax(span, expressions.Build(param.name()), expressions.Build(param.constant()), Build(param.bounds())),
        GridDeclarationContext grid => new GridSyntax(
            span,
            [.. grid.constant().Select(expressions.Build)],
            [.. grid.wrap().SelectMany(wrap => wrap.AXIS().Length == 0 ? [0, 1, 2] : wrap.AXIS().Select(axis => axis.GetText()[0] - 'x'))],
            grid.name().Select(expressions.Build).LastOrDefault()),
        SkinDeclarationContext skin => new SkinSyntax(span, expressions.Build(skin.constant())),
        TableDeclarationContext table => new TableSyntax(
            span,
            expressions.Build(table.name()),
            expressions.Build(table.arguments()),
            [.. table.tableEntries()?.constant().Select(expressions.Build) ?? []],
            table.STRING() is { } file ? expressions.BuildText(file.Symbol) : null),
        FileDeclarationContext { kind.Type: IMAGE } image =>
            new ImageSyntax(span, expressions.Build(image.name()), expressions.BuildText(image.Stop)),
        FileDeclarationContext input => new InputSyntax(span, expressions.Build(input.name()), expressions.BuildText(input.Stop)),
        UseDeclarationContext use when use.STRING() is not null => new UseSyntax(span, expressions.BuildText(use.Stop), IsLibrary: false),
        UseDeclarationContext use => new UseSyntax(
            span, new TextSyntax(span with { Start = use.name(0).Start.StartIndex }, $"{use.name(0).GetText()}.{use.name(1).GetText()}"),
            IsLibrary: true),
        StageDeclarationContext stage =>
            new StageSyntax(span, expressions.Build(stage.name()), Build(stage.parameters()), Build(stage.block())),
        RepeatStatementContext repeat => new RepeatSyntax(
            span, expressions.Build(repeat.constant()), [.. repeat.name().Select(expressions.Build)], Build(repeat.block())),
        ForStatementContext loop => new ForSyntax(span, expressions.Build(loop.name()), BuildItems(loop), Build(loop.block())),
        BlockStatementContext block => new BlockSyntax(
            span, block.kind.Type switch { FIRST => BlockKind.First, TANGENT => BlockKind.Tangent, _ => BlockKind.World },
            Build(block.block())),
        WhereStatementContext where => new WhereSyntax(span, expressions.BuildOptional(where.expression())!, Build(where.block())),
        MacroDeclarationContext macro => new MacroSyntax(
            span, expressions.Build(macro.name()), Build(macro.parameters()), macro.ARROW() is not null,
            expressions.BuildOptional(macro.expression())),
        CallStatementContext call when call.RESURFACE()?.Symbol is { } word =>
            new StageCallSyntax(span, new NameSyntax(word.SpanOf(span.Source), word.Text)),
        CallStatementContext call => new StageCallSyntax(
            span, new CallSyntax(
                span.Through(expressions.SpanOf(call.arguments())), expressions.Build(call.name()), expressions.Build(call.arguments()))),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    private List<StatementSyntax> Build(BlockContext block) => Build(block.statement());

    private ParameterSyntax[] Build(ParametersContext? parameters) =>
    [
        .. parameters?.parameter().Select(each => new ParameterSyntax(
            expressions.SpanOf(each), expressions.Build(each.name()),
            each.constant() is { } usual ? expressions.Build(usual) : null, Build(each.bounds()))) ?? [],
    ];

    private RangeSyntax? Build(BoundsContext? bounds) => bounds is null ? null : RangeOf(bounds.constant());

    private RangeSyntax RangeOf(ConstantContext[] ends) =>
        new(expressions.SpanOf(ends[0]).Through(expressions.SpanOf(ends[1])), expressions.Build(ends[0]), expressions.Build(ends[1]));

    private ExpressionSyntax BuildItems(ForStatementContext loop) =>
        loop.set() is { } set ? expressions.Build(set) : loop.constant() is [var only] ? expressions.Build(only) : RangeOf(loop.constant());

    private IEnumerable<StateSyntax> BuildStates(StateDeclarationContext declaration) =>
        from state in declaration.stateName()
        select new StateSyntax(
            expressions.SpanOf(declaration),
            expressions.Build(state.name(0)),
            state.type is null ? null : expressions.Build(state.type),
            state._members.Count == 0 ? null : [.. state._members.Select(expressions.Build)]);

    private IEnumerable<StatementSyntax> Salvage(StatementContext broken)
    {
        var tokens = (ITokenStream)broken.exception.InputStream;
        IToken first = broken.Start;
        IToken second = tokens.Get(first.TokenIndex + 1);
        bool misspeltKeyword = first.Type == NAME && second.IsName() && second.Line == first.Line;
        bool declares = misspeltKeyword || first.Type is STATE or PARAM or TABLE or IMAGE or INPUT or STAGE;
        IToken name = declares ? second : first;
        if (name.IsName() && (declares || second.Type is COLON or CALL_OPEN))
            yield return new BrokenDeclarationSyntax(name.SpanOf(source), new NameSyntax(name.SpanOf(source), name.Text));
    }
}
