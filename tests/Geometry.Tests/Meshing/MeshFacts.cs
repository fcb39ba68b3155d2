using System.Numerics;

namespace CaLang.Geometry.Tests.Meshing;

/// <summary>Plain, slow measurements of meshes.</summary>
internal static class MeshFacts
{
    public static IEnumerable<(int A, int B, int C)> Faces(this Mesh mesh) =>
        mesh.Triangles.Chunk(3).Select(face => (face[0], face[1], face[2]));

    public static double EnclosedVolume(this Mesh mesh) => mesh.Faces().Sum(
        face => (double)Vector3.Dot(mesh.Positions[face.A], Vector3.Cross(mesh.Positions[face.B], mesh.Positions[face.C]))) / 6;

    /// <summary>2 for each separate part, less 2 for each handle.</summary>
    public static int EulerNumber(this Mesh mesh) => mesh.Positions.Length - mesh.TriangleCount / 2;

    /// <summary>Each vertex has a place of its own, and one closed fan of triangles that all face the same way.</summary>
    public static void AssertClosedManifold(this Mesh mesh)
    {
        Assert.Equal(mesh.Positions.Length, mesh.Positions.Distinct().Count());
        Dictionary<int, int>[] fans = [.. mesh.Positions.Select(_ => new Dictionary<int, int>())];
        foreach ((int a, int b, int c) in mesh.Faces())
            Assert.True(a != b && b != c && c != a && fans[a].TryAdd(b, c) && fans[b].TryAdd(c, a) && fans[c].TryAdd(a, b), "Bad edge.");
        foreach (Dictionary<int, int> fan in fans)
        {
            Assert.True(fan.Count >= 3, "A vertex has fewer than three triangles.");
            int start = fan.Keys.First(), steps = 1;
            for (int at = fan[start]; at != start && steps <= fan.Count; steps++)
                Assert.True(fan.TryGetValue(at, out at), "The surface has a hole.");
            Assert.Equal(fan.Count, steps);
        }
    }
}
