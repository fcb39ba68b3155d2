using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Texturing;

/// <summary>Which triangles of a mesh are neighbours, and how each lies. The mesh may be open, and need not be manifold.</summary>
internal sealed class TriangleGraph
{
    private readonly int[] twins;
    private readonly int[]? doubles;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TriangleGraph(Mesh mesh, WorkContext context)
    {
        (Mesh, twins) = (mesh, Connect(mesh, context).Twins);
        doubles = IsManifold() ? null : Doubles(mesh);
        (Normals, Areas) = (new Vector3[mesh.TriangleCount], new float[mesh.TriangleCount]);
        double area = 0, sides = 0;
        for (int triangle = 0; triangle < Areas.Length; triangle++)
        {
            Vector3 normal = Vectors.AreaNormal(mesh.Positions, mesh.Triangles, triangle * 3);
            float side = MathF.Max(SideOf(triangle * 3).Length(), SideOf(triangle * 3 + 1).Length());
            Areas[triangle] = normal.Length() / 2;

            // The normal of a thinner one is only rounding.
            Normals[triangle] = Areas[triangle] > 1e-6f * side * side ? normal.UnitOr(default) : default;
            (area, sides) = (area + Areas[triangle], sides + side);
        }

        Area = (float)area;
        Spacing = (float)Math.Max(1e-6, Math.Max(2 * Math.Sqrt(area / Areas.Length), sides / Areas.Length / 4));
    }

    public Mesh Mesh { get; }

    /// <summary>Of unit length, or zero for a triangle with no area.</summary>
    public Vector3[] Normals { get; }

    public float[] Areas { get; }

    public float Area { get; }

    /// <summary>The side of a square that would hold a few triangles.</summary>
    public float Spacing { get; }

    /// <summary>The first half-edge that runs back along this one, or none.</summary>
    public int Twin(int edge) => twins[edge];

    /// <summary>The next after such a twin, or none.</summary>
    public int NextTwin(int twin) => doubles?[twin] ?? None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 SideOf(int edge) => Mesh.Positions[Mesh.Triangles[Next(edge)]] - Mesh.Positions[Mesh.Triangles[edge]];

    /// <summary>Unit normals, blurred over a few rings of neighbours, in which no triangle counts for more than some area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3[] GroundNormals(float mostArea)
    {
        int[] corners = Mesh.Triangles;
        Vector3[] smooth = new Vector3[Normals.Length], atVertex = new Vector3[Mesh.Positions.Length];
        for (int triangle = 0; triangle < smooth.Length; triangle++)
            smooth[triangle] = Normals[triangle] * MathF.Min(Areas[triangle], mostArea);
        for (int round = 0; round < 3; round++)
        {
            Array.Clear(atVertex);
            for (int corner = 0; corner < corners.Length; corner++)
                atVertex[corners[corner]] += smooth[corner / 3];
            for (int triangle = 0; triangle < smooth.Length; triangle++)
                smooth[triangle] =
                    atVertex[corners[triangle * 3]] + atVertex[corners[triangle * 3 + 1]] + atVertex[corners[triangle * 3 + 2]];
        }

        for (int triangle = 0; triangle < smooth.Length; triangle++)
            smooth[triangle] = smooth[triangle].UnitOr(default);
        return smooth;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsManifold()
    {
        for (int edge = 0; edge < twins.Length; edge++)
        {
            if (twins[edge] != None && twins[twins[edge]] != edge)
                return false;
        }

        return true;
    }
}
