using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Turns a surface's triangles to face outwards, and marks those that enclose nothing. Connected triangles are made to
/// agree, and each such patch then faces the side from which more rays escape (Takayama, Jacobson, Kavan and
/// Sorkine-Hornung, "A Simple Method for Correcting Facet Orientations in Polygon Meshes Based on Ray Casting", 2014).
/// </summary>
internal static class Orientation
{
    private const int RayBudget = 400_000;

    /// <summary>The share of a patch's area that faces one way, past which it counts as flat.</summary>
    private const float Flat = 0.9f;

    /// <summary>Returns the number of patches.</summary>
    public static int Repair(Surface surface, WorkContext context)
    {
        List<Patch> patches = FindPatches(surface);
        double totalArea = 0;
        foreach (Patch patch in patches)
            totalArea += patch.Area;
        int fewestRays = Math.Clamp(RayBudget / Math.Max(1, patches.Count), 2, 32);
        context.For(patches.Count, index =>
            CastRays(surface, patches[index], Math.Clamp((int)(4096 * patches[index].Area / totalArea), fewestRays, 256)));

        // Rays say nothing of a hidden patch, such as a cavity's wall. It turns over only if most of the model does.
        double backwards = 0;
        foreach (Patch patch in patches)
            backwards += patch.IsBackwards ? patch.Area : patch.Front > 2 * patch.Back ? -patch.Area : 0;
        foreach (Patch patch in patches)
        {
            int fewer = Math.Min(patch.Front, patch.Back), more = Math.Max(patch.Front, patch.Back);
            bool flip = more == 0 ? backwards > 0 : patch.IsBackwards;
            bool sheet = surface.IsTwoSided[patch.Triangles[0]] ? more <= 3 * fewer : patch.IsFlat && more < 2 * fewer;
            if (!flip && !sheet)
                continue;
            foreach (int triangle in patch.Triangles)
            {
                surface.IsSheet[triangle] = sheet;
                if (flip)
                    surface.Flip(triangle);
            }
        }

        return patches.Count;
    }

    /// <summary>Floods across edges, flipping triangles so that each patch faces the way that most of its area did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Patch> FindPatches(Surface surface)
    {
        var patches = new List<Patch>();
        bool[] reached = new bool[surface.Count];
        int[] queue = new int[surface.Count];
        for (int seed = 0, end = 0; seed < surface.Count; seed++)
        {
            if (reached[seed])
                continue;
            int start = end;
            (reached[seed], queue[end++]) = (true, seed);
            double area = 0, flippedArea = 0;
            Vector3 facing = Vector3.Zero;
            for (int next = start; next < end; next++)
            {
                surface.Cancellation.ThrowIfCancellationRequested();
                Vector3 normal = surface.Facets[queue[next]].AreaNormal / 2;
                (area, facing) = (area + normal.Length(), facing + normal);
                for (int edge = 3 * queue[next]; edge < 3 * queue[next] + 3; edge++)
                {
                    int neighbour = surface.Neighbours[edge];
                    if (neighbour < 0 || reached[neighbour])
                        continue;
                    (reached[neighbour], queue[end++]) = (true, neighbour);
                    if (surface.AgreesAcross(edge))
                        continue;
                    surface.Flip(neighbour);
                    flippedArea += surface.Facets[neighbour].Area;
                }
            }

            for (int member = start; member < end && flippedArea > area / 2; member++)
                surface.Flip(queue[member]);
            patches.Add(new Patch(new ArraySegment<int>(queue, start, end - start), area, facing.Length() > Flat * area));
        }

        return patches;
    }

    /// <summary>Casts pairs of opposite rays from points spread evenly over a patch's area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CastRays(Surface surface, Patch patch, int rays)
    {
        // A seeded Random gives the same numbers everywhere, but is slow to make once a patch.
        uint state = (uint)patch.Triangles[0] * 2654435761 + 1;
        double passed = 0;
        int cast = 0;
        foreach (int triangle in patch.Triangles.AsSpan())
        {
            Facet facet = surface.Facets[triangle];
            for (passed += facet.Area; cast < rays && (cast + 0.5) * patch.Area < passed * rays; cast++)
            {
                var at = new Vector2(Draw(), Draw());
                Vector3 origin = facet.At(at.X + at.Y > 1 ? Vector2.One - at : at), normal = Vectors.Unit(facet.AreaNormal);
                Vector3 scatter = Vectors.Unit(new Vector3(Draw(), Draw(), Draw()) - new Vector3(0.5f));
                Vector3 direction = Vectors.Unit(normal + 0.95f * scatter), lift = 0.01f * normal;
                patch.Front += Escapes(origin + lift, direction) ? 1 : 0;
                patch.Back += Escapes(origin - lift, -direction) ? 1 : 0;
            }
        }

        float Draw() => ((state = state * 747796405 + 2891336453) >> 8) * (1f / (1 << 24));

        bool Escapes(Vector3 origin, Vector3 direction) =>
            float.IsInfinity(surface.Tree.AnyHit(origin, direction, float.MaxValue, default(EveryFacet)));
    }

    private sealed record Patch(ArraySegment<int> Triangles, double Area, bool IsFlat)
    {
        /// <summary>Rays that escaped from the side that the triangles face.</summary>
        public int Front { get; set; }

        public int Back { get; set; }

        public bool IsBackwards => Back >= 2 && Back > 2 * Front;
    }
}
