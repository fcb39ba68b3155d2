using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Engines.Simd.Formulas;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Masks;

/// <summary>A condition on at most one coordinate, and on <c>step</c>. It is evaluated once along that axis.</summary>
internal sealed unsafe class AxisMask(Formula formula, RunState run) : Mask
{
    private const int Side = TileGrid.Side;

    private readonly int axis = formula.Leaves is [Position first, ..] ? first.Axis : 0;
    private readonly bool usesStep = formula.UsesStep;

    // A bit for each coordinate, a word to a tile.
    private ushort[]? holds;

    public override int Cost => 0;

    public static bool Suits(Formula formula) =>
        formula.Leaves.TrueForAll(leaf =>
            leaf is Position { Place.IsTangent: false } position && position.Axis == ((Position)formula.Leaves[0]).Axis);

    /// <summary>Call it before each pass. Returns whether the condition holds anywhere.</summary>
    public bool Prepare()
    {
        if (holds is null || usesStep)
        {
            holds ??= new ushort[run.Grid.Tiles[axis]];
            Array.Fill(holds, formula.Leaves.Count == 0 && formula.Evaluate() != 0 ? ushort.MaxValue : (ushort)0);
            float[] positions = new float[formula.Leaves.Count];
            for (int cell = 0; cell < run.Grid.Size[axis] && positions.Length > 0; cell++)
            {
                for (int i = 0; i < positions.Length; i++)
                    positions[i] = run.Wrapped(cell + formula.Leaves[i].PlaceOf().Offset[axis], axis) + run.Volume.Space.Min[axis];
                holds[cell / Side] |= (ushort)((int)formula.Evaluate(positions) << (cell % Side));
            }
        }

        return holds.AsSpan().ContainsAnyExcept((ushort)0);
    }

    [MethodImpl(Bits.Hot)]
    public override bool Keep(in Tile tile, Rows* cells, bool wanted)
    {
        ushort kept = (ushort)(holds![tile.Corner[axis] >> TileGrid.Shift] ^ (wanted ? 0 : ushort.MaxValue));
        if (kept is 0 or ushort.MaxValue)
            return kept != 0;

        Vector256<ushort> bitOfRow = Vector256.Create((ushort)1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        Vector256<ushort> slice = axis == 0
            ? Vector256.Create(kept)
            : axis == 1 ? Vector256.Equals(bitOfRow & Vector256.Create(kept), bitOfRow) : Vector256<ushort>.AllBitsSet;
        Vector256<ushort> any = default;
        for (int z = 0; z < Side; z++)
            any |= ((Vector256<ushort>*)cells)[z] &= axis == 2 && ((kept >> z) & 1) == 0 ? default : slice;
        return any != default;
    }
}
