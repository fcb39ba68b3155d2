using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Texturing;
using CaLang.Geometry.Voxelising;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>Answers questions about the space round some triangles, from any thread. They need not be closed or tidy.</summary>
internal sealed class Solid
{
    // Opposite pairs, slanted so that they graze no wall that lies along an axis.
    private static readonly Vector3[] Rays =
    [
        .. new Vector3[] { new(0.9f, 0.317f, 0.213f), new(-0.271f, 0.9f, 0.359f), new(-0.167f, -0.383f, 0.9f) }
            .SelectMany(ray => new[] { Vector3.Normalize(ray), -Vector3.Normalize(ray) }),
    ];

    private readonly FacetTree tree;
    private readonly int[] triangles;

    /// <summary>Facets of no area are left out. The others must run anticlockwise from outside.</summary>
    public Solid(IEnumerable<Facet> facets, CancellationToken cancellation)
    {
        (int Index, Facet Facet)[] real = [.. facets.Index().Where(each => each.Item.Area is > 0 and < float.PositiveInfinity)];
        triangles = Array.ConvertAll(real, each => each.Index);
        tree = FacetTreeBuilder.Build(Array.ConvertAll(real, each => each.Facet), cancellation, cutLongFacets: false);
    }

    public bool IsEmpty => triangles.Length == 0;

    public static Facet FacetOf(Vector3[] positions, int[] triangles, int triangle) =>
        new(positions[triangles[3 * triangle]], positions[triangles[3 * triangle + 1]], positions[triangles[3 * triangle + 2]]);

    /// <summary>Whether most rays from a point leave the surface more or less often than they enter it.</summary>
    public bool Contains(Vector3 point)
    {
        int outside = 0;
        var winding = new StrongBox<int>();
        for (int ray = 0; ray < Rays.Length && outside < 3 && ray - outside < 4; ray++)
        {
            winding.Value = 0;
            tree.AnyHit(point, Rays[ray], float.MaxValue, new Crossings(Rays[ray], winding));
            outside += winding.Value == 0 ? 1 : 0;
        }

        return outside < 3;
    }

    /// <summary>The triangles that may touch a facet, in order.</summary>
    public List<int> Near(Facet facet)
    {
        var found = new List<int>();
        tree.Collect(facet.Bounds, found);
        return found.ConvertAll(index => triangles[index]);
    }

    /// <summary>The nearest point of the triangles that <paramref name="accepts"/>, with its distance in cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TexelPoint Nearest(Vector3 point, Func<int, bool>? accepts = null)
    {
        var best = new TexelPoint(0, float.PositiveInfinity, 0, 0);
        var spot = new Bounds(point, point);
        Span<int> stack = stackalloc int[FacetTree.StackSize];
        stack[0] = 0;
        for (int waiting = 1; waiting > 0;)
        {
            FacetNode node = tree.Nodes[stack[--waiting]];
            if (node.Bounds.SquaredGap(spot) >= best.Distance * best.Distance)
                continue;
            if (node.Count == 0)
            {
                int nearer = tree.Nodes[node.First].Bounds.SquaredGap(spot) <= tree.Nodes[node.First + 1].Bounds.SquaredGap(spot) ? 0 : 1;
                (stack[waiting++], stack[waiting++]) = (node.First + 1 - nearer, node.First + nearer);
            }

            for (int entry = node.First; entry < node.First + node.Count; entry++)
            {
                int index = tree.Entries[entry];
                Vector2 at = NearestOn(tree.Facets[index], point);
                float distance = Vector3.Distance(tree.Facets[index].At(at), point);
                if (distance < best.Distance && accepts?.Invoke(triangles[index]) != false)
                    best = new TexelPoint(triangles[index], distance, at.X, at.Y);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2 NearestOn(Facet facet, Vector3 point)
    {
        Vector3 normal = facet.AreaNormal, from = point - facet.A;
        Vector2 at = new Vector2(
            Vector3.Dot(Vector3.Cross(from, facet.C - facet.A), normal),
            Vector3.Dot(Vector3.Cross(facet.B - facet.A, from), normal)) / normal.LengthSquared();
        return at.X >= 0 && at.Y >= 0 && at.X + at.Y <= 1
            ? at
            : Nearer(
                Nearer(OnSide(Vector2.Zero, Vector2.UnitX), OnSide(Vector2.Zero, Vector2.UnitY)), OnSide(Vector2.UnitX, Vector2.UnitY));

        Vector2 Nearer(Vector2 a, Vector2 b) =>
            Vector3.DistanceSquared(facet.At(a), point) <= Vector3.DistanceSquared(facet.At(b), point) ? a : b;

        Vector2 OnSide(Vector2 start, Vector2 end)
        {
            Vector3 along = facet.At(end) - facet.At(start);
            return Vector2.Lerp(
                start, end, Math.Clamp(Vector3.Dot(point - facet.At(start), along) / (along.LengthSquared() + 1e-30f), 0, 1));
        }
    }

    private readonly struct Crossings(Vector3 ray, StrongBox<int> winding) : IFacetFilter
    {
        public bool Accepts(int index, in Facet facet)
        {
            winding.Value += Vector3.Dot(facet.AreaNormal, ray) > 0 ? 1 : -1;
            return false;
        }
    }
}
