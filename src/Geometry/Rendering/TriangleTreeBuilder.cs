using System.Numerics;
using System.Runtime.CompilerServices;
using static CaLang.Geometry.Rendering.TriangleTree;

namespace CaLang.Geometry.Rendering;

/// <summary>
/// Builds a <see cref="TriangleTree"/> from the top down by the binned surface area heuristic
/// (Wald, "On Fast Construction of SAH-based Bounding Volume Hierarchies", 2007).
/// </summary>
internal sealed class TriangleTreeBuilder
{
    private const int Bins = 12;

    // From here down parts are halved by count, which bounds the depth whatever the mesh.
    private const int LastHeuristicLevel = DeepestLevel / 2;

    private readonly Vector3[] positions;
    private readonly int[] triangles;
    private readonly CancellationToken cancellation;
    private readonly Box[] boxes;
    private readonly int[] order;
    private readonly List<Node> nodes = [];
    private readonly List<(int Start, int Count)> leafParts = [];

    private TriangleTreeBuilder(Vector3[] positions, int[] triangles, IEnumerable<int> chosen, CancellationToken cancellation)
    {
        (this.positions, this.triangles, this.cancellation) = (positions, triangles, cancellation);
        order = [.. chosen];
        boxes = new Box[order.Length];
        for (int at = 0; at < boxes.Length; at++)
            boxes[at] = BoxAt(3 * order[at]).With(BoxAt(3 * order[at] + 1)).With(BoxAt(3 * order[at] + 2));

        Box BoxAt(int corner) => new(positions[triangles[corner]].AsVector4(), positions[triangles[corner]].AsVector4());
    }

    /// <summary>A tree of the <paramref name="chosen"/> triangles, or of all.</summary>
    public static TriangleTree Build(Vector3[] positions, int[] triangles, CancellationToken cancellation, IEnumerable<int>? chosen = null)
    {
        var builder = new TriangleTreeBuilder(positions, triangles, chosen ?? Enumerable.Range(0, triangles.Length / 3), cancellation);
        builder.AddNode(builder.PartOf(0, builder.boxes.Length), level: 0);
        return new TriangleTree([.. builder.nodes], builder.MakeLeaves());
    }

    private int AddNode(Part whole, int level)
    {
        cancellation.ThrowIfCancellationRequested();
        Span<Part> parts = stackalloc Part[Width];
        parts.Fill(new Part(0, 0, Box.Empty));
        parts[0] = whole;
        for (int count = 1; count < Width && Fullest(parts) is var fullest && parts[fullest].Count > Width; count++)
            (parts[fullest], parts[count]) = level < LastHeuristicLevel ? Split(parts[fullest]) : Halve(parts[fullest]);

        int index = nodes.Count;
        Node node = default;
        nodes.Add(node);
        for (int lane = 0; lane < Width; lane++)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                // The padding covers rounding in the ray's test, for a scene that spans about one unit.
                Points.SetLane(ref node.Planes[2 * axis], lane, parts[lane].Bounds.Min[axis] - 2e-6f);
                Points.SetLane(ref node.Planes[2 * axis + 1], lane, parts[lane].Bounds.Max[axis] + 2e-6f);
            }

