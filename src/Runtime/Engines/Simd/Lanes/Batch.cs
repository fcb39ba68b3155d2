using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Engines.Simd.Pages;
using CaLang.Runtime.Engines.Simd.Workers;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Engines.Simd.Lanes;

/// <summary>What the body of a reduction knows beside its cells: the offset, and the registers that hold the outer values.</summary>
internal readonly unsafe struct ShapeVisit(Int3 offset, Vector512<float>* registers, int[] outer)
{
    public Int3 Offset { get; } = offset;

    public Vector512<float>* Outer(int index) => registers + outer[index] * Batch.Vectors;
}

/// <summary>The registers of a <see cref="LaneProgram"/>, in a thread's scratch memory.</summary>
internal readonly unsafe struct Batch
{
    /// <summary>Lanes in a register: enough to spread the cost of dispatch, few enough to stay in the nearest cache.</summary>
    public const int Size = 256;
    public const int Vectors = Size / 16;

    /// <summary>The room that a list of a tile's cells needs.</summary>
    public const int IndexRoom = TileGrid.Cells + 16;

    private readonly LaneProgram program;
    private readonly Vector512<float>* registers;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Batch(LaneProgram program, Arena scratch)
    {
        this.program = program;
        registers = scratch.Take<Vector512<float>>(program.RegisterCount * Vectors);
        Cells = scratch.Take<LaneCells>(1);
    }

    /// <summary>The cells to evaluate at.</summary>
    public LaneCells* Cells { get; }

    /// <summary>Evaluates at some of the tile's own cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(in Tile tile, int* indices, int count)
    {
        LaneCells.OfTile(Cells, tile, indices, count);
        Run(tile, default(ShapeVisit));
    }

    /// <summary>Evaluates at <see cref="Cells"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(in Tile tile, in ShapeVisit visit) => program.Run(tile, Cells, visit, registers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Result(int root) => (float*)(registers + program.Results[root] * Vectors);
}
