using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Builds a <see cref="FacetTree"/> by sorting along a Morton curve (Lauterbach et al., "Fast BVH Construction on
/// GPUs", 2009). Long facets are first cut into several tight boxes (Ernst and Greiner, "Early Split Clipping for
/// Bounding Volume Hierarchies", 2007), or a fan of slivers would be near to everything.
/// </summary>
internal sealed class FacetTreeBuilder
{
    private const float LongestBox = 32;
    private const float MostExtraBoxes = 2e6f;
    private const int LeafEntries = 4;
    private const float LeafSide = 4;

    private readonly List<(Bounds Bounds, int Facet)> boxes;
    private readonly CancellationToken cancellation;
    private ulong[] keys = [];
    private FacetNode[] nodes = [];
    private int nodeCount = 1;

    private FacetTreeBuilder(int capacity, CancellationToken cancellation) => (boxes, this.cancellation) = (new(capacity), cancellation);

    /// <summary>With <paramref name="cutLongFacets"/> false, each facet is entered exactly once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FacetTree Build(Facet[] facets, CancellationToken cancellation, bool cutLongFacets = true)
    {
        var builder = new FacetTreeBuilder(facets.Length, cancellation);
        float longest = cutLongFacets ? LongestAffordableBox(facets) : float.PositiveInfinity;
        for (int index = 0; index < facets.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            Facet facet = facets[index];
            if (Vectors.Largest(facet.Bounds.Size) <= longest)
                builder.boxes.Add((facet.Bounds, index));
            else
                builder.AddPolygon([facet.A, facet.B, facet.C], index, longest);
        }

        return builder.Finish(facets);
    }

    private static float LongestAffordableBox(Facet[] facets)
    {
        double area = 0, length = 0;
        foreach (Facet facet in facets)
        {
            float side = Vectors.Largest(facet.Bounds.Size);
            if (side > LongestBox)
                (area, length) = (area + facet.Area, length + side);
        }

        return (float)Math.Max(LongestBox, Math.Max(Math.Sqrt(4 * area / MostExtraBoxes), 2 * length / MostExtraBoxes));
    }

    private void AddPolygon(ReadOnlySpan<Vector3> polygon, int facet, float longest)
    {
        Bounds bounds = Bounds.Empty;
        foreach (Vector3 point in polygon)
            bounds = bounds.With(point);
        float side = Vectors.Largest(bounds.Size);
        if (side <= longest)
        {
            boxes.Add((bounds, facet));
            return;
        }

        int axis = side == bounds.Size.X ? 0 : side == bounds.Size.Y ? 1 : 2;
        Span<Vector3> half = stackalloc Vector3[2 * polygon.Length];
        for (int sign = -1; sign <= 1; sign += 2)
        {
            int count = 0;
            for (int corner = 0; corner < polygon.Length; corner++)
            {
                Vector3 from = polygon[corner], to = polygon[(corner + 1) % polygon.Length];
                float fromSide = sign * (from[axis] - bounds.Centre[axis]), toSide = sign * (to[axis] - bounds.Centre[axis]);
                if (fromSide >= 0)
                    half[count++] = from;
                if (fromSide * toSide < 0)
                    half[count++] = from + (to - from) * (fromSide / (fromSide - toSide));
            }

            AddPolygon(half[..count], facet, longest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FacetTree Finish(Facet[] facets)
    {
        Bounds all = Bounds.Empty;
        foreach ((Bounds bounds, _) in boxes)
            all = all.With(bounds);
        float scale = 1023 / MathF.Max(Vectors.Largest(all.Size), 1e-6f);
        keys = new ulong[boxes.Count];
        for (int box = 0; box < keys.Length; box++)
        {
            Int3 at = Vectors.CellOf((boxes[box].Bounds.Centre - all.Min) * scale);
            keys[box] = ((ulong)(Spread(at.X) | (Spread(at.Y) << 1) | (Spread(at.Z) << 2)) << 32) | (uint)box;
        }

        Cancellable.Sort(MemoryMarshal.Cast<ulong, long>(keys.AsSpan()), cancellation);

        // The untouched end of the array is never given memory.
        nodes = GC.AllocateUninitializedArray<FacetNode>(Math.Max(1, 2 * keys.Length));
        nodes[0] = keys.Length == 0 ? new FacetNode(Bounds.Empty, 0, -1) : NodeOver(0, keys.Length);
        int[] entries = new int[keys.Length];
        for (int entry = 0; entry < entries.Length; entry++)
            entries[entry] = boxes[(int)keys[entry]].Facet;
        return new FacetTree(facets, nodes, entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FacetNode NodeOver(int start, int end)
    {
        if (end - start <= LeafEntries)
        {
            Bounds bounds = Bounds.Empty;
            for (int entry = start; entry < end; entry++)
                bounds = bounds.With(boxes[(int)keys[entry]].Bounds);
            if (end - start == 1 || Vectors.Largest(bounds.Size) <= LeafSide)
                return new FacetNode(bounds, start, end - start);
        }

        // Split where the highest differing bit turns on. Keys are distinct, so there is one.
        int bit = BitOperations.Log2(keys[start] ^ keys[end - 1]);
        int middle = keys.AsSpan(start, end - start).BinarySearch(keys[end - 1] >> bit << bit);
        middle = start + (middle < 0 ? ~middle : middle);
        cancellation.ThrowIfCancellationRequested();
        int first = nodeCount;
        nodeCount += 2;
        nodes[first] = NodeOver(start, middle);
        nodes[first + 1] = NodeOver(middle, end);
        return new FacetNode(nodes[first].Bounds.With(nodes[first + 1].Bounds), first, 0);
    }

    /// <summary>Puts two zeros between each of ten bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Spread(int value)
    {
        uint bits = (uint)value;
        bits = (bits | (bits << 16)) & 0x030000FF;
        bits = (bits | (bits << 8)) & 0x0300F00F;
        bits = (bits | (bits << 4)) & 0x030C30C3;
        return (bits | (bits << 2)) & 0x09249249;
    }
}
