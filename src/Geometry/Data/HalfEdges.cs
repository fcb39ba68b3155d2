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
                twins[edge] = FirstTo(triangles[edge], leaving[triangles[Next(edge)]], triangles, sameStart);
        });
        return (twins, leaving);
    }

    /// <summary>
    /// For each half-edge, the next with the same start and end, or none. Where a mesh is not manifold, these lead from a twin to all
    /// the others.
    /// </summary>
    public static int[] Doubles(Mesh mesh)
    {
        int[] triangles = mesh.Triangles, sameStart = new int[triangles.Length], doubles = new int[triangles.Length];
        ChainByStart(triangles, new int[mesh.Positions.Length], sameStart);
        for (int edge = 0; edge < triangles.Length; edge++)
            doubles[edge] = FirstTo(triangles[Next(edge)], sameStart[edge], triangles, sameStart);
        return doubles;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstTo(int end, int edge, int[] triangles, int[] sameStart)
    {
        while (edge != None && triangles[Next(edge)] != end)
            edge = sameStart[edge];
        return edge;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ChainByStart(int[] triangles, int[] leaving, int[] sameStart)
    {
        Array.Fill(leaving, None);
        for (int edge = 0; edge < triangles.Length; edge++)
            (sameStart[edge], leaving[triangles[edge]]) = (leaving[triangles[edge]], edge);
    }
}
