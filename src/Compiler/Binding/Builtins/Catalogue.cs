namespace CaLang.Binding.Builtins;

/// <summary>The one table of built-ins, for the binder, for editors and for the reference.</summary>
internal static class Catalogue
{
    public static Builtin[] All { get; } =
    [
        .. CellBuiltins.All, .. ColourTests.All, .. FinishBuiltins.Values, .. MathBuiltins.All, .. Shapes.All, .. Reductions.All,
        .. CellModifiers.All, .. ColourModifiers.All, .. FinishBuiltins.Modifiers, LifeStep.Builtin, .. NamedColours.All,
    ];

    public static BuiltinIndex Index { get; } = new(All);

    public static Builtin? Find(string name, BuiltinRole role) => Index.Find(name, role);
}
