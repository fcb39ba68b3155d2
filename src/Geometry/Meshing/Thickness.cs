using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Meshing;

/// <summary>Finds the thin parts of a finely divided mesh: sheets, rods and crumbs.</summary>
internal static class Thickness
{
    // The cosine between the normals of two vertices that are on opposite sides, and not just round a corner.
    private const float Opposed = -0.8f;

    /// <summary>For each of some vertices, how far behind it another of them faces the other way, up to <paramref name="most"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] At(Mesh mesh, int[] vertices, float most, WorkContext context)
    {
        Vector3[] positions = mesh.Positions, normals = Shading.Normals(mesh, mesh.Triangles, positions.Length);

        // The far side's vertices may be most of a cell off the line through this one.
        float spacing = 2 * MathF.Max(most / 2, 0.7f);
        int[] buckets = new int[BitOperations.RoundUpToPowerOf2((uint)vertices.Length + 1)], earlier = new int[vertices.Length];
        Array.Fill(buckets, None);
        for (int index = 0; index < vertices.Length; index++)
        {
            ref int bucket = ref buckets[Hash(Vectors.CellOf(positions[vertices[index]] / spacing)) & (buckets.Length - 1)];
            (earlier[index], bucket) = (bucket, index);
        }

        float[] thicknesses = new float[vertices.Length];
        context.ForRuns(vertices.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            for (int index = first; index < end; index++)
            {
                Vector3 at = positions[vertices[index]], normal = normals[vertices[index]], middle = at - normal * (most / 2);
                Int3 low = Vectors.CellOf(middle / spacing - new Vector3(0.5f));
                float least = most;
                for (int corner = 0; corner < 8; corner++)
                {
                    int bucket = Hash(low + new Int3(corner & 1, (corner >> 1) & 1, corner >> 2)) & (buckets.Length - 1);
                    for (int other = buckets[bucket]; other != None; other = earlier[other])
                    {
                        if (Vector3.Dot(normal, normals[vertices[other]]) > Opposed)
                            continue;
                        Vector3 back = at - positions[vertices[other]];
                        float depth = Vector3.Dot(back, normal);
                        if (depth > 0 && depth < least && back.LengthSquared() - depth * depth < 0.5f)
                            least = depth;
                    }
                }

                thicknesses[index] = least;
            }
        });
        return thicknesses;
    }

    // Neighbours along x stay neighbours in memory.
    private static int Hash(Int3 cell) => cell.X + cell.Y * 1_291 + cell.Z * 1_664_543;
}
