using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>Finds triangles that close every hole of a surface. They may cross it and each other: only their rims matter.</summary>
internal static class HoleCaps
{
    public static Facet[] Find(Surface surface)
    {
        var caps = new List<Facet>();
        Dictionary<int, Stack<int>> rims = RimEdges(surface);
        var path = new List<int>();
        var placeInPath = new Dictionary<int, int>();

        // As many rim edges leave a vertex as enter it, so a walk can only end where it began.
        foreach ((int start, Stack<int> leaving) in rims)
        {
            for (int vertex = start; ; vertex = rims[vertex].Pop())
            {
                surface.Cancellation.ThrowIfCancellationRequested();
                if (placeInPath.TryGetValue(vertex, out int place))
                {
                    Span<int> loop = CollectionsMarshal.AsSpan(path)[place..];
                    AddCap(surface, loop, caps);
                    foreach (int passed in loop)
                        placeInPath.Remove(passed);
                    path.RemoveRange(place, loop.Length);
                }

                if (path.Count == 0 && leaving.Count == 0)
                    break;
                placeInPath[vertex] = path.Count;
                path.Add(vertex);
            }
        }

        return [.. caps];
    }

    /// <summary>The edges that no opposite edge cancels, as the vertices reached from each vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dictionary<int, Stack<int>> RimEdges(Surface surface)
    {
        var balances = new Dictionary<(int Low, int High), int>();
        for (int edge = 0; edge < surface.Vertices.Length; edge++)
        {
            surface.Cancellation.ThrowIfCancellationRequested();
            int neighbour = surface.Neighbours[edge];
            if (surface.IsSheet[edge / 3] || (neighbour >= 0 && !surface.IsSheet[neighbour] && surface.AgreesAcross(edge)))
                continue;
            int from = surface.Vertices[edge], to = surface.Vertices[Surface.Next(edge)];
            CollectionsMarshal.GetValueRefOrAddDefault(balances, (Math.Min(from, to), Math.Max(from, to)), out _) += from < to ? 1 : -1;
        }

        var rims = new Dictionary<int, Stack<int>>();
        foreach (((int low, int high), int balance) in balances)
        {
            for (int copy = 0; copy < Math.Abs(balance); copy++)
                (CollectionsMarshal.GetValueRefOrAddDefault(rims, balance > 0 ? low : high, out _) ??= new())
                    .Push(balance > 0 ? high : low);
        }

        return rims;
    }

    // Halving leaves a few large triangles and many small ones along the rim, which count for little from afar.
    private static void AddCap(Surface surface, ReadOnlySpan<int> chain, List<Facet> caps)
    {
        if (chain.Length < 3)
            return;
        int middle = chain.Length / 2;
        caps.Add(new Facet(surface.Points[chain[0]], surface.Points[chain[^1]], surface.Points[chain[middle]]));
        AddCap(surface, chain[..(middle + 1)], caps);
        AddCap(surface, chain[middle..], caps);
    }
}
