using System.Numerics;

namespace CaLang.Runtime.Discovery;

/// <summary>A two-state rule on the count of a cell's 26 neighbours.</summary>
/// <param name="Survive">Bit n is set if an on cell with n neighbours stays on.</param>
/// <param name="Birth">Bit n is set if an off cell with n neighbours is switched on.</param>
public readonly record struct LifeRule(uint Survive, uint Birth)
{
    internal const int MostNeighbours = 26;

    /// <summary>The rule whose <see cref="Genes"/> these are.</summary>
    internal LifeRule(ulong genes) : this((uint)genes, (uint)(genes >> 32)) { }

    /// <summary>Both sets in one word, with births in the upper half.</summary>
    internal ulong Genes => Survive | ((ulong)Birth << 32);

    internal int Length => BitOperations.PopCount(Genes);

    /// <summary>The rule as <c>life("…")</c> takes it: survive, birth, states and neighbourhood, such as <c>4-6,9/5/2/M</c>.</summary>
    public override string ToString() => $"{string.Join(',', Runs(Survive))}/{string.Join(',', Runs(Birth))}/2/M";

    private static IEnumerable<string> Runs(ulong counts)
    {
        while (counts != 0)
        {
            int first = BitOperations.TrailingZeroCount(counts), end = first + BitOperations.TrailingZeroCount(~(counts >> first));
            yield return end - first == 1 ? FormattableString.Invariant($"{first}") : FormattableString.Invariant($"{first}-{end - 1}");
            counts &= ulong.MaxValue << end;
        }
    }
}
