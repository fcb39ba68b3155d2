using CaLang.Diagnostics;
using CaLang.Syntax;

namespace CaLang.Binding;

/// <summary>Gives each parameter of a macro or a stage its value: from <c>--set</c>, from the call, or else its default.</summary>
internal static class Arguments
{
    /// <summary>What the call gives for each parameter, if anything. Null, after a report, if the call does not fit.</summary>
    public static ExpressionSyntax?[]? Match(DeclaredSymbol callee, Call call)
    {
        if (call.Arguments.Any(argument => ReportEquals(argument, callee, call.Context)))
            return null;
        IReadOnlyList<ParameterSyntax> signature = ((DefinitionSyntax)callee.Syntax).Signature;
        int inOrder = call.Arguments.TakeWhile(argument => argument is not NamedArgumentSyntax).Count();
        int needed = signature.Count(parameter => parameter.Default is null);
        if (inOrder > signature.Count || (inOrder == call.Count && inOrder < needed))
        {
            string form = $"{callee.Name}({string.Join(", ", callee.Parameters.Select(parameter => parameter.Name))})";
            string count = needed == signature.Count ? Words.Count(needed, "argument") : $"{needed} to {signature.Count} arguments";
            call.Report(DiagnosticCode.WrongArguments, $"'{form}' takes {count}, but is given {call.Count}.");
            return null;
        }

        ExpressionSyntax?[] given = [.. call.Arguments.Take(inOrder), .. new ExpressionSyntax?[signature.Count - inOrder]];
        List<bool> placed = [.. call.Arguments.Skip(inOrder).Select(argument => TryPlace(argument, callee, given, call.Context))];
        if (placed.Contains(false))
            return null;
        if (signature.Where((parameter, i) => (given[i] ?? parameter.Default) is null).FirstOrDefault() is not { } missing)
            return given;
        call.Report(DiagnosticCode.WrongArguments, $"'{callee.Name}' needs a value for '{missing.Name.Name}'.");
        return null;
    }

    /// <summary>The context of the body, or null if a value is wrong.</summary>
    public static Context? Bind(DeclaredSymbol callee, ExpressionSyntax?[] given, Call call, Context body)
    {
        (ProgramBuilder program, var scope) = (body.Program, new Scope(callee.Scope));
        (int faults, bool isStage) = (program.Faults, callee.Syntax is StageSyntax);
        foreach ((int i, ParameterSyntax parameter) in ((DefinitionSyntax)callee.Syntax).Signature.Index())
        {
            if (parameter is { Default: null, Range: null })
            {
                scope.TryAdd(new ArgumentSymbol(parameter.Name, given[i]!, call.Context) { IsSetting = isStage });
                continue;
            }

            // A default sees the parameters before it.
            Context before = body with { Scope = scope };
            var argument = new ArgumentSymbol(parameter.Name, given[i] ?? parameter.Default!, given[i] is null ? before : call.Context)
            {
                IsSetting = isStage,
            };
            Symbol? setting = isStage && parameter.Default is not null && !call.Span.Source.IsLibrary
                ? program.Settings.Adjust(callee, parameter, argument, before)
                : null;
            if (setting is null && Bounds.Of(parameter.Range, before) is { } bounds)
                CheckRange(argument, bounds);
            (scope = new Scope(scope)).TryAdd(setting ?? argument);
        }

        return program.Faults == faults ? body with { Scope = scope } : null;
    }

    /// <summary>Checks the ranges of a macro or a stage that nothing uses, and the defaults that have one.</summary>
    public static void CheckUnused(DefinitionSyntax definition, Context body)
    {
        foreach (ParameterSyntax parameter in definition.Signature)
        {
            if (Bounds.Of(parameter.Range, body) is { } bounds && parameter.Default is not null)
                bounds.Check(parameter.Name.Name, body.Operand(parameter.Default));
        }
    }

    // Words such as dx may make sense only where the parameter is used, and any mistake in them is reported there.
    private static void CheckRange(ArgumentSymbol argument, Bounds bounds)
    {
        Operand value = default;
        if (argument.Caller.Program.Trial(() => (value = (argument.Caller with { Mentions = null }).Operand(argument.Argument)).Value)
            is not (null or ErrorValue))
            bounds.Check(argument.Name, value);
    }

    // `moss(amount = 0.8)` would be a comparison, of a name that only the callee knows.
    private static bool ReportEquals(ExpressionSyntax argument, DeclaredSymbol callee, Context context)
    {
        if (argument is not ComparisonSyntax { Operator: Comparison.Equal, Left: NameSyntax { Name: var name }, Right: var value }
            || callee.IndexOfParameter(name) < 0 || context.Scope.Find(name) is not null
            || context.Program.Builtins.Find(name, BuiltinRole.Value) is not null)
            return false;
        context.Report(DiagnosticCode.WrongArguments, argument.Span, $"To name an argument, write {name}: {value.Span.Text}.");
        return true;
    }

    private static bool TryPlace(ExpressionSyntax argument, DeclaredSymbol callee, ExpressionSyntax?[] given, Context context)
    {
        if (argument is not NamedArgumentSyntax { Name: var name } named)
        {
            context.Report(DiagnosticCode.WrongArguments, argument.Span, "This follows a named argument, so it needs a name too.");
            return false;
        }

        int index = callee.IndexOfParameter(name.Name);
        if (index < 0)
        {
            string advice = context.Program.Diagnostics.IsFlooded ? ""
                : Spelling.SuggestOrList(name.Name, [.. callee.Parameters.Select(parameter => parameter.Name)], "It has");
            context.Report(DiagnosticCode.UnknownName, name.Span, $"'{callee.Name}' has no parameter called '{name.Name}'.{advice}");
            return false;
        }

        context.Program.References[name.Span] = new ArgumentSymbol(callee.Parameters[index], named.Value, context);
        if (given[index] is not null)
        {
            context.Report(DiagnosticCode.WrongArguments, name.Span, $"'{name.Name}' is given twice.");
            return false;
        }

        given[index] = named.Value;
        return true;
    }
}
