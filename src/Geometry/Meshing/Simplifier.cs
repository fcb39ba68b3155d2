using System.Numerics;
using CaLang.Runtime;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// Brings a closed, manifold mesh within a budget of triangles, and keeps it closed and manifold. In place of one queue
/// of edges, each pass samples the costs, picks a limit, and makes every edit under it, in parallel. Handles, tunnels
/// and crumbs go too once they are the least that can be lost, so even a sponge meets its budget. Further passes
/// may then take away all that an error allows, but never a part or a hole.
/// </summary>
internal sealed class Simplifier
{
    /// <summary>The memory that each triangle of the input needs.</summary>
    public const int BytesPerTriangle = 140;

    private const int Run = 1 << 14;
    private const int Samples = 1024;
    private const float LimitGrowth = 2.5f;

    // A cut removes nothing itself, but lets later collapses through.
    private const int TrianglesWorthOfCut = 3;

    private readonly EditableMesh mesh;
    private readonly int budget;
    private readonly WorkContext context;
    private double removedWeight;
    private int pass;

    private Simplifier(Mesh input, int budget, WorkContext context) =>
        (mesh, this.budget, this.context) = (new EditableMesh(input, context), budget, context);

    /// <summary>
    /// Takes and gives a mesh in cells, with vertex colours: the same one, if nothing can go. Within the budget it goes on while the
    /// surface stays within <paramref name="error"/> cells of the input's vertices, or within less where a part is thin.
    /// </summary>
    public static Mesh Simplify(Mesh mesh, int budget, WorkContext context, float error = 0)
    {
        if (mesh.TriangleCount == 0 || (mesh.TriangleCount <= budget && error <= 0))
            return mesh;
        var simplifier = new Simplifier(mesh, budget, context);
        simplifier.MeetBudget();
        simplifier.Warn();
        if (error > 0 && simplifier.mesh.TriangleSlots <= budget)
            simplifier.SpendError(new Landmarks(mesh, simplifier.mesh, error, context));
        simplifier.SeparateVertices();
        context.Report("Simplifying", 1);
        return simplifier.mesh.TriangleSlots == mesh.TriangleCount ? mesh : simplifier.mesh.ToMesh();
    }

    private void MeetBudget()
    {
        int start = mesh.TriangleSlots;
        for (var effort = new Effort(); mesh.TriangleSlots > budget && !effort.IsSpent;)
        {
            context.Report("Simplifying", (start - mesh.TriangleSlots) / (double)(start - budget));
            int before = mesh.TriangleSlots;
            int cuts = RunPass(effort.SweepsWholeMesh, effort.IsCareful);
            effort = effort.After(progress: before - mesh.TriangleSlots + TrianglesWorthOfCut * cuts, excess: before - budget);
        }
    }

