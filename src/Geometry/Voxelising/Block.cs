using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace CaLang.Geometry.Voxelising;

/// <summary>A value for each cell of a block of 4³. They follow a Morton curve, so each group of eight is a cube of 2³.</summary>
[InlineArray(Block.Cells)]
internal struct Block<T> where T : unmanaged
{
    private T first;
}

internal static class Block
{
    public const int Side = 4, Cells = Side * Side * Side, Groups = Cells / 8;

    /// <summary>The offsets of each group's cells.</summary>
    public static Vector3Wide[] Offsets { get; } =
        [.. Enumerable.Range(0, Groups).Select(group => new Vector3Wide(Along(group, 0), Along(group, 1), Along(group, 2)))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 OffsetOf(int lane) =>
        new((lane & 1) | ((lane >> 2) & 2), ((lane >> 1) & 1) | ((lane >> 3) & 2), ((lane >> 2) & 1) | ((lane >> 4) & 2));

    /// <summary>Eight of the values, which must be of four bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector256<T> Group<T>(ref this Block<T> values, int group) where T : unmanaged =>
        ref Unsafe.Add(ref Unsafe.As<Block<T>, Vector256<T>>(ref values), group);

    private static Floats Along(int group, int axis)
    {
        Span<float> offsets = stackalloc float[8];
        for (int lane = 0; lane < offsets.Length; lane++)
            offsets[lane] = OffsetOf(8 * group + lane)[axis];
        return MemoryMarshal.Cast<float, Floats>(offsets)[0];
    }
}
