using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry;

/// <summary>The normals and tangents that a viewer shades with.</summary>
internal static class Shading
{
    /// <summary>For each index in <paramref name="shared"/>, the mean normal of the corners that have it, weighted by area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector3[] Normals(Mesh mesh, int[] shared, int count)
    {
        var normals = new Vector3[count];
        for (int first = 0; first < shared.Length; first += 3)
        {
            Vector3 normal = Vectors.AreaNormal(mesh.Positions, mesh.Triangles, first);
            for (int corner = first; corner < first + 3; corner++)
                normals[shared[corner]] += normal;
        }

        for (int index = 0; index < count; index++)
            normals[index] = normals[index].UnitOr(Vector3.UnitY);
        return normals;
    }

    /// <summary>The mesh with each triangle's own normal at its corners.</summary>
    public static Mesh Flat(Mesh mesh)
    {
        var distinct = new Dictionary<Vector3, int>();
        int[] indices = new int[mesh.Triangles.Length];
        for (int first = 0; first < indices.Length; first += 3)
        {
            Vector3 normal = Vectors.AreaNormal(mesh.Positions, mesh.Triangles, first).UnitOr(Vector3.UnitY);
            distinct.TryAdd(normal, distinct.Count);
            indices.AsSpan(first, 3).Fill(distinct[normal]);
        }

        return mesh with { Normals = new([.. distinct.OrderBy(entry => entry.Value).Select(entry => entry.Key)], indices) };
    }

    /// <summary>
    /// For each index in <paramref name="shared"/>, the way in which u grows, and in w the sign that turns normal × tangent
    /// towards the top of the texture. Corners count by their angle, as in MikkTSpace (Mikkelsen, 2008), which is what
    /// programs that make their own tangents use.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector4[] Tangents(Mesh mesh, int[] shared, Vector3[] normals)
    {
        var tangents = new Vector4[normals.Length];
        CornerAttribute<Vector2> uvs = mesh.Uvs!;
        for (int corner = 0; corner < shared.Length; corner++)
        {
            int next = HalfEdges.Next(corner), previous = HalfEdges.Previous(corner);
            Vector3 at = mesh.Positions[mesh.Triangles[corner]], normal = normals[shared[corner]];
            Vector3 a = Along(mesh.Positions[mesh.Triangles[next]] - at, normal);
            Vector3 b = Along(mesh.Positions[mesh.Triangles[previous]] - at, normal);
            Vector2 uvA = uvs[next] - uvs[corner], uvB = uvs[previous] - uvs[corner];
            float turn = Vectors.Cross(uvA, uvB) > 0 ? 1 : -1;
            float angle = MathF.Acos(float.ClampNative(Vector3.Dot(a.UnitOr(default), b.UnitOr(default)), -1, 1));
            tangents[shared[corner]] += new Vector4((a * uvB.Y - b * uvA.Y).UnitOr(default), -1) * (turn * angle);
        }

        for (int index = 0; index < tangents.Length; index++)
        {
            Vector3 tangent = Along(tangents[index].AsVector3(), normals[index]);
            tangent = tangent.LengthSquared() > 1e-8f ? Vector3.Normalize(tangent) : Vectors.Perpendicular(normals[index]);
            tangents[index] = new Vector4(tangent, tangents[index].W < 0 ? -1 : 1);
        }

        return tangents;
    }

    /// <summary>The part of a vector that lies along a surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Along(Vector3 vector, Vector3 normal) => vector - normal * Vector3.Dot(vector, normal);
}
