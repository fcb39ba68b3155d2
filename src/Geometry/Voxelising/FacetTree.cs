using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// A leaf holds <paramref name="Count"/> entries from <paramref name="First"/>; a branch has none, and its two children
/// start there.
/// </summary>
internal readonly record struct FacetNode(Bounds Bounds, int First, int Count);

/// <summary>Decides which facets a search of a <see cref="FacetTree"/> wants.</summary>
internal interface IFacetFilter
{
    bool Accepts(int index, in Facet facet);
}

/// <summary>A hierarchy of boxes over facets. The root is node 0, and children come after their parent.</summary>
internal sealed class FacetTree(Facet[] facets, FacetNode[] nodes, int[] entries)
{
    /// <summary>More than the nodes that any search has waiting.</summary>
    public const int StackSize = 96;

    public Facet[] Facets { get; } = facets;

    public FacetNode[] Nodes { get; } = nodes;

    /// <summary>Indices into <see cref="Facets"/>. A long facet may be entered in several leaves.</summary>
    public int[] Entries { get; } = entries;

    /// <summary>Whether any facet that the filter accepts may lie within <paramref name="reach"/> of a box. It errs towards yes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AnyNear<TFilter>(Bounds box, float reach, TFilter filter) where TFilter : struct, IFacetFilter
    {
        Span<int> stack = stackalloc int[StackSize];
        stack[0] = 0;
        for (int waiting = 1; waiting > 0;)
        {
            ref readonly FacetNode node = ref Nodes[stack[--waiting]];
            if (node.Bounds.SquaredGap(box) > reach * reach)
                continue;
            if (node.Count == 0)
                (stack[waiting++], stack[waiting++]) = (node.First, node.First + 1);
            for (int entry = node.First; entry < node.First + node.Count; entry++)
            {
                ref readonly Facet facet = ref Facets[Entries[entry]];
                if (facet.PlaneIsNear(box, reach) && filter.Accepts(Entries[entry], facet))
                    return true;
            }
        }

        return false;
    }

    /// <summary>Lists, once each, the facets that may touch a box.</summary>
    public void Collect(Bounds box, List<int> found)
    {
        found.Clear();
        AnyNear(box, 0.01f, new Collector(found));
        found.Sort();
        int distinct = 0;
        for (int index = 0; index < found.Count; index++)
        {
            if (index == 0 || found[index] != found[distinct - 1])
                found[distinct++] = found[index];
        }

        found.RemoveRange(distinct, found.Count - distinct);
    }

    /// <summary>
    /// How far along a ray it meets some facet that the filter accepts, or infinity (Möller and Trumbore, "Fast,
    /// Minimum Storage Ray/Triangle Intersection", 1997).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float AnyHit<TFilter>(Vector3 origin, Vector3 direction, float length, TFilter filter) where TFilter : struct, IFacetFilter
    {
        const float Slack = 1e-4f;
        Vector3 inverse = Vector3.One / Vector3.CopySign(Vector3.Max(Vector3.Abs(direction), new Vector3(1e-12f)), direction);
        Vector3 belowOrigin = origin - new Vector3(0.001f), aboveOrigin = origin + new Vector3(0.001f);
        Span<int> stack = stackalloc int[StackSize];
        stack[0] = 0;
        for (int waiting = 1; waiting > 0;)
        {
            ref readonly FacetNode node = ref Nodes[stack[--waiting]];
            Vector3 toMin = (node.Bounds.Min - aboveOrigin) * inverse, toMax = (node.Bounds.Max - belowOrigin) * inverse;
            float enter = Vectors.Largest(Vector3.MinNative(toMin, toMax)), leave = -Vectors.Largest(-Vector3.MaxNative(toMin, toMax));
            if (enter > leave || leave < 0 || enter > length)
                continue;
            if (node.Count == 0)
                (stack[waiting++], stack[waiting++]) = (node.First, node.First + 1);
            for (int entry = node.First; entry < node.First + node.Count; entry++)
            {
                ref readonly Facet facet = ref Facets[Entries[entry]];
                Vector3 toB = facet.B - facet.A, toC = facet.C - facet.A, toOrigin = origin - facet.A;
                Vector3 p = Vectors.Cross(direction, toC), q = Vectors.Cross(toOrigin, toB);
                float scale = 1 / Vector3.Dot(toB, p);
                float u = Vector3.Dot(toOrigin, p) * scale, v = Vector3.Dot(direction, q) * scale, along = Vector3.Dot(toC, q) * scale;
                if (u >= -Slack && v >= -Slack && u + v <= 1 + Slack && along >= 0 && along <= length
                    && filter.Accepts(Entries[entry], facet))
                    return along;
            }
        }

        return float.PositiveInfinity;
    }

    private readonly struct Collector(List<int> found) : IFacetFilter
    {
        public bool Accepts(int index, in Facet facet)
        {
            found.Add(index);
            return false;
        }
    }
}

internal readonly struct EveryFacet : IFacetFilter
{
    public bool Accepts(int index, in Facet facet) => true;
}
