using CaLang.Diagnostics;

namespace CaLang.Compiler.Tests;

/// <summary>Checks source in which «guillemets» mark where each diagnostic should be.</summary>
internal static class Marked
{
    public static Compilation Compile(string text, CompileOptions? options = null) =>
        new([new RuleFile("rules.ca") { Text = text }], options);

    /// <summary>Asserts that the marked places, and no others, get these codes in order. Returns the messages.</summary>
    public static string AssertDiagnostics(string marked, params string[] codes)
    {
        string text = marked.Replace("«", "").Replace("»", "");
        IReadOnlyList<Diagnostic> found = Compile(text).Diagnostics;
        foreach (Diagnostic diagnostic in found.Reverse())
            text = text.Insert(diagnostic.Span.End, "»").Insert(diagnostic.Span.Start, "«");
        string messages = string.Join('\n', found.Select(diagnostic => diagnostic.Message));
        Assert.True(
            marked == text && found.Select(diagnostic => diagnostic.Code).SequenceEqual(codes), $"{text}\n{string.Join('\n', found)}");
        return messages;
    }
}
