using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>Warns of a <c>use</c> whose author seems to expect it to run another file's rules.</summary>
internal static class IdleUses
{
    public static void Warn(IReadOnlyList<LoadedFile> run, FileLoader loader, ProgramBuilder program)
    {
        if (loader.Used.Count == 0)
            return;
        HashSet<(SourceText, SourceText?)> named = [.. program.References.Select(use => (use.Key.Source, use.Value.Declared?.Source))];
        foreach (LoadedFile file in run.Distinct())
        {
            bool doesNothing = !HasRules(file) && !file.Statements.Any(statement => statement is DefinitionSyntax);
            foreach (UseSyntax use in file.Statements.OfType<UseSyntax>().DistinctBy(use => use.Target.Value))
            {
                LoadedFile used = loader.Used[use.Span];
                if (named.Contains((file.Source, used.Source)) || run.Contains(used))
                    continue;
                if (HasRules(used))
                    Report(use, $"The rules of {Path.GetFileName(used.Source.Path)} do not run", "Give that file to 'calang run' too.");
                else if (doesNothing)
                    Report(use, "This file runs nothing", $"Write a rule, or call a stage{ExampleIn(used)}");
            }
        }

        void Report(UseSyntax use, string effect, string advice) =>
            program.Diagnostics.Report(DiagnosticCode.IdleUse, use.Span, $"{effect}, since 'use' brings only declarations. {advice}");
    }

    private static bool HasRules(LoadedFile file) =>
        file.Statements.Any(statement => statement is not (DeclarationSyntax or UseSyntax or GridSyntax or SkinSyntax));

    private static string ExampleIn(LoadedFile file) =>
        file.Statements.OfType<StageSyntax>().FirstOrDefault(stage => !stage.Name.Name.StartsWith('_')) is { } first
            ? $", such as {first.Name.Name}({(first.Signature.All(parameter => parameter.Default is not null) ? "" : "…")});"
            : ".";
}
