using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Meshing;

/// <summary>A point of the full surface, and the square of how far the simplified one may be from it.</summary>
internal record struct Landmark(Vector3 Position, float LeewaySquared, int Next);

/// <summary>
/// Points of the full surface, each listed with a triangle that passes near it, so that a collapse can be judged by true distances
/// (Klein, Liebich and Straßer, "Mesh Reduction with Error Control", 1996). A quadric's mean would hide a stud on a wide wall.
/// </summary>
internal sealed class Landmarks
{
    // Where the budget has already merged more vertices than this into one, a share of them will do.
    private const int MostForAVertex = 12;

    // Small enough that a crumb or a rod keeps about half its volume.
    private const float ShareOfThickness = 0.22f;

    private readonly EditableMesh mesh;

    /// <summary>Takes vertices of <paramref name="full"/>, which <paramref name="mesh"/> was made from.</summary>
    public Landmarks(Mesh full, EditableMesh mesh, float error, WorkContext context)
    {
        (this.mesh, Error) = (mesh, error);
        int[] heirs = mesh.Heirs(), chosen = Choose(heirs), homes = new int[chosen.Length];
        float[] thicknesses = Thickness.At(full, chosen, most: error / ShareOfThickness, context);
        Points = new Landmark[chosen.Length];
        context.ForRuns(chosen.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            for (int point = first; point < end; point++)
            {
                Vector3 position = full.Positions[chosen[point]];
                (homes[point], float squared) = NearestFrom(heirs[chosen[point]], position);
                float leeway = thicknesses[point] * ShareOfThickness;
                Points[point] = new Landmark(position, MathF.Max(leeway * leeway, squared), None);
            }
        });

        Firsts = new int[mesh.TriangleSlots];
        Array.Fill(Firsts, None);
        for (int point = 0; point < Points.Length; point++)
            Attach(point, homes[point]);
    }

    /// <summary>The leeway in cells, where the model is thick.</summary>
    public float Error { get; }

    public Landmark[] Points { get; }

    /// <summary>The start of each triangle's list.</summary>
    public int[] Firsts { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Attach(int point, int triangle) => (Points[point].Next, Firsts[triangle]) = (Firsts[triangle], point);

    /// <summary>Closes the gaps as <see cref="EditableMesh.Compact"/> is about to.</summary>
    public void Compact()
    {
        for (int triangle = 0, kept = 0; triangle < mesh.TriangleSlots; triangle++)
        {
            if (mesh.Start(triangle * 3) != None)
                Firsts[kept++] = Firsts[triangle];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Choose(int[] heirs)
    {
        int[] merged = new int[mesh.VertexSlots], credit = new int[mesh.VertexSlots];
        foreach (int heir in heirs)
        {
            if (heir != None)
                merged[heir]++;
        }

        var chosen = new List<int>();
        for (int vertex = 0; vertex < heirs.Length; vertex++)
        {
            int heir = heirs[vertex];
            if (heir == None || (credit[heir] += MostForAVertex) < merged[heir])
                continue;
            credit[heir] -= merged[heir];
            chosen.Add(vertex);
        }

        return [.. chosen];
    }

    /// <summary>The nearest of the triangles round a vertex, or of those that a walk from it finds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Triangle, float Squared) NearestFrom(int vertex, Vector3 point)
    {
        int nearest = mesh.Vertices[vertex].Leaving, first = nearest, edge = first;
        if (mesh.Vertices[vertex].Position == point)
            return (nearest / 3, 0);
        float least = float.PositiveInfinity;
        do
            Try(edge);
        while ((edge = mesh.Turn(edge)) != first && least > Error * Error / 64);
        for (int from = None; from != nearest && least > Error * Error / 4;)
        {
            from = nearest;
            Try(mesh.Twin(Next(from)));
            Try(mesh.Twin(Previous(from)));
        }

        return (nearest / 3, least);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Try(int side)
        {
            float squared = new Prism(mesh.PositionAt(side), mesh.PositionAt(Next(side)), mesh.PositionAt(Previous(side))).SquaredTo(point);
            if (squared < least)
                (nearest, least) = (side, squared);
        }
    }
}