    /// <summary>Cheap collapses go first, under a limit that rises until the landmarks alone hold the rest back.</summary>
    private void SpendError(Landmarks landmarks)
    {
        float squared = landmarks.Error * landmarks.Error;
        for (float limit = squared; ; limit = MathF.Min(limit * LimitGrowth, float.MaxValue))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            pass++;
            int slots = mesh.VertexSlots, before = mesh.TriangleSlots;

            // Odd and even passes divide the mesh differently, so that no vertex is always on a border.
            int run = Run - pass % 2 * (Run / 5);
            context.ForRuns(slots, length: run, body: (first, end) =>
                new EdgeCollapser(mesh, first, end, pass, careful: true, landmarks).Sweep(limit, int.MaxValue, context.Cancellation));
            landmarks.Compact();
            mesh.Compact(context);
            if (before - mesh.TriangleSlots <= before / 200 && limit >= squared * 2 * Weights().Max())
                return;
        }
    }

    private IEnumerable<double> Weights() => mesh.Vertices.Take(mesh.VertexSlots).Select(vertex => (double)vertex.Quadric.Weight);

    /// <summary>Returns how many cuts it made.</summary>
    private int RunPass(bool whole, bool careful)
    {
        pass++;
        int slots = mesh.VertexSlots;
        double excess = 1 - budget / (double)mesh.TriangleSlots;

        // Far from the budget the order of collapses hardly matters, since nearly all will be made.
        float limit = CostLimit(share: excess > 0.85 ? 0.9 : excess > 0.6 ? 0.7 : Math.Clamp(3 * excess, 0.02, 0.5), careful);
        int run = whole || excess < 0.1 ? slots : Run;
        var collapsers = new EdgeCollapser[(slots + run - 1) / run];
        context.For(collapsers.Length, index =>
        {
            int first = index * run, end = Math.Min(slots, first + run);
            collapsers[index] = new EdgeCollapser(mesh, first, end, pass, careful);
            collapsers[index].Sweep(limit, quota: (int)((long)(mesh.TriangleSlots - budget) * (end - first) / slots), context.Cancellation);
        });

        int cuts = 0;
        foreach (EdgeCollapser collapser in collapsers)
        {
            removedWeight += collapser.RemovedWeight;
            cuts += collapser.Cuts.Until(context.Cancellation).Count(TryCut);
        }

        mesh.Compact(context);
        return cuts;
    }

    /// <summary>The cost within which this share of the vertices that can be edited have an edit.</summary>
    private float CostLimit(double share, bool careful)
    {
        var judge = new EdgeCollapser(mesh, 0, mesh.VertexSlots, pass, careful);
        var costs = new List<float>();
        int samples = Math.Min(Samples, mesh.VertexSlots);
        for (int sample = 0; sample < samples; sample++)
        {
            float cost = judge.LeastCost((int)((long)sample * mesh.VertexSlots / samples));
            if (float.IsFinite(cost))
                costs.Add(cost);
        }

        costs.Sort();
        return costs.Count == 0 ? float.MaxValue : costs[(int)(costs.Count * share)];
    }

    // Edits since the loop was found may have changed it.
    private bool TryCut(Int3 corners)
    {
        Span<int> loop = [mesh.Find(corners.X, corners.Y), mesh.Find(corners.Y, corners.Z), mesh.Find(corners.Z, corners.X)];
        if (loop.Contains(None) || Next(loop[0]) == loop[1] || Next(mesh.Twin(loop[1])) == mesh.Twin(loop[0]))
            return false;
        mesh.Cut(loop);
        return true;
    }

    // STL joins triangles by position, so two vertices in one place would become one that is not manifold.
    private void SeparateVertices()
    {
        var taken = new HashSet<Int3>(mesh.VertexSlots);
        for (int vertex = 0; vertex < mesh.VertexSlots; vertex++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            ref Vector3 position = ref mesh.Vertices[vertex].Position;
            while (!taken.Add(Vectors.CellOf(position * 128 + new Vector3(0.5f))))
                position += new Vector3(0.004f, 0.007f, 0.002f) + Vector3.Abs(position) * 2e-7f;
        }
    }

    private void Warn()
    {
        double lost = removedWeight / (removedWeight + Weights().Sum());
        if (mesh.TriangleSlots > budget)
        {
            context.Warn(FormattableString.Invariant(
                $"The surface cannot be brought down to {budget:N0} triangles, and has {mesh.TriangleSlots:N0}."));
        }
        else if (lost > 0.2)
        {
            context.Warn(FormattableString.Invariant(
                $"Small loose parts with about {lost * 100:F0}% of the surface were left out. Raise --triangles to keep them."));
        }
    }

    /// <summary>How hard a pass tries. Poor passes lead first to one run over the whole mesh, and then to less care.</summary>
    /// <param name="Setbacks">Poor passes since the last good one.</param>
    private readonly record struct Effort(int Setbacks)
    {
        private const int SetbacksBeforeCarelessness = 3, SetbacksBeforeGivingUp = 12;

        // A good pass removes more than this part of the excess triangles.
        private const int GoodPart = 200;

        public bool SweepsWholeMesh => Setbacks > 0;

        public bool IsCareful => Setbacks < SetbacksBeforeCarelessness;

        public bool IsSpent => Setbacks >= SetbacksBeforeGivingUp;

        /// <summary>Only passes that achieve nothing at all lead to giving up.</summary>
        public Effort After(int progress, int excess) => new(
            progress > excess / GoodPart ? 0
            : progress > 0 ? Math.Min(Setbacks + 1, SetbacksBeforeCarelessness)
            : Setbacks + 1);
    }
}
