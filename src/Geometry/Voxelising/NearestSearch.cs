using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace CaLang.Geometry.Voxelising;

/// <summary>Finds the exact nearest surface point for every cell of a <see cref="Block"/> at once. One for each thread.</summary>
internal sealed class NearestSearch(FacetTree tree)
{
    private const int MostStarts = 32;

    /// <summary>Before a search, the square of how far each cell looks; after it, of how far it found the surface.</summary>
    public Block<float> Squared;

    /// <summary>The nearest facet of each cell, or −1.</summary>
    public Block<int> Facets;

    /// <summary>Where on that facet, as for <see cref="Facet.At"/>.</summary>
    public Block<float> U, V;

    private readonly Vector3Wide[] offsets = Block.Offsets;
    private readonly int[] stack = new int[FacetTree.StackSize + MostStarts], starts = new int[MostStarts];
    private readonly float[] startGaps = new float[MostStarts];
    private int startCount = 1;

    /// <summary>
    /// Confines the next searches to a box, so that they need not each come down the tree. False if nothing is in reach of
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Confine(Bounds box, float reach)
    {
        (startCount, stack[0]) = (0, 0);
        for (int waiting = 1; waiting > 0;)
        {
            int index = stack[--waiting];
            ref readonly FacetNode node = ref tree.Nodes[index];
            if (node.Bounds.SquaredGap(box) > reach * reach
                || (node.Count == 1 && !tree.Facets[tree.Entries[node.First]].PlaneIsNear(box, reach)))
                continue;
            if (node.Count == 0 && startCount + waiting + 2 <= MostStarts && Vectors.Largest(node.Bounds.Size) > Vectors.Largest(box.Size))
                (stack[waiting++], stack[waiting++]) = (node.First, node.First + 1);
            else
                starts[startCount++] = index;
        }

        return startCount > 0;
    }

    /// <summary>The nearest facet to one point, however far it is.</summary>
    public (int Facet, Vector2 At) NearestTo(Vector3 point)
    {
        Squared = default;
        Squared[0] = float.MaxValue;
        Run(point, float.MaxValue);
        return (Facets[0], new Vector2(U[0], V[0]));
    }

    /// <summary>Searches from the block whose first centre is <paramref name="origin"/>. Returns whether any cell found a facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(Vector3 origin, float largestSquared)
    {
        for (int group = 0; group < Block.Groups; group++)
            Facets.Group(group) = Vector256<int>.AllBitsSet;
        var block = new Bounds(origin, origin + new Vector3(Block.Side - 1));
        var centre = new Bounds(block.Centre, block.Centre);
        FacetNode[] nodes = tree.Nodes;

        // The nearest go first, so that they rule out the rest.
        int waiting = 0;
        foreach (int start in starts.AsSpan(0, startCount))
        {
            if (nodes[start].Bounds.SquaredGap(block) > largestSquared)
                continue;
            float gap = (nodes[start].Bounds.Centre - centre.Min).LengthSquared();
            int at = waiting++;
            for (; at > 0 && startGaps[at - 1] < gap; at--)
                (stack[at], startGaps[at]) = (stack[at - 1], startGaps[at - 1]);
            (stack[at], startGaps[at]) = (start, gap);
        }

        bool found = false;
        Vector3Wide corner = new(origin), cells = new(corner.X + offsets[0].X, corner.Y + offsets[0].Y, corner.Z + offsets[0].Z);
        while (waiting > 0)
        {
            ref readonly FacetNode node = ref nodes[stack[--waiting]];
            int active = GroupsReaching(node.Bounds, cells);
            if (active == 0)
                continue;
            if (node.Count == 0)
            {
                int nearer = nodes[node.First + 1].Bounds.SquaredGap(centre) < nodes[node.First].Bounds.SquaredGap(centre) ? 1 : 0;
                (stack[waiting++], stack[waiting++]) = (node.First + 1 - nearer, node.First + nearer);
            }

            for (int entry = node.First; entry < node.First + node.Count; entry++)
                found |= Try(tree.Entries[entry], origin, active);
        }

        return found;
    }

