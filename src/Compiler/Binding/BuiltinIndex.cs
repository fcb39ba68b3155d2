namespace CaLang.Binding;

/// <summary>Finds built-ins by name and role.</summary>
internal sealed class BuiltinIndex
{
    private readonly Dictionary<string, Builtin>[] byRole = [[], [], []];

    public BuiltinIndex(IEnumerable<Builtin> builtins)
    {
        foreach (Builtin builtin in builtins)
            byRole[(int)builtin.Role].Add(builtin.Name, builtin);
    }

    public Builtin? Find(string name, BuiltinRole role) => byRole[(int)role].GetValueOrDefault(
        name == "center" ? "centre" : name.StartsWith("color", StringComparison.Ordinal) ? $"colour{name[5..]}" : name);

    public IEnumerable<string> Names(BuiltinRole role) => byRole[(int)role].Keys;
}
