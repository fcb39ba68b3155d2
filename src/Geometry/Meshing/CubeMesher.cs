using System.Numerics;
using System.Runtime.InteropServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// The cells' own faces as a mesh in cells. A rectangle has a vertex wherever another's corner touches its side, so the
/// surface has no T-junctions and is closed.
/// </summary>
internal sealed class CubeMesher
{
    private readonly HashSet<Int3> corners = [];
    private readonly Dictionary<(Int3 Point, uint Colour), int> vertices = [];
    private readonly List<int> triangles = [];
    private readonly List<(int Distance, int Vertex)> viaU = [], viaV = [];

    /// <summary>
    /// With <paramref name="byColour"/>, only faces of one colour merge or share vertices, and the vertices have colours.
    /// </summary>
    public static Mesh Build(Volume volume, bool byColour, WorkContext context)
    {
        context.Report("Meshing", 0);
        List<CubeFace> faces = CubeFaces.Find(volume, byColour, context);
        var mesher = new CubeMesher();
        foreach (CubeFace face in faces.Until(context.Cancellation))
            mesher.corners.UnionWith(
                [face.Point(0, 0), face.Point(face.Width, 0), face.Point(0, face.Height), face.Point(face.Width, face.Height)]);
        context.Report("Meshing", 0.5);
        foreach (CubeFace face in faces.Until(context.Cancellation))
            mesher.Triangulate(face);

        var mesh = new Mesh { Positions = new Vector3[mesher.vertices.Count], Triangles = [.. mesher.triangles] };
        mesh = byColour ? mesh with { Colours = [.. mesh.Positions] } : mesh;
        foreach (((Int3 point, uint colour), int vertex) in mesher.vertices.Until(context.Cancellation))
        {
            mesh.Positions[vertex] = point.ToVector();
            mesh.Colours?[vertex] = PackedColour.Unpack(colour);
        }

        context.Report("Meshing", 1);
        return mesh;
    }

    /// <summary>Zips together the two ways round the rectangle from its first corner to the opposite one.</summary>
    private void Triangulate(CubeFace face)
    {
        viaU.Clear();
        viaV.Clear();
        for (int distance = 1; distance < face.Width + face.Height; distance++)
        {
            int u = Math.Min(distance, face.Width), v = Math.Min(distance, face.Height);
            Visit(viaU, distance, face.Point(u, distance - u));
            Visit(viaV, distance, face.Point(distance - v, v));
        }

        Add(VertexAt(face.Point(0, 0)), viaU[0].Vertex, viaV[0].Vertex);
        for (int a = 0, b = 0; a + 1 < viaU.Count || b + 1 < viaV.Count;)
        {
            if (b + 1 == viaV.Count || (a + 1 < viaU.Count && viaU[a + 1].Distance <= viaV[b + 1].Distance))
                Add(viaU[a].Vertex, viaU[++a].Vertex, viaV[b].Vertex);
            else
                Add(viaV[b].Vertex, viaU[a].Vertex, viaV[++b].Vertex);
        }

        Add(viaU[^1].Vertex, VertexAt(face.Point(face.Width, face.Height)), viaV[^1].Vertex);

        void Visit(List<(int, int)> way, int distance, Int3 point)
        {
            if (corners.Contains(point))
                way.Add((distance, VertexAt(point)));
        }

        int VertexAt(Int3 point)
        {
            ref int vertex = ref CollectionsMarshal.GetValueRefOrAddDefault(vertices, (point, face.Colour), out bool known);
            return known ? vertex : vertex = vertices.Count - 1;
        }

        void Add(int a, int b, int c) => triangles.AddRange(face.Side % 2 == 1 ? [a, b, c] : (ReadOnlySpan<int>)[a, c, b]);
    }
}
