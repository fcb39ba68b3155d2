using CaLang.Binding.Builtins;
using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding.Rules;

/// <summary>Takes the files of one run from text to IR.</summary>
internal sealed class Binder
{
    public Binder(CompileOptions options, DiagnosticBag diagnostics)
    {
        Program = new ProgramBuilder(options, diagnostics, Catalogue.Index);
        Loader = new FileLoader(Program);
    }

    public ProgramBuilder Program { get; }

    public FileLoader Loader { get; }

    /// <summary>The program, or null if an error was reported.</summary>
    public IrProgram? Bind(IReadOnlyList<RuleFile> files)
    {
        try
        {
            // Every file of the run is declared before any that they use, so that their params come first.
            List<(LoadedFile File, int Steps)> run = [.. files.Select(file => (Loader.LoadToRun(file), file.Steps))];
            foreach ((LoadedFile file, _) in run)
                Loader.FollowUses(file);
            return Loader.IsIncomplete ? null : Bind(run);
        }
        catch (LimitException limit)
        {
            Program.Diagnostics.Report(DiagnosticCode.PastLimit, limit.Span, limit.Message);
            return null;
        }
    }

    private IrProgram? Bind(List<(LoadedFile File, int Steps)> run)
    {
        List<SourceText> sources = run.ConvertAll(entry => entry.File.Source);
        foreach (LoadedFile file in run.Select(entry => entry.File).Distinct())
            Program.Space.Declare(file);
        GridSpec? grid = Program.Space.Grid;
        Program.Parameters.Check(sources);
        Program.Resources.Check([.. Loader.Files.SelectMany(file => file.Context.Scope.Own).OfType<DeclaredSymbol>()]);
        foreach (StateSymbol state in Program.Usage.DeclaredStates.Where(state => sources.Contains(state.Declared!.Source)))
            Program.States.IndexOf(state, state.Declared!);

        List<ScheduleNode> schedule = run.ConvertAll<ScheduleNode>(entry => new Repeat(
            entry.Steps, depth: 0, untilStable: false, untilEdge: false,
            Statements.Bind(entry.File.Statements, entry.File.Context with { IsTangent = Program.Options.Frame == MoveFrame.Tangent })));
        (int? skin, int? knownDepth) = Program.Space.BindSkin();
        Program.Settings.Close();
        IrProgram program = new IrProgram
        {
            Schedule = schedule,
            Passes = [.. Program.Passes],
            States = [.. Program.States.Names],
            Hidden = new Dictionary<int, HiddenState>(Program.States.Hidden),
            Materials = [.. Program.Materials],
            Tables = [.. Program.Resources.Tables],
            Images = [.. Program.Resources.Images],
            Inputs = [.. Program.Resources.Inputs],
            Grid = grid,
            Skin = skin,
            KnownDepth = knownDepth,
            ExprCount = Program.Ir.Count,
            Builder = Program.Ir,
        }.KeepingItsFinishes();

        List<(DiagnosticCode Code, SourceSpan Span, string Message)> slips =
            Program.Diagnostics.HasErrors ? [] : Program.Usage.FindSlips(Program);
        CheckUnusedDefinitions();

        // After an error, parts of the program are missing and warnings would mislead.
        if (Program.Diagnostics.HasErrors)
            return null;
        slips.ForEach(slip => Program.Diagnostics.Report(slip.Code, slip.Span, slip.Message));
        Program.Usage.WarnOfUnusedStates(Program.Diagnostics, sources);
        IdleUses.Warn(run.ConvertAll(entry => entry.File), Loader, Program);
        return program;
    }

    private void CheckUnusedDefinitions()
    {
        // The list grows as stages with macros of their own are checked.
        for (int i = 0; i < Program.Definitions.Count; i++)
        {
            DeclaredSymbol definition = Program.Definitions[i];
            if (definition.Syntax.Span.Source.IsLibrary || !Program.Expanded.Add(definition.Syntax))
                continue;
            var scope = new Scope(definition.Scope);
            foreach (NameSyntax parameter in definition.Parameters)
                scope.TryAdd(new ConstantSymbol(parameter, ErrorValue.Instance));

            // It may be meant for use inside a shape, where dx has a meaning.
            var context = new Context(Program, scope)
            {
                InShape = true,
                Expansion = new Expansion(null, definition.Syntax.Name.Span, definition),
            };
            Arguments.CheckUnused((DefinitionSyntax)definition.Syntax, context);
            if (definition.Syntax is StageSyntax stage)
                Statements.Check(stage.Body, context, isStage: true);
            else if (definition.Syntax is MacroSyntax { IsModifier: true } modifier)
                Modifiers.Bind(modifier.Body, context);
            else
                context.Operand(((MacroSyntax)definition.Syntax).Body!);
        }
    }
}
