using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry;

/// <summary>Entry h of a list of triangles also names a half-edge: the one that leaves that corner, anticlockwise.</summary>
internal static class HalfEdges
{
    public const int None = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(int edge) => edge + 1 - (3 & -(int)((uint)edge % 3 >> 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Previous(int edge) => edge - 1 + (3 & (((int)((uint)edge % 3) - 1) >> 31));

    /// <summary>For each half-edge, one that runs back along it, or none; and one half-edge that leaves each vertex.</summary>
    public static (int[] Twins, int[] Leaving) Connect(Mesh mesh, WorkContext context)
    {
        int[] triangles = mesh.Triangles, leaving = LargeArray.Of<int>(mesh.Positions.Length);
        int[] twins = LargeArray.Of<int>(triangles.Length), sameStart = LargeArray.Of<int>(triangles.Length);
        ChainByStart(triangles, leaving, sameStart);
        context.ForRuns(triangles.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            for (int edge = first; edge < end; edge++)
            {
                int start = triangles[edge], back = leaving[triangles[Next(edge)]];
                while (back != None && triangles[Next(back)] != start)
                    back = sameStart[back];
                twins[edge] = back;
            }
        });
        return (twins, leaving);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ChainByStart(int[] triangles, int[] leaving, int[] sameStart)
    {
        Array.Fill(leaving, None);
        for (int edge = 0; edge < triangles.Length; edge++)
            (sameStart[edge], leaving[triangles[edge]]) = (leaving[triangles[edge]], edge);
    }
}
