using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Floats = System.Numerics.Vector<float>;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Finds the exact nearest surface point for a block of 4³ cells at once, a cell to a vector lane. A lane takes a facet
/// only if it passes every test that could have skipped it, so the result does not depend on the vectors' width.
/// </summary>
internal sealed class NearestSearch(FacetTree tree)
{
    public const int Side = 4;
    public const int Lanes = Side * Side * Side;

    private readonly Group[] groups = MakeGroups();
    private readonly (int Node, int Groups)[] stack = new (int, int)[FacetTree.StackSize];

    /// <summary>Before a search, the square of how far each lane looks; after it, of how far it found the surface.</summary>
    public readonly float[] Squared = new float[Lanes];

    /// <summary>The nearest facet of each lane, or −1.</summary>
    public readonly int[] Facets = new int[Lanes];

    /// <summary>Where on that facet, as for <see cref="Facet.At"/>.</summary>
    public readonly float[] U = new float[Lanes], V = new float[Lanes];

    /// <summary>A lane's cell in the block. Lanes follow a Morton curve, so that a vector's cells lie close together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 OffsetOf(int lane) =>
        new((lane & 1) | ((lane >> 2) & 2), ((lane >> 1) & 1) | ((lane >> 3) & 2), ((lane >> 2) & 1) | ((lane >> 4) & 2));

    /// <summary>The nearest facet to one point, however far it is.</summary>
    public (int Facet, Vector2 At) NearestTo(Vector3 point)
    {
        Array.Clear(Squared);
        Squared[0] = float.MaxValue;
        Run(point, float.MaxValue);
        return (Facets[0], new Vector2(U[0], V[0]));
    }

