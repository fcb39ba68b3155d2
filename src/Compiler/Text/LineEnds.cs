using System.Buffers;

namespace CaLang.Text;

/// <summary>What ends a line of rules. CaLang.g4 and the editor's grammar list the same characters.</summary>
internal static class LineEnds
{
    /// <summary>Those that word processors and other systems leave: vertical tab, next line, and line and paragraph separator.</summary>
    public const string Rare = "\v\u0085\u2028\u2029";

    public const string Usual = "\r\n";

    public const string All = Usual + Rare;

    public static SearchValues<char> Any { get; } = SearchValues.Create(All);
}
