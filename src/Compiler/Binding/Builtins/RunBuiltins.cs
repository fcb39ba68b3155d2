using CaLang.Diagnostics;
using CaLang.Ir;
using CaLang.Syntax;
using static CaLang.Binding.Builtin;

namespace CaLang.Binding.Builtins;

/// <summary>What rules can know of their run, and say to its user.</summary>
internal static class RunBuiltins
{
    public static Builtin[] All =>
    [
        OfScale("resolution", "A constant: the cells along the longest side of the model, or of the grid.", scale => scale.Resolution),
        OfScale("metre", "A constant: the cells in a metre, or in one unit if the model's format has none.", scale => scale.Metre),
        OfScale(
            "yardstick", "A constant: the cells across a prop. It is resolution or, under --cell-size, two metres.",
            scale => scale.IsMetric ? ModelScale.PropMetres * scale.Metre : scale.Resolution),
        Plain("onlySelected", "The run is confined to the selection.", call => new TruthValue(IsConfined(call.Ir))),
        Plain("earlierCalls", "Inside a stage, a constant: how many calls of it are written before this one.", EarlierCalls),
        new("warnUnless(state, \"text\")", (2, 2), "Gives the text as a warning if no cell has the state.") { Run = WarnUnless },
    ];

    private static Builtin OfScale(string name, string summary, Func<ModelScale, float> read) =>
        Plain(name, summary, call => new NumberValue(call.Ir.Number(read(call.Context.Program.Space.ReadScale(call)))));

    private static Expr IsConfined(IrBuilder ir) => ir.NotZero(ir.Uniform(UniformKind.Confined));

    private static Value EarlierCalls(Call call)
    {
        call.Context.Program.Usage.SettingsRead++;
        Expansion? use = call.Context.Expansion;
        while (use is { Callee.Syntax: not StageSyntax } or { Callee: null })
            use = use.Caller;
        return new NumberValue(call.Ir.Number(use?.Round ?? 0));
    }

    private static Pass WarnUnless(Call call)
    {
        ProgramBuilder program = call.Context.Program;
        StateSymbol? state = call.Context.FindState(call.Arguments[0]) ?? call[0].Mismatch<StateSymbol?>("the name of a state", null);
        if (state is null || call[1].Text() is not { } text)
            return program.AddPass(call.Span, []);
        program.Usage.NoteRead(state, call.Arguments[0].Span);
        int index = program.States.IndexOf(state, call.Span);
        return program.AddPass(call.Span, [], new PassRole { Warning = (index, Words.Printable(text)) });
    }
}
