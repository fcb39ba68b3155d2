using System.Runtime.CompilerServices;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Counting;

/// <summary>A bit for every cell, page by page.</summary>
internal abstract unsafe class Plane(bool valueOutside)
{
    /// <summary>The page of everything beyond space.</summary>
    public Rows* Outside { get; } = valueOutside ? Bits.Ones : Bits.Zeros;

    /// <summary>Valid until the pass ends. The bits of cells beyond space are 0.</summary>
    public abstract Rows* Page(Worker worker, int tile);
}

internal sealed unsafe class StoredPlane(BitChannel channel, bool valueOutside = false) : Plane(valueOutside)
{
    public BitChannel Channel { get; } = channel;

    [MethodImpl(Bits.Hot)]
    public override Rows* Page(Worker worker, int tile) => Bits.PageOf(Channel, tile);
}
