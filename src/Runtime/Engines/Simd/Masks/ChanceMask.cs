using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Lanes;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>A draw against a constant chance, a row of 16 cells at a time.</summary>
internal sealed unsafe class ChanceMask(int site, float chance, RunState run) : Mask
{
    // A draw is its hash's top 24 bits over 2²⁴, so it is less than the chance exactly when they are less than this.
    private readonly int threshold = (int)Math.Clamp(Math.Ceiling(chance / (double)Numerics.FractionUnit), 0, 1 << 24);

    public override int Cost => 30;

    public float Chance => chance;

    [MethodImpl(Bits.Hot)]
    public override bool Keep(in Tile tile, Rows* cells, bool wanted)
    {
        uint key = run.DrawKey(site);
        Int3 corner = run.Volume.Layout.PositionOf(tile.Corner);
        Vector512<uint> alongRow = (Vector512<int>.Indices + Vector512.Create(corner.X)).AsUInt32() * Draws.AlongX;
        uint flip = wanted ? 0u : ushort.MaxValue;
        uint any = 0;
        for (int i = 0; i < Bits.Vectors; i++)
        {
            for (uint used = ~(uint)Vector512.Equals(cells[i], Rows.Zero).ExtractMostSignificantBits(); used != 0; used &= used - 1)
            {
                int row = 32 * i + BitOperations.TrailingZeroCount(used);
                uint rowKey = Draws.RowKey(key, corner.Y + (row & 15), corner.Z + (row >> TileGrid.Shift));
                Vector512<int> draws = (LaneMath.Mix(Vector512.Create(rowKey) + alongRow) >>> 8).AsInt32();
                any |= ((ushort*)cells)[row] &=
                    (ushort)(Vector512.LessThan(draws, Vector512.Create(threshold)).ExtractMostSignificantBits() ^ flip);
            }
        }

        return any != 0;
    }
}
