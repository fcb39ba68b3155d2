using Microsoft.CodeAnalysis;

namespace CaLang.Architecture.Tests;

public sealed class InternalsTests
{
    [Fact]
    public void The_tool_uses_just_the_internals_that_the_manual_lists()
    {
        IEnumerable<string> used = SourceUses.OfProduct
            .Where(use => IsInTool(use.File) && !IsInTool(use.DeclaredIn))
            .Select(use => Enclosing(use.Symbol).ToList())
            .Where(symbols => symbols.Exists(symbol => symbol.DeclaredAccessibility == Accessibility.Internal))
            .Select(symbols => symbols[^1].Name);
        Assert.Equal(Manual.NamesUnder("The internals that the tool uses").Order(), used.Distinct().Order());
    }

    private static bool IsInTool(string file) => file.StartsWith("Cli/", StringComparison.Ordinal);

    /// <summary>The symbol, and each type that it is in, outwards.</summary>
    private static IEnumerable<ISymbol> Enclosing(ISymbol? symbol)
    {
        for (; symbol is not null; symbol = symbol.ContainingType)
            yield return symbol;
    }
}
