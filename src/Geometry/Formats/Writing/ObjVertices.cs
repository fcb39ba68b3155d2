using System.Numerics;

namespace CaLang.Geometry.Formats.Writing;

/// <summary>A scene splits its vertices at seams and creases. OBJ need not, and a modeller wants its surfaces in one piece.</summary>
internal static class ObjVertices
{
    /// <summary>The mesh with the equal positions of each object joined. One with no objects came from no scene, and stays.</summary>
    public static Mesh Join(Mesh mesh)
    {
        if (mesh.Objects.Count == 0)
            return mesh;
        var places = new OrderedDictionary<(int Object, bool Apart, Vector3 Position, Vector3 Colour), int>();
        var faces = new HashSet<(int, int, int)>();
        int[] triangles = new int[mesh.Triangles.Length];
        for (int first = 0, run = 0; first < triangles.Length; first += 3)
        {
            while (run < mesh.Objects.Count && 3 * mesh.Objects[run].FirstTriangle <= first)
                run++;

            // Programs drop a second face on the same vertices, such as the back of a leaf.
            if (!Place(first, run, apart: false))
                Place(first, run, apart: true);
        }

        return mesh with
        {
            Positions = [.. places.Keys.Select(vertex => vertex.Position)],
            Colours = mesh.Colours is null ? null : [.. places.Keys.Select(vertex => vertex.Colour)],
            Triangles = triangles,
        };

        bool Place(int first, int run, bool apart)
        {
            Span<int> corners = stackalloc int[3];
            for (int corner = 0; corner < 3; corner++)
            {
                int vertex = mesh.Triangles[first + corner];
                var key = (run, apart, mesh.Positions[vertex], mesh.Colours?[vertex] ?? default);
                places.TryAdd(key, places.Count);
                triangles[first + corner] = corners[corner] = places[key];
            }

            corners.Sort();
            return faces.Add((corners[0], corners[1], corners[2]));
        }
    }
}
