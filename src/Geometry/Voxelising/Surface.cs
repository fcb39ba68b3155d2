using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// A mesh measured in cells, with coincident vertices welded, repeated and collapsed triangles dropped, and neighbours
/// known. Arrays of corners hold three entries a triangle; edge k runs from corner k to the next.
/// </summary>
internal sealed class Surface
{
    private const int WeldBits = 20, EvenPointCount = 4096;

    public Surface(Mesh mesh, Vector3[] points, CancellationToken cancellation)
    {
        (Mesh, Points, Cancellation) = (mesh, points, cancellation);
        int[] welded = Weld(mesh, points);
        (MeshCorners, IsTwoSided) = DistinctTriangles(welded, points.Length);
        Vertices = new int[MeshCorners.Length];
        Facets = new Facet[IsTwoSided.Length];
        IsSheet = new bool[Count];
        Gather(welded);
        Neighbours = FindNeighbours();
        Tree = FacetTreeBuilder.Build(Facets, cancellation);
    }

    public Mesh Mesh { get; }

    /// <summary>The mesh's positions, in cells.</summary>
    public Vector3[] Points { get; }

    /// <summary>For the long loops of all that works on it.</summary>
    public CancellationToken Cancellation { get; }

    public int Count => Facets.Length;

    public Facet[] Facets { get; }

    public FacetTree Tree { get; }

    /// <summary>For each corner, its index in <see cref="Mesh.Triangles"/>.</summary>
    public int[] MeshCorners { get; }

    /// <summary>For each corner, its welded index in <see cref="Points"/>.</summary>
    public int[] Vertices { get; }

    /// <summary>For each edge, the triangle across it, or −1 unless there is exactly one.</summary>
    public int[] Neighbours { get; }

    /// <summary>Triangles that the mesh has facing both ways.</summary>
    public bool[] IsTwoSided { get; }

    /// <summary>Triangles that enclose nothing, such as a flag or a wall between two rooms.</summary>
    public bool[] IsSheet { get; }

