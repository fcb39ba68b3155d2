using CaLang.Ir;

namespace CaLang.Binding.Builtins;

/// <summary>The one table of built-ins, for the binder, for editors and for the reference.</summary>
internal static class Catalogue
{
    public static Builtin[] All { get; } =
    [
        .. CellBuiltins.All, .. ColourTests.All, .. FinishBuiltins.Values, .. RunBuiltins.All, .. SurveyBuiltins.All,
        .. MathBuiltins.All, .. PatternBuiltins.All, .. Shapes.All, .. Reductions.All,
        .. CellModifiers.All, .. ColourModifiers.All, .. FinishBuiltins.Modifiers, LifeStep.Builtin, Resurface, .. NamedColours.All,
    ];

    public static BuiltinIndex Index { get; } = new(All);

    private static Builtin Resurface =>
        new("resurface", (0, 0), "Works out distances and frames again from the cells as they are, near those that were switched.")
        {
            Run = call => call.Context.Program.AddPass(call.Span, [], new PassRole { Resurfaces = true }),
        };

    public static Builtin? Find(string name, BuiltinRole role) => Index.Find(name, role);
}
