using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CaLang.Architecture.Tests;

/// <summary>A name in one source file that stands for something declared in another.</summary>
/// <param name="File">Where the name is, as a path within <c>src/</c>.</param>
/// <param name="Line">From 1.</param>
/// <param name="Symbol">The type or member.</param>
/// <param name="DeclaredIn">A path within <c>src/</c>.</param>
internal sealed record Use(string File, int Line, ISymbol Symbol, string DeclaredIn)
{
    public string Name => Symbol is INamedTypeSymbol ? Symbol.Name : $"{Symbol.ContainingType.Name}.{Symbol.Name}";

    public override string ToString() => $"{File}:{Line} uses {Name} of {DeclaredIn}";
}

/// <summary>Asks the C# compiler what every name means. Namespaces would not do, since several folders share one.</summary>
internal static class SourceUses
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    /// <summary>The text of each C# file, by its path within <c>src/</c>.</summary>
    public static Dictionary<string, string> Files { get; } = Directory
        .EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
        .ToDictionary(path => Path.GetRelativePath(Repository.PathOf("src"), path).Replace('\\', '/'), File.ReadAllText);

    public static List<Use> OfProduct { get; } = In(Files);

    public static List<Use> In(Dictionary<string, string> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))];
        IEnumerable<MetadataReference> libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("calang", StringComparison.OrdinalIgnoreCase))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            "Sources", trees.Append(CSharpSyntaxTree.ParseText(ImplicitUsings)), libraries,
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, allowUnsafe: true));
        return [.. trees.AsParallel().AsOrdered().SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree)))];
    }

    private static IEnumerable<Use> UsesIn(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes()
        where name is SimpleNameSyntax or BaseObjectCreationExpressionSyntax or ElementAccessExpressionSyntax
        let meaning = model.GetSymbolInfo(name)
        let symbol = (meaning.Symbol ?? meaning.CandidateSymbols.FirstOrDefault())?.OriginalDefinition
        where symbol is INamedTypeSymbol or { ContainingType: not null }
        let home = symbol.Locations.FirstOrDefault()?.SourceTree
        where home is not null && home != model.SyntaxTree
        select new Use(model.SyntaxTree.FilePath, name.GetLocation().GetLineSpan().StartLinePosition.Line + 1, symbol, home.FilePath);
}
