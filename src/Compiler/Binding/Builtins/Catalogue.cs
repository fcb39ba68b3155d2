namespace CaLang.Binding.Builtins;

/// <summary>The one table of built-ins, for the binder, for editors and for the reference.</summary>
internal static class Catalogue
{
    private static readonly Dictionary<string, Builtin>[] ByRole = [[], [], []];

    static Catalogue()
    {
        All =
        [
            .. CellBuiltins.All, .. ColourTests.All, .. MathBuiltins.All, .. Shapes.All, .. Reductions.All,
            .. CellModifiers.All, .. ColourModifiers.All, LifeStep.Builtin, .. NamedColours.All,
        ];
        foreach (Builtin builtin in All)
            ByRole[(int)builtin.Role].Add(builtin.Name, builtin);
    }

    public static Builtin[] All { get; }

    public static Builtin? Find(string name, BuiltinRole role) =>
        ByRole[(int)role].GetValueOrDefault(name.StartsWith("color", StringComparison.Ordinal) ? $"colour{name[5..]}" : name);

    public static IEnumerable<string> Names(BuiltinRole role) => ByRole[(int)role].Keys;

    public static string Described(this BuiltinRole role) =>
        role switch { BuiltinRole.Value => "a test or a value", BuiltinRole.Modifier => "a modifier", _ => "a stage" };
}
