using CaLang.Editing;

namespace CaLang.Compiler.Tests.Editing;

/// <summary>An open file in which ‸ marks the cursor. It may use "lib.ca".</summary>
internal sealed class Cursor
{
    public Cursor(string marked, string library = "")
    {
        Offset = marked.IndexOf('‸');
        string text = marked.Replace("‸", "");
        Analysis = new Analysis(Path.GetFullPath("rules.ca"), path => Path.GetFileName(path) == "lib.ca" ? library : text);
    }

    public int Offset { get; }

    public Analysis Analysis { get; }

    public Outline Outline => Analysis.Outline;

    public NameUse Name => Outline.NameAt(Offset)!;
}
