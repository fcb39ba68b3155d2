using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding.Rules;

/// <summary>Binds rules and blocks into a schedule, writing out every <c>for</c> and stage.</summary>
internal sealed class Statements
{
    private readonly List<ScheduleNode> nodes = [];

    // Inside `first`, rules gather here instead of becoming passes.
    private List<Clause>? gathered;

    /// <summary>The schedule of statements whose declarations are already in scope.</summary>
    public static List<ScheduleNode> Bind(IReadOnlyList<StatementSyntax> statements, Context context)
    {
        var schedule = new Statements();
        foreach (StatementSyntax statement in statements)
            schedule.Add(statement, context);
        return schedule.nodes;
    }

    /// <summary>Checks a block, or the body of a stage, that will not run.</summary>
    public static void Check(IReadOnlyList<StatementSyntax> block, Context context, bool isStage = false) => context.Program.Discard(() =>
    {
        if (isStage)
            new Statements().AddStage(block, context with { WillRun = false });
        else
            new Statements().AddBlock(block, context with { WillRun = false });
    });

    private void AddBlock(IReadOnlyList<StatementSyntax> block, Context context)
    {
        context = Declarations.OfBlock(block, context);
        foreach (StatementSyntax statement in block)
            Add(statement, context);
    }

    private void Add(StatementSyntax statement, Context context)
    {
        using ProgramBuilder.Level level = context.Program.Enter(statement.Span);
        switch (statement)
        {
            case RuleSyntax rule when gathered is not null:
                gathered.Add(BindRule(rule, context));
                break;
            case RuleSyntax rule:
                nodes.Add(context.AddRules(rule.Span, [BindRule(rule, context)]));
                break;
            case RepeatSyntax repeat:
                AddRepeat(repeat, context);
                break;
            case ForSyntax loop:
                AddFor(loop, context);
                break;
            case BlockSyntax { Kind: BlockKind.First } first when gathered is null:
                gathered = [];
                AddBlock(first.Body, context);
                nodes.Add(context.AddRules(first.Span, gathered));
                gathered = null;
                break;
            case BlockSyntax block:
                AddBlock(
                    block.Body, block.Kind == BlockKind.First ? context : context with { IsTangent = block.Kind == BlockKind.Tangent });
                break;
            case WhereSyntax where:
                AddWhere(where, context);
                break;
            case StageCallSyntax stage:
                AddCall(new Call(stage.Call, context, isStatement: true));
                break;
        }
    }

    private static Clause BindRule(RuleSyntax rule, Context context)
    {
        (IrBuilder ir, Usage usage) = (context.Ir, context.Program.Usage);
        int settingsRead = usage.SettingsRead;
        var mentions = new Mentions();
        Expr centre = (context with { Mentions = mentions }).Condition(rule.Centre);
        Expr condition = ir.And(mentions.Off ? ir.True : context.IsOn, centre, context.Condition(rule.Around));
        bool isAdjustable = usage.SettingsRead != settingsRead;

        context = context with { Facts = condition.Conjuncts() };
        Expr chance = rule.Chance is null ? ir.True : context.Operand(rule.Chance).Fraction("A chance");
        if (context.WillRun)
            usage.Rules.Add(new RuleUse(rule, rule.Chance is NumberSyntax { Value: 0 } ? ir.False : condition, isAdjustable));
        if (chance is not Constant { Value: >= 1 })
            condition = chance is Constant { Value: <= 0 } ? ir.False : ir.And(condition, ir.Less(context.Draw(rule.Span), chance));
        return new Clause(condition, Modifiers.Bind(rule.Modifiers, context));
    }

    private void AddRepeat(RepeatSyntax repeat, Context context)
    {
        if (gathered is not null)
            context.Report(
                DiagnosticCode.Misplaced, repeat.Span with { End = repeat.Count.Span.End },
                "'first' is one pass, so it cannot hold a repeat. Put the repeat around it.");
        foreach (NameSyntax until in repeat.Until.Where(until => until.Name is not ("stable" or "edge")))
            context.Report(DiagnosticCode.UnknownName, until.Span, "A repeat can stop 'until stable' or 'until edge'.");
        int count = context.Operand(repeat.Count).Whole("The number of rounds", 0, int.MaxValue);

        Context inside = context with { RepeatDepth = context.RepeatDepth + 1 };
        List<ScheduleNode> body = Bind(repeat.Body, Declarations.OfBlock(repeat.Body, inside));
        bool Until(string name) => repeat.Until.Any(until => until.Name == name);
        nodes.Add(new Repeat(count, inside.RepeatDepth, Until("stable"), Until("edge"), body));
    }

    private void AddFor(ForSyntax loop, Context context)
    {
        int round = 0;
        foreach (Symbol item in LoopItems.Of(loop, context))
            AddBlock(loop.Body, Round(item));
        if (round == 0)
            Check(loop.Body, Round(new ConstantSymbol(loop.Variable, ErrorValue.Instance)));

        Context Round(Symbol item)
        {
            context.Program.Spend(loop.Items.Span);
            var scope = new Scope(context.Scope);
            scope.TryAdd(item);
            return context with { Scope = scope, Expansion = new Expansion(context.Expansion, loop.Items.Span, null, round++) };
        }
    }

    private void AddWhere(WhereSyntax where, Context context)
    {
        Expr condition = context.Condition(where.Condition);
        SourceSpan head = where.Span with { End = where.Condition.Span.End };
        if (condition == context.Ir.False)
        {
            Check(where.Body, context);
            return;
        }

        if (condition != context.Ir.True && gathered is not null)
            context.Report(DiagnosticCode.Misplaced, head, "'first' is one pass, so it cannot hold a 'where'. Put the 'where' around it.");
        else if (condition != context.Ir.True)
            nodes.Add(Upkeep.MarkRegion(head, condition, ref context));
        AddBlock(where.Body, context);
    }

    private void AddStage(IReadOnlyList<StatementSyntax> body, Context context)
    {
        Context inside = Declarations.OfBlock(body, context, isStage: true);
        List<StateSymbol> states = inside.Scope == context.Scope ? [] : [.. inside.Scope.Own.OfType<StateSymbol>()];
        if (states.Count > 0 && gathered is not null)
            context.Report(
                DiagnosticCode.Misplaced, context.Expansion!.Call, "'first' is one pass, so it cannot hold a stage with states.");
        foreach (SkinSyntax skin in body.OfType<SkinSyntax>())
            context.Program.Space.AddStageSkin(skin, inside);
        foreach (StatementSyntax statement in body)
            Add(statement, inside);
        if (states.Count > 0)
            nodes.Add(Upkeep.Free(states, context));
    }

    private void AddCall(Call call)
    {
        Context context = call.Context;
        if (call.Symbol is DeclaredSymbol { Syntax: StageSyntax stage } callee)
        {
            if (context.Expand(callee, call) is { } body)
                AddStage(stage.Body, body);
        }
        else if (call.Symbol is DeclaredSymbol { Syntax: MacroSyntax or BrokenDeclarationSyntax }
            || context.FindBuiltin(call.Callee, BuiltinRole.Statement) is not { } builtin)
        {
            _ = call.Symbol is null
                ? call.ReportUnknown(BuiltinRole.Statement)
                : context.ReportMisuse(call.Callee, call.Symbol, "Only a stage can be run as a statement.");
        }
        else if (gathered is not null)
        {
            call.Report(DiagnosticCode.Misplaced, $"'{builtin.Name}' is a pass of its own, so it cannot be inside 'first'.");
        }
        else if (call.Fits(builtin))
        {
            nodes.Add(builtin.Run!(call));
        }
    }
}