    /// <summary>What <see cref="Cutouts"/> left of each triangle, or null if it is whole. Null if all are.</summary>
    public List<Piece>?[]? Remains { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CornerAt(int triangle, int vertex) =>
        3 * triangle + (Vertices[3 * triangle] == vertex ? 0 : Vertices[3 * triangle + 1] == vertex ? 1 : 2);

    /// <summary>Whether the triangle across an edge faces the same way, and so runs along that edge backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AgreesAcross(int edge) => Vertices[Next(CornerAt(Neighbours[edge], Vertices[Next(edge)]))] == Vertices[edge];

    /// <summary>An index into the mesh's materials; 0 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MaterialOf(int triangle) => Mesh.TriangleMaterials?[MeshCorners[3 * triangle] / 3] ?? 0;

    /// <summary>Points spread evenly by area, to take means over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<(int Triangle, Vector2 At)> EvenPoints()
    {
        double total = 0, passed = 0;
        foreach (Facet facet in Facets)
            total += facet.Area;
        var points = new List<(int, Vector2)>(EvenPointCount);
        for (int triangle = 0; triangle < Count; triangle++)
        {
            for (passed += Facets[triangle].Area; (points.Count + 0.5) * total < passed * EvenPointCount;)
            {
                // Steps of the plastic number's powers spread evenly over a square, which folds into the triangle.
                var at = new Vector2(points.Count * 0.7548777f % 1, points.Count * 0.5698403f % 1);
                points.Add((triangle, at.X + at.Y > 1 ? Vector2.One - at : at));
            }
        }

        return points;
    }

    public void Flip(int triangle)
    {
        int first = 3 * triangle;
        MeshCorners.AsSpan(first + 1, 2).Reverse();
        Vertices.AsSpan(first + 1, 2).Reverse();
        Neighbours.AsSpan(first, 3).Reverse();
        Facets[triangle] = new Facet(Facets[triangle].A, Facets[triangle].C, Facets[triangle].B);
    }

    /// <summary>The mesh's triangles, with every vertex replaced by the first one at its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Weld(Mesh mesh, Vector3[] points)
    {
        Bounds bounds = Bounds.Empty;
        foreach (int vertex in mesh.Triangles)
            bounds = bounds.With(points[vertex]);
        float scale = (1 << WeldBits) / MathF.Max(Vectors.Largest(bounds.Size), 1e-12f);
        var firstAt = new Dictionary<long, int>(Math.Min(points.Length, mesh.TriangleCount));
        int[] replacements = new int[points.Length], welded = new int[mesh.Triangles.Length];
        Array.Fill(replacements, -1);
        for (int corner = 0; corner < welded.Length; corner++)
        {
            int vertex = mesh.Triangles[corner];
            if (replacements[vertex] < 0)
            {
                Cancellation.ThrowIfCancellationRequested();
                Int3 at = Vectors.CellOf((points[vertex] - bounds.Min) * scale + new Vector3(0.5f));
                long place = at.X + ((long)at.Y << (WeldBits + 1)) + ((long)at.Z << (2 * WeldBits + 2));

                // An odd factor keeps places distinct and stirs them, which a long's own hash does not.
                ref int first = ref CollectionsMarshal.GetValueRefOrAddDefault(firstAt, place * 0x2545F4914F6CDD1D, out bool known);
                replacements[vertex] = first = known ? first : vertex;
            }

            welded[corner] = replacements[vertex];
        }

        return welded;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] MeshCorners, bool[] IsTwoSided) DistinctTriangles(int[] welded, int vertexCount)
    {
        const byte Kept = 1, TwoSided = 2;
        byte[] fates = new byte[welded.Length / 3];
        var equal = EqualKeys.Group(fates.Length, vertexCount, new TriangleKey(welded), Cancellation);
        int count = 0;
        for (ReadOnlySpan<int> copies; !(copies = equal.Next()).IsEmpty;)
        {
            Cancellation.ThrowIfCancellationRequested();
            int first = copies[0], turns = 0;
            foreach (int copy in copies)
                (first, turns) = (Math.Min(first, copy), turns | Turn(welded.AsSpan(3 * copy, 3)));
            if (turns != 0)
                (fates[first], count) = (turns == 3 ? TwoSided : Kept, count + 1);
        }

        (int[] corners, bool[] twoSided) = (new int[3 * count], new bool[count]);
        for (int triangle = 0, kept = 0; triangle < fates.Length; triangle++)
        {
            if (fates[triangle] == 0)
                continue;
            (corners[3 * kept], corners[3 * kept + 1], corners[3 * kept + 2]) = (3 * triangle, 3 * triangle + 1, 3 * triangle + 2);
            twoSided[kept++] = fates[triangle] == TwoSided;
        }

        return (corners, twoSided);

        // 1 or 2 for the two ways round three vertices, and 0 if they are not three.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Turn(ReadOnlySpan<int> v) =>
            v[0] == v[1] || v[1] == v[2] || v[2] == v[0] ? 0 : (v[0] < v[1] ? 1 : 0) + (v[1] < v[2] ? 1 : 0) + (v[2] < v[0] ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int[] welded)
    {
        for (int corner = 0; corner < Vertices.Length; corner++)
            Vertices[corner] = welded[MeshCorners[corner]];
        for (int triangle = 0; triangle < Count; triangle++)
            Facets[triangle] =
                new Facet(Points[Vertices[3 * triangle]], Points[Vertices[3 * triangle + 1]], Points[Vertices[3 * triangle + 2]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindNeighbours()
    {
        int[] neighbours = new int[Vertices.Length];
        Array.Fill(neighbours, -1);
        var equal = EqualKeys.Group(Vertices.Length, Points.Length, new EdgeKey(Vertices), Cancellation);
        for (ReadOnlySpan<int> edges; !(edges = equal.Next()).IsEmpty;)
        {
            Cancellation.ThrowIfCancellationRequested();
            if (edges is [int one, int other] && IsTwoSided[one / 3] == IsTwoSided[other / 3])
                (neighbours[one], neighbours[other]) = (other / 3, one / 3);
        }

        return neighbours;
    }

    private readonly struct TriangleKey(int[] vertices) : IVertexKey
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (int Lowest, long Others) Of(int item)
        {
            (int a, int b, int c) = (vertices[3 * item], vertices[3 * item + 1], vertices[3 * item + 2]);
            int lowest = Math.Min(a, Math.Min(b, c)), highest = Math.Max(a, Math.Max(b, c));
            return (lowest, ((long)(a ^ b ^ c ^ lowest ^ highest) << 32) + highest);
        }
    }

    private readonly struct EdgeKey(int[] vertices) : IVertexKey
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (int Lowest, long Others) Of(int item) =>
            (Math.Min(vertices[item], vertices[Next(item)]), Math.Max(vertices[item], vertices[Next(item)]));
    }
}
