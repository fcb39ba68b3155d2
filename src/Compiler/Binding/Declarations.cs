using CaLang.Diagnostics;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>Puts declared names in scope before anything is bound, so that their order does not matter.</summary>
internal static class Declarations
{
    public static void OfFile(IReadOnlyList<StatementSyntax> statements, Context file)
    {
        // An unfinished call looks like a broken macro, and must not take the name of its stage.
        foreach (DeclarationSyntax declaration in statements.OfType<DeclarationSyntax>().OrderBy(each => each is BrokenDeclarationSyntax))
            Declare(declaration, file, isPrivate: false);
        DeclareMembers(statements, file);
    }

    /// <summary>The context inside a block, which may have macros and stages of its own. A stage's may have states.</summary>
    public static Context OfBlock(IReadOnlyList<StatementSyntax> block, Context context, bool isStage = false)
    {
        if (block.Any(statement => statement is DeclarationSyntax))
            context = context with { Scope = new Scope(context.Scope) };
        foreach (StatementSyntax statement in block)
        {
            bool belongs = statement is StateSyntax or SkinSyntax
                ? isStage
                : statement is not (ParamSyntax or TableSyntax or ImageSyntax or InputSyntax or GridSyntax or UseSyntax);
            if (!belongs)
            {
                context.Report(DiagnosticCode.Misplaced, statement.Span, statement is StateSyntax or SkinSyntax
                    ? "This goes outside every block, or directly inside a stage."
                    : "This holds for the whole file, so it goes outside every block.");
            }

            if (statement is DeclarationSyntax declaration)
                Declare(belongs ? declaration : new BrokenDeclarationSyntax(declaration.Span, declaration.Name), context, isPrivate: true);
        }

        if (isStage)
            DeclareMembers(block, context);
        return context;
    }

    // Members come last and never clash: where a name is both, the comparison decides which is meant.
    private static void DeclareMembers(IReadOnlyList<StatementSyntax> statements, Context context)
    {
        foreach (StateSyntax state in statements.OfType<StateSyntax>())
        {
            var type = new EnumType(state.Members ?? []);
            for (int i = 0; i < state.Members?.Count; i++)
            {
                var member = new ConstantSymbol(state.Members[i], new EnumValue(context.Ir.Number(i), type));
                context.Scope.TryAdd(member);
                context.Program.References[state.Members[i].Span] = member;
            }
        }
    }

    private static void Declare(DeclarationSyntax declaration, Context context, bool isPrivate)
    {
        ProgramBuilder program = context.Program;
        Symbol symbol =
            declaration is StateSyntax state ? StateSymbol.Of(state, isPrivate) : new DeclaredSymbol(declaration, context.Scope);
        CheckType(declaration as StateSyntax, context);
        program.References[declaration.Name.Span] = symbol;
        if (!context.Scope.TryAdd(symbol))
        {
            Symbol first = context.Scope.Find(symbol.Name)!;
            if (declaration is not BrokenDeclarationSyntax && first is not DeclaredSymbol { Syntax: BrokenDeclarationSyntax })
                context.Report(
                    DiagnosticCode.DuplicateName, declaration.Name.Span,
                    $"'{symbol.Name}' is already {first.Described}, from line {first.Declared?.Line}.");
            return;
        }

        if (symbol is StateSymbol { IsPrivate: true } own)
            KeepPrivate(own, program);
        else if (symbol is StateSymbol declaredState)
            ShareState(declaredState, context);
        else if (symbol is DeclaredSymbol { Syntax: ParamSyntax } param)
            program.Parameters.Declare(param);
        else if (symbol is DeclaredSymbol { Syntax: MacroSyntax or StageSyntax } definition)
            Define(definition, context);
    }

    private static void Define(DeclaredSymbol definition, Context context)
    {
        context.Program.Definitions.Add(definition);
        ReportRepeats(definition.Parameters, "parameter", context);
    }

    private static void CheckType(StateSyntax? state, Context context)
    {
        ReportRepeats(state?.Members ?? [], "member", context);
        if (state?.Type is { Name: not ("int" or "bool" or "number" or "float") } unknown)
            context.Report(
                DiagnosticCode.UnknownName, unknown.Span,
                "A state's type is int, bool or a list such as {soil, moss}. With none it is any number.");
    }

    private static void KeepPrivate(StateSymbol state, ProgramBuilder program)
    {
        state.Slot = program.States.TakePrivate(state);
        program.Usage.PrivateStates.Add(state);
    }

    // An untyped declaration agrees with any other.
    private static void ShareState(StateSymbol state, Context context)
    {
        List<StateSymbol> declared = context.Program.Usage.DeclaredStates;
        if (state.Type != StateType.Number
            && declared.Find(other => other.Name == state.Name && other.Type != StateType.Number
                && (other.Type, other.Members) != (state.Type, state.Members)) is { } rival)
        {
            context.Report(
                DiagnosticCode.ConflictingDeclarations,
                state.Declared!,
                $"Files in one run share '{state.Name}', but {rival.Declared?.Source.Path} "
                + $"gives it another type on line {rival.Declared?.Line}.");
        }

        declared.Add(state);
    }

    private static void ReportRepeats(IReadOnlyList<NameSyntax> names, string what, Context context)
    {
        var seen = new HashSet<string>();
        foreach (NameSyntax name in names.Where(name => !seen.Add(name.Name)))
            context.Report(DiagnosticCode.DuplicateName, name.Span, $"There is already a {what} called '{name.Name}'.");
    }
}
