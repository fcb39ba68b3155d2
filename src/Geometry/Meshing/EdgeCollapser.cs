using System.Numerics;
using System.Runtime.CompilerServices;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// One pass of simplification over a run of vertices. It edits only triangles whose corners all lie in the run, so
/// runs can go side by side with the same result in any order.
/// </summary>
/// <param name="mesh">The mesh to edit.</param>
/// <param name="first">The run's first vertex.</param>
/// <param name="end">The vertex after its last.</param>
/// <param name="pass">A number that no earlier pass had. A vertex moves once in a pass.</param>
/// <param name="careful">Whether to refuse collapses that fold or crowd triangles.</param>
/// <param name="landmarks">If given, the only edits are collapses that stay near them.</param>
internal sealed class EdgeCollapser(EditableMesh mesh, int first, int end, int pass, bool careful, Landmarks? landmarks = null)
{
    private const int LargestRing = 128;
    private const int CrowdedRing = 18;

    // Changes of topology wait until ordinary collapses have become this many times dearer.
    private const float TopologyPenalty = 3;

    private readonly EditableVertex[] vertices = mesh.Vertices;
    private readonly int[] ring = new int[LargestRing], edges = new int[LargestRing], otherRing = new int[LargestRing];
    private readonly float[] costs = new float[LargestRing];
    private readonly CollapseCheck? check = landmarks is null ? null : new CollapseCheck(mesh, landmarks, LargestRing);
    private int ringLength, otherLength;

    // Whether an edge of the latest vertex had to wait for another pass.
    private bool postponed;

    private enum Edit
    {
        None,
        Collapse,
        Cut,
        RemovePart,
    }

    /// <summary>Loops of three vertices that are worth cutting. Cuts add vertices, so they wait for the end of the pass.</summary>
    public List<Int3> Cuts { get; } = [];

    /// <summary>The <see cref="Quadric.Weight"/> of the small parts that were removed whole.</summary>
    public double RemovedWeight { get; private set; }

    /// <summary>What the cheapest edit at a vertex would cost; infinity if there is none.</summary>
    public float LeastCost(int vertex) =>
        Choose(vertex, float.MaxValue) is { Edit: not Edit.None } plan ? plan.Cost : float.PositiveInfinity;