    /// <summary>A bit for each group in which some cell is nearer the box than to its best so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GroupsReaching(in Bounds box, in Vector3Wide firstGroup)
    {
        (Floats x0, Floats x1) = Gaps(box.Min.X, box.Max.X, firstGroup.X);
        (Floats y0, Floats y1) = Gaps(box.Min.Y, box.Max.Y, firstGroup.Y);
        (Floats z0, Floats z1) = Gaps(box.Min.Z, box.Max.Z, firstGroup.Z);
        return Reaches(0, x0 + y0 + z0) | Reaches(1, x1 + y0 + z0) | Reaches(2, x0 + y1 + z0) | Reaches(3, x1 + y1 + z0)
            | Reaches(4, x0 + y0 + z1) | Reaches(5, x1 + y0 + z1) | Reaches(6, x0 + y1 + z1) | Reaches(7, x1 + y1 + z1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reaches(int group, Floats squared) =>
        (int)(((squared - Squared.Group(group)).ExtractMostSignificantBits() + 255) >> 8) << group;

    /// <summary>The squared gaps along one axis, for the near groups and for those two cells on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Floats Near, Floats Far) Gaps(float min, float max, Floats near)
    {
        Floats low = Vector256.Create(min), high = Vector256.Create(max), far = near + Vector256.Create(2f);
        near -= Vector256.MinNative(Vector256.MaxNative(near, low), high);
        far -= Vector256.MinNative(Vector256.MaxNative(far, low), high);
        return (near * near, far * far);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Try(int facetIndex, Vector3 origin, int active)
    {
        ref readonly Facet facet = ref tree.Facets[facetIndex];
        Vector3 areaNormal = facet.AreaNormal;
        float inverseArea = areaNormal.LengthSquared() > 1e-24f ? 1 / areaNormal.Length() : 0;
        Vector3 normal = areaNormal * inverseArea, toB = facet.B - facet.A, toC = facet.C - facet.A;
        Vector3Wide corner = new(facet.A - origin), unitNormal = new(normal);
        Vector3Wide towardsB = new(Vectors.Cross(toC, normal) * inverseArea), towardsC = new(Vectors.Cross(normal, toB) * inverseArea);
        Edge ab = new(toB), ac = new(toC), bc = new(facet.C - facet.B);
        Floats interiorLimit = Vector256.Create(inverseArea > 0 ? 1f : -1f), found = Floats.Zero;
        for (; active != 0; active &= active - 1)
        {
            int group = BitOperations.TrailingZeroCount(active);
            Vector3Wide point = offsets[group] - corner;
            Floats height = Vector3Wide.Dot(point, unitNormal), best = Squared.Group(group);
            if (!Vector256.LessThanAny(height * height, best))
                continue;

            Floats squared = ab.Nearest(point, out Floats u), other = ac.Nearest(point, out Floats v),
                nearer = Vector256.LessThan(other, squared);
            (squared, u, v) = (Vector256.MinNative(other, squared), Vector256.AndNot(u, nearer), v & nearer);
            other = bc.Nearest(point - ab.Span, out Floats along);
            nearer = Vector256.LessThan(other, squared);
            (squared, u, v) = (Vector256.MinNative(other, squared), Pick(nearer, Floats.One - along, u), Pick(nearer, along, v));

            Floats faceU = Vector3Wide.Dot(point, towardsB), faceV = Vector3Wide.Dot(point, towardsC);
            Floats over = Vector256.GreaterThanOrEqual(Vector256.MinNative(faceU, faceV), Floats.Zero)
                & Vector256.LessThanOrEqual(faceU + faceV, interiorLimit);
            squared = Pick(over, height * height, squared);

            nearer = Vector256.LessThan(squared, best);
            found |= nearer;
            Squared.Group(group) = Vector256.MinNative(squared, best);
            U.Group(group) = Pick(nearer, Pick(over, faceU, u), U.Group(group));
            V.Group(group) = Pick(nearer, Pick(over, faceV, v), V.Group(group));
            Facets.Group(group) = Vector256.ConditionalSelect(nearer.AsInt32(), Vector256.Create(facetIndex), Facets.Group(group));
        }

        return found.ExtractMostSignificantBits() != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Pick(Floats condition, Floats yes, Floats no) => Vector256.ConditionalSelect(condition, yes, no);

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Edge(Vector3 span)
    {
        public readonly Vector3Wide Span = new(span);
        private readonly Floats inverseSquared = Vector256.Create(1 / float.MaxNative(span.LengthSquared(), 1e-24f));

        /// <summary>The squared distance from a point, given from the edge's start, and how far along the edge that is.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Nearest(in Vector3Wide point, out Floats along)
        {
            along = Vector256.MinNative(Vector256.MaxNative(Vector3Wide.Dot(point, Span) * inverseSquared, Floats.Zero), Floats.One);
            Floats x = point.X - Span.X * along, y = point.Y - Span.Y * along, z = point.Z - Span.Z * along;
            return x * x + y * y + z * z;
        }
    }
}
