using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>The <c>.ca</c> files of <c>Library/</c>, which are embedded in the compiler as <c>std.name</c>.</summary>
internal static class StandardLibrary
{
    public const string EffectsModule = "std.effects";

    private static readonly Lazy<ILookup<string, string>> ModulesByName = new(() => (
        from module in Modules
        from declaration in SyntaxTree.Parse(Read(module)!, new DiagnosticBag()).OfType<DeclarationSyntax>()
        where declaration is MacroSyntax or StageSyntax && !declaration.Name.Name.StartsWith('_')
        select (declaration.Name.Name, Module: module)).ToLookup(entry => entry.Name, entry => entry.Module));

    public static IEnumerable<string> Modules => typeof(StandardLibrary).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("std.", StringComparison.Ordinal)).Order(StringComparer.Ordinal);

    /// <summary>The effects of each family. <c>std.effects</c> is its own file, which they share, and then a file for each.</summary>
    public static IReadOnlyList<(string Family, string[] Names)> EffectFamilies { get; } =
    [
        ("growth", ["moss", "lichen", "ivy", "barnacles"]),
        ("metal", ["rust", "patina", "chips"]),
        ("deposits", ["dirt", "dust", "streaks", "soot", "snow", "icicles"]),
        ("damage", ["fracture", "crumble", "acid"]),
        ("pattern", ["borg", "camouflage", "plasma", "watercolour"]),
    ];

    public static IReadOnlyList<string> Effects { get; } = [.. EffectFamilies.SelectMany(family => family.Names)];

    public static SourceText? Read(string module) => !Modules.Contains(module) ? null : new SourceText(
        module, module == EffectsModule ? string.Join('\n', [TextOf(module), .. Effects.Select(TextOfEffect)]) : TextOf(module),
        isLibrary: true);

    public static string TextOfEffect(string name) => TextOf($"effects/{name}");

    public static string TextOf(string resource)
    {
        using var reader = new StreamReader(typeof(StandardLibrary).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>An effect counts only as a statement. Elsewhere, <c>moss</c> is more likely a state that was never declared.</summary>
    public static string? ModuleDefining(string name, BuiltinRole role) =>
        ModulesByName.Value[name].FirstOrDefault(module => module != EffectsModule || role == BuiltinRole.Statement);

    /// <summary>Whether a path given for a rule file can only be meant as an effect.</summary>
    public static bool IsEffectName(string path) => new RuleFile(path).IsBareName && !File.Exists(path);

    /// <exception cref="InputException">No effect has the name.</exception>
    public static string CheckEffect(string name) => Effects.Contains(name) ? name : throw InputException.InOptions(
        $"No effect or file is called '{Words.Printable(name)}'.{Spelling.SuggestOrList(name, Effects, "The effects are")}");
}
