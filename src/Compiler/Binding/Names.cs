using System.Runtime.InteropServices;
using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>Finds what names mean, and steps into macros and stages.</summary>
internal static class Names
{
    extension(Context context)
    {
        /// <summary>The declared symbol of this name, if there is one.</summary>
        public Symbol? Find(NameSyntax name, bool toRun = false)
        {
            Symbol? symbol = toRun ? context.Scope.FindToRun(name.Name) : context.Scope.Find(name.Name);
            if (symbol is not null)
                context.Program.References[name.Span] = symbol;
            return symbol;
        }

        public Builtin? FindBuiltin(NameSyntax name, BuiltinRole role)
        {
            Builtin? builtin = context.Program.Builtins.Find(name.Name, role);
            if (builtin is not null)
                context.Program.References[name.Span] = builtin;
            return builtin;
        }

        /// <summary>Follows parameters back to the words that a caller wrote, with the context in which to read them.</summary>
        public (ExpressionSyntax Syntax, Context Context) Resolve(ExpressionSyntax syntax)
        {
            while (syntax is NameSyntax name && context.Find(name) is ArgumentSymbol argument)
            {
                Context caller = argument.Caller;
                context.Program.Usage.SettingsRead += argument.IsSetting ? 1 : 0;
                (syntax, context) = (
                    argument.Argument,
                    context with { Scope = caller.Scope, Expansion = caller.Expansion, RepeatDepth = caller.RepeatDepth });
            }

            return (syntax, context);
        }

        /// <summary>The state that the syntax names, if it names one.</summary>
        public StateSymbol? FindState(ExpressionSyntax syntax)
        {
            (syntax, context) = context.Resolve(syntax);
            return syntax is not NameSyntax name ? null
                : context.Find(name) is { } declared ? declared as StateSymbol
                : name.Name switch { "state" => StateSymbol.Default, "selected" or "selection" => StateSymbol.Selected, _ => null };
        }

        /// <summary>The context in which to bind the body of a macro or a stage, or null if it cannot be used so.</summary>
        public Context? Expand(DeclaredSymbol callee, Call call)
        {
            if (Arguments.Match(callee, call) is not { } given)
                return null;
            if (context.Expansion?.Contains(callee) ?? false)
            {
                call.Report(DiagnosticCode.Recursion, $"'{callee.Name}' ends up using itself, which {callee.Described} cannot do.");
                return null;
            }

            context.Program.Expanded.Add(callee.Syntax);
            int earlierCalls =
                callee.Syntax is StageSyntax ? CollectionsMarshal.GetValueRefOrAddDefault(context.Program.Calls, callee, out _)++ : 0;
            return Arguments.Bind(
                callee, given, call, context with { Expansion = new Expansion(context.Expansion, call.Span, callee, earlierCalls) });
        }

        /// <summary>Reports a name that means nothing in this role. It has <paramref name="arguments"/> if it is called.</summary>
        public ErrorValue ReportUnknown(NameSyntax name, BuiltinRole role, IReadOnlyList<ExpressionSyntax>? arguments = null)
        {
            BuiltinIndex builtins = context.Program.Builtins;
            if (role != BuiltinRole.Value && builtins.Find(name.Name, BuiltinRole.Value) is not null)
                return context.Report(
                    DiagnosticCode.WrongType, name.Span, $"'{name.Name}' is a test or a value, but {Described(role)} is needed here.");
            if (role == BuiltinRole.Value && builtins.Find(name.Name, BuiltinRole.Modifier) is not null)
                return context.Report(DiagnosticCode.WrongType, name.Span, $"'{name.Name}' is a modifier, so it belongs after the '->'.");

            string advice = context.Program.Diagnostics.IsFlooded ? "" : context.Advise(name.Name, role, arguments);
            return context.Report(
                DiagnosticCode.UnknownName, name.Span, $"Nothing is called {Characters.Quote(name.Name, int.MaxValue)}.{advice}");
        }

        private string Advise(string name, BuiltinRole role, IReadOnlyList<ExpressionSyntax>? arguments)
        {
            if (StandardLibrary.ModuleDefining(name, role) is { } module)
                return $" It comes with 'use {module}'.";
            if (arguments is not null && role == BuiltinRole.Value && CallAdvice.Equivalent(name) is { } equivalent)
                return $" {equivalent}";
            IEnumerable<string> known =
            [
                .. context.Expected?.Members ?? [], .. context.Scope.Visible.Select(symbol => symbol.Name),
                .. context.Program.Builtins.Names(role),
            ];
            if (Spelling.Suggest(name, known) is { Length: > 0 } suggestion)
                return suggestion;

            // moss(1) is how a state is tested.
            bool mayBeState = role == BuiltinRole.Value && arguments is null or [NumberSyntax];
            return (arguments is null ? "" : CallAdvice.Define(name, arguments.Count, role))
                + (mayBeState ? $" If it is a state, declare it: state {name}" : "");
        }

        /// <summary>Reports a declared name in a place where its kind does not belong.</summary>
        public ErrorValue ReportMisuse(NameSyntax name, Symbol symbol, string advice) =>
            symbol is DeclaredSymbol { Syntax: BrokenDeclarationSyntax } or ConstantSymbol { Value: ErrorValue }
                ? context.Program.Fault()
                : context.Report(DiagnosticCode.WrongType, name.Span, $"'{name.Name}' is {symbol.Described}. {advice}");
    }

    private static string Described(BuiltinRole role) =>
        role switch { BuiltinRole.Value => "a test or a value", BuiltinRole.Modifier => "a modifier", _ => "a stage" };
}
