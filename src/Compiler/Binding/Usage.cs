using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>One binding of a rule: a <c>for</c> or a stage may bind it many times.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Condition">Without its chance.</param>
/// <param name="IsAdjustable">Whether a param or a stage's argument is in the condition, so that it may be off on purpose.</param>
internal sealed record RuleUse(RuleSyntax Rule, Expr Condition, bool IsAdjustable);

/// <summary>Notes how a program uses its states and rules, and warns of what is probably a slip.</summary>
internal sealed class Usage
{
    // By each state's identity. A read is the first.
    private readonly Dictionary<(string, SourceSpan?), (StateSymbol State, SourceSpan Place)> reads = [];
    private readonly HashSet<(string, SourceSpan?)> writes = [];

    /// <summary>Those outside every stage.</summary>
    public List<StateSymbol> DeclaredStates { get; } = [];

    public List<StateSymbol> PrivateStates { get; } = [];

    public List<RuleUse> Rules { get; } = [];

    public List<SourceSpan> OverriddenBlocks { get; } = [];

    /// <summary>Rises whenever a constant is read that differs between runs or calls, such as a param or a stage's argument.</summary>
    public int SettingsRead { get; set; }

    public void NoteRead(StateSymbol state, SourceSpan place) => reads.TryAdd(state.Identity, (state, place));

    public void NoteWrite(StateSymbol state) => writes.Add(state.Identity);

    /// <summary>The warnings about what runs. Call it before anything that does not run is checked.</summary>
    public List<(DiagnosticCode Code, SourceSpan Span, string Message)> FindSlips(ProgramBuilder program)
    {
        var slips = new List<(DiagnosticCode, SourceSpan Span, string)>();
        foreach ((StateSymbol state, SourceSpan read) in reads.Values.Where(read => !writes.Contains(read.State.Identity)))
        {
            if (state.IsPrivate)
                slips.Add((DiagnosticCode.StateNeverWritten, read, $"No rule of its stage sets '{state.Name}', so it is 0."));
            else if (state.Name != StateSymbol.Selected.Name && !program.Options.ModelMayHaveStates)
                slips.Add((
                    DiagnosticCode.StateNeverWritten, read,
                    $"No rule in this run sets '{state.Name}', so it is 0 unless the model brings it."));
        }

        int[] surveys = [.. program.States.Hidden.Where(state => state.Value is Survey).Select(state => state.Key)];
        foreach (IGrouping<SourceSpan, RuleUse> rule in Rules.Where(use => !use.Rule.Span.Source.IsLibrary).GroupBy(use => use.Rule.Span))
        {
            if (rule.All(use => !use.IsAdjustable && Contradictions.CannotHold(use.Condition, program.Resources.Tables, surveys)))
                slips.Add((
                    DiagnosticCode.RuleNeverMatches, rule.Key,
                    "This rule can never match. Its conditions cannot all hold; "
                        + "remember that it visits off cells only if its centre says 'off' or 'any'."));
        }

        slips.AddRange(OverriddenBlocks.Select(block =>
            (DiagnosticCode.BlockOverridden, block,
                "This has no effect: a later block of the rule changes the same cell, and only one block wins. Join them.")));
        return slips.FindAll(slip => !slip.Span.Source.IsLibrary);
    }

    public void WarnOfUnusedStates(DiagnosticBag diagnostics, IReadOnlyCollection<SourceText> filesRun)
    {
        foreach (StateSymbol state in DeclaredStates.Concat(PrivateStates).Where(state => filesRun.Contains(state.Declared!.Source)))
        {
            if (!reads.ContainsKey(state.Identity) && !writes.Contains(state.Identity))
                diagnostics.Report(DiagnosticCode.UnusedState, state.Declared!, $"The state '{state.Name}' is never used.");
        }
    }
}
