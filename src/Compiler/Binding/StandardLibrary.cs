using CaLang.Diagnostics;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Binding;

/// <summary>The <c>.ca</c> files of <c>Library/</c>, which are embedded in the compiler as <c>std.name</c>.</summary>
internal static class StandardLibrary
{
    private static readonly Lazy<ILookup<string, string>> ModulesByName = new(() => (
        from module in Modules
        from declaration in SyntaxTree.Parse(Read(module)!, new DiagnosticBag()).OfType<DeclarationSyntax>()
        where declaration is MacroSyntax or StageSyntax && !declaration.Name.Name.StartsWith('_')
        select (declaration.Name.Name, Module: module)).ToLookup(entry => entry.Name, entry => entry.Module));

    public static IEnumerable<string> Modules => typeof(StandardLibrary).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("std.", StringComparison.Ordinal)).Order(StringComparer.Ordinal);

    public static SourceText? Read(string module)
    {
        using Stream? stream = typeof(StandardLibrary).Assembly.GetManifestResourceStream(module);
        return stream is null ? null : new SourceText(module, new StreamReader(stream).ReadToEnd(), isLibrary: true);
    }

    public static string? ModuleDefining(string name) => ModulesByName.Value[name].FirstOrDefault();
}