            if (parts[lane].Count > Width)
            {
                node.Children[lane] = AddNode(parts[lane], level + 1);
            }
            else if (parts[lane].Count > 0)
            {
                node.Children[lane] = ~leafParts.Count;
                leafParts.Add((parts[lane].Start, parts[lane].Count));
            }
        }

        nodes[index] = node;
        return index;
    }

    private static int Fullest(ReadOnlySpan<Part> parts)
    {
        int fullest = 0;
        for (int lane = 1; lane < parts.Length; lane++)
            fullest = parts[lane].Count > parts[fullest].Count ? lane : fullest;
        return fullest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Part, Part) Split(Part part)
    {
        Vector4 size = part.Bounds.Max - part.Bounds.Min;
        int axis = size.X >= size.Y && size.X >= size.Z ? 0 : size.Y >= size.Z ? 1 : 2;
        float start = 2 * part.Bounds.Min[axis], scale = 0.5f * Bins / (size[axis] + 1e-20f);
        Span<Box> items = boxes.AsSpan(part.Start, part.Count);

        Span<Part> bins = stackalloc Part[Bins], above = stackalloc Part[Bins];
        bins.Fill(new Part(0, 0, Box.Empty));
        foreach (ref Box item in items)
        {
            ref Part bin = ref bins[BinOf(ref item, axis, start, scale)];
            bin = new Part(0, bin.Count + 1, bin.Bounds.With(item));
        }

        above[Bins - 1] = bins[Bins - 1];
        for (int bin = Bins - 2; bin > 0; bin--)
            above[bin] = bins[bin].With(above[bin + 1]);

        int border = 0;
        float leastCost = float.MaxValue;
        Part below = bins[0], lower = default;
        for (int bin = 1; bin < Bins; below = below.With(bins[bin++]))
        {
            if (below.Count > 0 && above[bin].Count > 0 && below.Cost + above[bin].Cost < leastCost)
                (border, lower, leastCost) = (bin, below, below.Cost + above[bin].Cost);
        }

        if (border == 0)
            return Halve(part);

        Span<int> names = order.AsSpan(part.Start, part.Count);
        for (int left = 0, right = lower.Count; left < lower.Count; left++)
        {
            if (BinOf(ref items[left], axis, start, scale) < border)
                continue;
            while (BinOf(ref items[right], axis, start, scale) >= border)
                right++;
            (items[left], items[right]) = (items[right], items[left]);
            (names[left], names[right]) = (names[right], names[left]);
        }

        return (lower with { Start = part.Start }, above[border] with { Start = part.Start + lower.Count });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinOf(ref Box box, int axis, float start, float scale)
    {
        ref float min = ref Unsafe.Add(ref Unsafe.As<Box, float>(ref box), axis);
        return (int)Math.Min((uint)float.ConvertToIntegerNative<int>((min + Unsafe.Add(ref min, 4) - start) * scale), Bins - 1);
    }

    private (Part, Part) Halve(Part part) =>
        (PartOf(part.Start, part.Count / 2), PartOf(part.Start + part.Count / 2, part.Count - part.Count / 2));

    private Part PartOf(int start, int count)
    {
        Box bounds = Box.Empty;
        foreach (Box box in boxes.AsSpan(start, count))
            bounds = bounds.With(box);
        return new Part(start, count, bounds);
    }

    private Leaf[] MakeLeaves()
    {
        var leaves = new Leaf[leafParts.Count];
        for (int index = 0; index < leaves.Length; index++)
        {
            ref Leaf leaf = ref leaves[index];
            for (int lane = 0; lane < leafParts[index].Count; lane++)
            {
                int triangle = leaf.Triangles[lane] = order[leafParts[index].Start + lane];
                Vector3 corner = positions[triangles[3 * triangle]];
                leaf.Corner.Set(lane, corner);
                leaf.FirstEdge.Set(lane, positions[triangles[3 * triangle + 1]] - corner);
                leaf.SecondEdge.Set(lane, positions[triangles[3 * triangle + 2]] - corner);
            }
        }

        return leaves;
    }

    private readonly record struct Box(Vector4 Min, Vector4 Max)
    {
        public static Box Empty => new(new Vector4(1e9f), new Vector4(-1e9f));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Box With(Box other) => new(Vector4.MinNative(Min, other.Min), Vector4.MaxNative(Max, other.Max));
    }

    /// <summary>A run of triangles in <see cref="order"/>.</summary>
    private readonly record struct Part(int Start, int Count, Box Bounds)
    {
        /// <summary>How likely a ray is to meet the part, times the leaves that it would fill.</summary>
        public float Cost
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                Vector4 size = Bounds.Max - Bounds.Min;
                return (size.X * size.Y + size.Y * size.Z + size.Z * size.X) * ((Count + Width - 1) / Width);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Part With(Part other) => new(Start, Count + other.Count, Bounds.With(other.Bounds));
    }
}
