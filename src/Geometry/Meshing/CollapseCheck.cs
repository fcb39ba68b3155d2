using System.Numerics;
using System.Runtime.CompilerServices;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Meshing;

/// <summary>Tries collapses against the <see cref="Landmarks"/>, for one thread.</summary>
internal sealed class CollapseCheck(EditableMesh mesh, Landmarks landmarks, int largestRing)
{
    // The triangles that the collapse leaves, in order round the new vertex, and then the two that it removes.
    private readonly int[] triangles = new int[2 * largestRing];
    private readonly Prism[] fan = new Prism[2 * largestRing];
    private readonly List<(int Point, int Triangle)> moves = [];
    private int count;

    /// <summary>Whether every landmark would stay near, with both ends of an edge at <paramref name="place"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Allows(int edge, Vector3 place)
    {
        count = 0;
        AddFan(edge, place);
        AddFan(mesh.Twin(edge), place);
        (triangles[count], triangles[count + 1]) = (edge / 3, mesh.Twin(edge) / 3);
        moves.Clear();
        Landmark[] points = landmarks.Points;

        // Points of the two that go are the likeliest to be left behind.
        for (int old = count + 1; old >= 0; old--)
        {
            int home = old < count ? old : 0;
            for (int point = landmarks.Firsts[triangles[old]]; point != None; point = points[point].Next)
            {
                if ((home = HomeOf(points[point], home)) == None)
                    return false;
                moves.Add((point, triangles[home]));
            }
        }

        return true;
    }

    /// <summary>Hands the landmarks on, for the collapse that was allowed last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit()
    {
        foreach (int triangle in triangles.AsSpan(0, count))
            landmarks.Firsts[triangle] = None;
        foreach ((int point, int triangle) in moves)
            landmarks.Attach(point, triangle);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFan(int edge, Vector3 place)
    {
        for (int spoke = mesh.Turn(edge); mesh.Turn(spoke) != edge; spoke = mesh.Turn(spoke))
        {
            triangles[count] = spoke / 3;
            fan[count++] = new Prism(place, mesh.PositionAt(Next(spoke)), mesh.PositionAt(Previous(spoke)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HomeOf(in Landmark point, int likely)
    {
        for (int tried = 0, at = likely; tried < count; tried++, at = at + 1 == count ? 0 : at + 1)
        {
            if (fan[at].SquaredHeightOf(point.Position) <= point.LeewaySquared)
                return at;
        }

        int nearest = None;
        float least = point.LeewaySquared;
        for (int at = 0; at < count; at++)
        {
            float squared = fan[at].SquaredTo(point.Position);
            if (squared <= least)
                (nearest, least) = (at, squared);
        }

        return nearest;
    }
}
