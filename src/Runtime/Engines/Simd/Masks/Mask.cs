using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>A condition that is evaluated for a whole tile at once. It holds no state, so all threads share it.</summary>
internal abstract unsafe class Mask
{
    /// <summary>Roughly the work for one tile, where reading a page is 1. Cheap conditions go first.</summary>
    public abstract int Cost { get; }

    /// <summary>
    /// Keeps, of some cells, those at which the condition is <paramref name="wanted"/>. Returns whether any are left;
    /// if none is, what <paramref name="cells"/> holds is unspecified.
    /// </summary>
    public abstract bool Keep(in Tile tile, Rows* cells, bool wanted);
}

internal sealed unsafe class NotMask(Mask inner) : Mask
{
    public override int Cost => inner.Cost;

    [MethodImpl(Bits.Hot)]
    public override bool Keep(in Tile tile, Rows* cells, bool wanted) => inner.Keep(tile, cells, !wanted);
}

/// <summary>Every term holds. Each term sees only the cells that passed the ones before it.</summary>
internal sealed unsafe class AllMask(Mask[] terms) : Mask
{
    public override int Cost { get; } = (int)Math.Min(terms.Sum(term => (long)term.Cost), int.MaxValue);

    [MethodImpl(Bits.Hot)]
    public override bool Keep(in Tile tile, Rows* cells, bool wanted)
    {
        if (wanted)
        {
            foreach (Mask term in terms)
            {
                if (!term.Keep(tile, cells, true))
                    return false;
            }

            return true;
        }

        Arena scratch = tile.Worker.Scratch;
        Arena.Position top = scratch.Top;
        Rows* passing = scratch.CopyOf(cells);
        bool anyLeft = !Keep(tile, passing, true) || Bits.Keep(cells, passing, false);
        scratch.Top = top;
        return anyLeft;
    }
}