    /// <summary>Makes edits that cost no more than the limit, until <paramref name="quota"/> triangles are gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(float limit, int quota, CancellationToken cancellation)
    {
        for (int vertex = first; vertex < end && quota > 0; vertex++)
        {
            if (vertices[vertex].Leaving == None || vertices[vertex].Pass == pass)
                continue;
            cancellation.ThrowIfCancellationRequested();
            Plan plan = Choose(vertex, limit);
            if (plan.Edit == Edit.Collapse)
            {
                Collapse(vertex, plan);
                quota -= 2;
            }
            else if (plan.Edit == Edit.Cut)
            {
                Cuts.Add(new Int3(vertex, ring[plan.Spoke], plan.Third));
                vertices[vertex].Pass = vertices[ring[plan.Spoke]].Pass = vertices[plan.Third].Pass = pass;
            }
            else if (plan.Edit == Edit.RemovePart)
            {
                RemovedWeight += PartQuadric(vertex).Weight;
                mesh.RemoveTetrahedron(vertex);
                quota -= 4;
            }
            else if (check is not null && !postponed)
            {
                vertices[vertex].Refused = limit;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Plan Choose(int vertex, float limit)
    {
        ref EditableVertex from = ref vertices[vertex];
        ringLength = ReadRing(from.Leaving, ring, edges);
        postponed = ringLength == 0;
        for (int spoke = 0; spoke < ringLength; spoke++)
        {
            ref EditableVertex to = ref vertices[ring[spoke]];
            costs[spoke] = to.Pass == pass
                ? float.PositiveInfinity
                : Quadric.LeastOnEdge(from.Quadric, to.Quadric, to.Position - from.Position, out _);
            postponed |= to.Pass == pass;
            if (landmarks is not null && !IsWorthChecking(from, to, costs[spoke], landmarks.Error))
                costs[spoke] = float.PositiveInfinity;
        }

        Plan best = default;
        while (true)
        {
            int cheapest = None;
            float least = limit;
            for (int spoke = 0; spoke < ringLength; spoke++)
            {
                if (costs[spoke] <= least)
                    (cheapest, least) = (spoke, costs[spoke]);
            }

            if (cheapest == None)
                return best;
            Plan plan = PlanEdit(vertex, cheapest);
            if (plan.Edit == Edit.Collapse)
                return plan;
            if (plan.Edit != Edit.None && plan.Cost <= limit)
                (best, limit) = (plan, plan.Cost);
            costs[cheapest] = float.PositiveInfinity;
        }
    }

    // Landmarks tell whether the old surface is near the new one. The quadric's mean tells the reverse.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWorthChecking(in EditableVertex from, in EditableVertex to, float cost, float error) =>
        cost > float.MaxNative(from.Refused, to.Refused) && cost <= error * error * (from.Quadric.Weight + to.Quadric.Weight);

    /// <summary>Lists a vertex's neighbours anticlockwise. Returns how many, or 0 if they reach beyond the run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadRing(int leaving, int[] neighbours, int[]? spokes)
    {
        int count = 0, edge = leaving;
        do
        {
            int neighbour = mesh.End(edge);
            if ((uint)(neighbour - first) >= (uint)(end - first) || count == LargestRing)
                return 0;
            spokes?[count] = edge;
            neighbours[count++] = neighbour;
        }
        while ((edge = mesh.Turn(edge)) != leaving);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Plan PlanEdit(int vertex, int spoke)
    {
        // The other ring starts at this vertex; its second and last entries are the two beside the edge.
        otherLength = ReadRing(mesh.Twin(edges[spoke]), otherRing, null);
        postponed |= otherLength == 0;
        if (otherLength == 0 || (check is not null && ringLength == 3 && otherLength == 3))
            return default;
        if (ringLength == 3 && otherLength == 3)
        {
            Quadric part = PartQuadric(vertex);
            return new Plan(Edit.RemovePart, part.ErrorAt(part.Least()), spoke);
        }

        for (int other = 2; other < otherLength - 1; other++)
        {
            for (int own = 0; own < ringLength; own++)
            {
                if (ring[own] == otherRing[other])
                    return check is not null || EnclosesOneVertex(spoke, own, other)
                        ? default
                        : new Plan(Edit.Cut, costs[spoke] * TopologyPenalty, spoke, ring[own]);
            }
        }

        if (ringLength + otherLength - 4 > (careful ? CrowdedRing : LargestRing / 2))
            return default;

        ref EditableVertex from = ref vertices[vertex], to = ref vertices[ring[spoke]];
        Vector3 edge = to.Position - from.Position;
        Quadric sum = from.Quadric;
        sum.Add(to.Quadric, edge);
        Vector3 step = sum.Least();
        if (!(Vector3.DistanceSquared(step, edge / 2) <= edge.LengthSquared()))
        {
            Quadric.LeastOnEdge(from.Quadric, to.Quadric, edge, out float along);
            step = edge * along;
        }

        Vector3 place = from.Position + step;
        bool folds = careful
            && (Folds(ring, ringLength, spoke, from.Position, place, sum) || Folds(otherRing, otherLength, 0, to.Position, place, sum));
        return folds || check?.Allows(edges[spoke], place) == false ? default : new Plan(Edit.Collapse, costs[spoke], spoke, Step: step);
    }

    // Such a loop is only a bump, which a collapse of its middle vertex will remove.
    private bool EnclosesOneVertex(int spoke, int own, int other) =>
        (other == otherLength - 2 && own == (spoke + 2) % ringLength) || (other == 2 && spoke == (own + 2) % ringLength);

    /// <summary>Whether moving a ring's centre would turn over, or flatten to a sliver, a triangle that is not beside the spoke.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Folds(int[] neighbours, int length, int spoke, Vector3 before, Vector3 after, in Quadric patch)
    {
        // Squared cosines. While no budget presses, a sharp turn that might leave a fin is not worth its two triangles.
        float leastAgreement = landmarks is null ? 0.06f : 0.6f;
        int at = spoke + 1 == length ? 0 : spoke + 1;
        Vector3 last = vertices[neighbours[at]].Position;
        for (int left = length - 2; left > 0; left--)
        {
            at = at + 1 == length ? 0 : at + 1;
            Vector3 next = vertices[neighbours[at]].Position, rim = next - last;
            Vector3 was = Vector3.Cross(rim, before - last), now = Vector3.Cross(rim, after - last);
            float agreement = Vector3.Dot(was, now), wasSquared = was.LengthSquared(), nowSquared = now.LengthSquared();
            if (agreement * MathF.Abs(agreement) <= leastAgreement * wasSquared * nowSquared || nowSquared < 1e-3f * wasSquared)
                return true;

            // Small turns add up, so a triangle must not turn further across the patch that it stands for.
            float facing = patch.Facing(now);
            if (facing < 0.15f * nowSquared * patch.Weight && facing * wasSquared < 0.9f * patch.Facing(was) * nowSquared)
                return true;
            last = next;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collapse(int vertex, in Plan plan)
    {
        ref EditableVertex kept = ref vertices[vertex], lost = ref vertices[ring[plan.Spoke]];
        kept.Quadric.Add(lost.Quadric, lost.Position - kept.Position);
        kept.Colour += (lost.Colour - kept.Colour) * (lost.Quadric.Weight / kept.Quadric.Weight);
        kept.Quadric.MoveVertex(plan.Step);
        kept.Position += plan.Step;
        kept.Pass = pass;
        mesh.Collapse(edges[plan.Spoke]);
        if (check is null)
            return;
        check.Commit();
        foreach (int neighbour in ring.AsSpan(0, ringLength))
            vertices[neighbour].Refused = float.NegativeInfinity;
        foreach (int neighbour in otherRing.AsSpan(0, otherLength))
            vertices[neighbour].Refused = float.NegativeInfinity;
    }

    private Quadric PartQuadric(int vertex)
    {
        Quadric sum = vertices[vertex].Quadric;
        for (int spoke = 0; spoke < ringLength; spoke++)
            sum.Add(vertices[ring[spoke]].Quadric, vertices[ring[spoke]].Position - vertices[vertex].Position);
        return sum;
    }

    private readonly record struct Plan(Edit Edit, float Cost, int Spoke, int Third = 0, Vector3 Step = default);
}