    /// <summary>Searches from lane 0 at <paramref name="origin"/>. Returns whether any lane found a facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(Vector3 origin, float largestSquared)
    {
        Facets.AsSpan().Fill(-1);
        var block = new Bounds(origin, origin + new Vector3(Side - 1));
        var centre = new Bounds(block.Centre, block.Centre);
        FacetNode[] nodes = tree.Nodes;
        bool found = false;
        stack[0] = (0, (1 << groups.Length) - 1);
        for (int waiting = 1; waiting > 0;)
        {
            (int index, int active) = stack[--waiting];
            ref readonly FacetNode node = ref nodes[index];
            float gap = node.Bounds.SquaredGap(block);
            if (gap > largestSquared)
                continue;
            if (gap > 0 || node.Count != 0 || Vectors.Largest(node.Bounds.Size) < 2 * Side)
                active = GroupsReaching(node.Bounds.Min - origin, node.Bounds.Max - origin, active);
            if (active == 0)
                continue;
            if (node.Count == 0)
            {
                int nearer = nodes[node.First + 1].Bounds.SquaredGap(centre) < nodes[node.First].Bounds.SquaredGap(centre) ? 1 : 0;
                stack[waiting++] = (node.First + 1 - nearer, active);
                stack[waiting++] = (node.First + nearer, active);
            }

            for (int entry = node.First; entry < node.First + node.Count; entry++)
                found |= Try(tree.Entries[entry], origin, active);
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GroupsReaching(Vector3 min, Vector3 max, int active)
    {
        Wide low = new(min), high = new(max);
        int reaching = 0;
        for (; active != 0; active &= active - 1)
        {
            int index = BitOperations.TrailingZeroCount(active);
            ref Group group = ref groups[index];
            Floats x = Gap(low.X, high.X, group.Cells.X), y = Gap(low.Y, high.Y, group.Cells.Y), z = Gap(low.Z, high.Z, group.Cells.Z);
            group.ToBox = x * x + y * y + z * z;
            reaching |= (Vector.LessThanAny(group.ToBox, Lane(Squared, index)) ? 1 : 0) << index;
        }

        return reaching;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Floats Gap(Floats low, Floats high, Floats at) => at - Vector.MinNative(Vector.MaxNative(at, low), high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Try(int facetIndex, Vector3 origin, int active)
    {
        ref readonly Facet facet = ref tree.Facets[facetIndex];
        Vector3 areaNormal = facet.AreaNormal;
        float inverseArea = areaNormal.LengthSquared() > 1e-24f ? 1 / areaNormal.Length() : 0;
        Vector3 normal = areaNormal * inverseArea, toB = facet.B - facet.A, toC = facet.C - facet.A, across = facet.C - facet.B;
        Wide corner = new(facet.A - origin), unitNormal = new(normal);
        Wide towardsB = new(Vectors.Cross(toC, normal) * inverseArea), towardsC = new(Vectors.Cross(normal, toB) * inverseArea);
        Edge ab = new(toB), ac = new(toC), bc = new(across);
        Floats interiorLimit = new(inverseArea > 0 ? 1 : -1);
        bool found = false;
        for (; active != 0; active &= active - 1)
        {
            int index = BitOperations.TrailingZeroCount(active);
            ref Group group = ref groups[index];
            Wide point = group.Cells - corner;
            Floats height = Wide.Dot(point, unitNormal), best = Lane(Squared, index);
            Floats atLeast = Vector.MaxNative(height * height, group.ToBox);
            if (!Vector.LessThanAny(atLeast, best))
                continue;

            Floats squared = ab.Nearest(point, out Floats u), v = Floats.Zero;
            Floats other = ac.Nearest(point, out Floats along);
            Vector<int> nearer = Vector.LessThan(other, squared);
            (squared, u, v) = (Vector.MinNative(other, squared), Pick(nearer, Floats.Zero, u), Pick(nearer, along, v));
            other = bc.Nearest(point - ab.Span, out along);
            nearer = Vector.LessThan(other, squared);
            (squared, u, v) = (Vector.MinNative(other, squared), Pick(nearer, Floats.One - along, u), Pick(nearer, along, v));

            Floats faceU = Wide.Dot(point, towardsB), faceV = Wide.Dot(point, towardsC);
            Vector<int> over = Vector.GreaterThanOrEqual(Vector.MinNative(faceU, faceV), Floats.Zero)
                & Vector.LessThanOrEqual(faceU + faceV, interiorLimit);
            squared = Pick(over, atLeast, Vector.MaxNative(squared, atLeast));

            nearer = Vector.LessThan(squared, best);
            found |= nearer != Vector<int>.Zero;
            Lane(Squared, index) = Vector.MinNative(squared, best);
            Lane(U, index) = Pick(nearer, Pick(over, faceU, u), Lane(U, index));
            Lane(V, index) = Pick(nearer, Pick(over, faceV, v), Lane(V, index));
            Lane(Facets, index) = Vector.ConditionalSelect(nearer, new Vector<int>(facetIndex), Lane(Facets, index));
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Pick(Vector<int> condition, Floats yes, Floats no) => Vector.ConditionalSelect(condition, yes, no);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<T> Lane<T>(T[] lanes, int group) =>
        ref Unsafe.Add(ref Unsafe.As<T, Vector<T>>(ref MemoryMarshal.GetArrayDataReference(lanes)), group);

    private static Group[] MakeGroups()
    {
        float[][] axes = [new float[Lanes], new float[Lanes], new float[Lanes]];
        for (int lane = 0; lane < Lanes; lane++)
            (axes[0][lane], axes[1][lane], axes[2][lane]) = (OffsetOf(lane).X, OffsetOf(lane).Y, OffsetOf(lane).Z);
        var groups = new Group[Lanes / Floats.Count];
        for (int group = 0; group < groups.Length; group++)
            groups[group].Cells = new Wide(Lane(axes[0], group), Lane(axes[1], group), Lane(axes[2], group));
        return groups;
    }

    /// <summary>One vector's worth of lanes.</summary>
    private struct Group
    {
        public Wide Cells;

        /// <summary>The squared distance to the box tested last.</summary>
        public Floats ToBox;
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Wide(Floats x, Floats y, Floats z)
    {
        public readonly Floats X = x, Y = y, Z = z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Wide(Vector3 all) : this(new Floats(all.X), new Floats(all.Y), new Floats(all.Z)) { }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Wide operator -(in Wide a, in Wide b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Floats Dot(in Wide a, in Wide b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Edge(Vector3 span)
    {
        public readonly Wide Span = new(span);
        private readonly Floats inverseSquared = new(1 / float.MaxNative(span.LengthSquared(), 1e-24f));

        /// <summary>The squared distance from a point, given from the edge's start, and how far along the edge that is.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Nearest(in Wide point, out Floats along)
        {
            along = Vector.MinNative(Vector.MaxNative(Wide.Dot(point, Span) * inverseSquared, Floats.Zero), Floats.One);
            Floats x = point.X - Span.X * along, y = point.Y - Span.Y * along, z = point.Z - Span.Z * along;
            return x * x + y * y + z * z;
        }
    }
}
