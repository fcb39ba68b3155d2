using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using static CaLang.Geometry.HalfEdges;

namespace CaLang.Geometry.Texturing;

/// <summary>
/// Cuts a mesh into charts. Each spreads from a seed over the triangles that face its way and cover none that it already has. On
/// rough ground the way is that of the ground and not of its bumps, which keeps charts large.
/// </summary>
internal sealed class ChartGrower
{
    // Cosines between a triangle and its chart. A bump may lean further than the ground it stands on, and a speck, which holds
    // hardly more than one cell's colour, further still.
    private const float WideLean = 0.75f, GroundLean = 0.65f, EvenBumpLean = 0.55f, BumpLean = 0.25f, SpeckLean = 0.08f;
    private const float Coplanar = 0.999f;

    // The largest of each, in square cells.
    private const float BumpArea = 48, SpeckArea = 2;

    // In cells. Smaller charts would be mostly gutter.
    private const float LeastReach = 24;

    private readonly TriangleGraph graph;
    private readonly int[] corners;
    private readonly bool cubes, evenly;
    private readonly Vector3[] ground;
    private readonly float reach;
    private readonly CancellationToken cancellation;
    private readonly List<Patch> patches = [];

    // For each triangle, 1 + the index of its patch; 0 while it has none.
    private readonly int[] owners;

    private readonly List<int> members = [];
    private readonly List<Vector2> flat = [];
    private readonly OverlapGrid overlaps;

    private ChartGrower(TriangleGraph graph, bool cubes, bool evenly, CancellationToken cancellation)
    {
        (this.graph, corners, this.cubes, this.evenly, this.cancellation) = (graph, graph.Mesh.Triangles, cubes, evenly, cancellation);
        ground = cubes ? graph.Normals : graph.GroundNormals(mostArea: 4 * BumpArea);
        (owners, overlaps) = (new int[graph.Areas.Length], new OverlapGrid(graph.Spacing));

        // Small charts pack well, and large ones have few seams.
        reach = MathF.Max(LeastReach, MathF.Sqrt(graph.Area) / 7);
    }

    /// <summary>
    /// With <paramref name="cubes"/>, every chart is flat and keeps to the axes. <paramref name="evenly"/> gives less stretch, in
    /// more charts.
    /// </summary>
    public static Chart[] Grow(Mesh mesh, bool cubes, bool evenly, WorkContext context)
    {
        var grower = new ChartGrower(new TriangleGraph(mesh, context), cubes, evenly, context.Cancellation);
        grower.Sow();
        var charts = new Chart[grower.patches.Count];
        context.For(charts.Length, index => charts[index] = grower.ChartOf(grower.patches[index]));
        return charts;
    }

    /// <summary>Gives every triangle a patch. The widest seed first, and then those that lie with the ground.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sow()
    {
        (Vector3[] normals, float[] areas) = (graph.Normals, graph.Areas);
        foreach (int seed in Enumerable.Range(0, areas.Length).Where(seed => areas[seed] > BumpArea).OrderByDescending(seed => areas[seed]))
            TrySeed(seed, Vector3.Dot(normals[seed], ground[seed]) > 0.97f && areas[seed] < 16 * BumpArea ? ground[seed] : normals[seed]);
        for (int seed = 0; seed < areas.Length; seed++)
            TrySeed(seed, ground[seed]);
        for (int seed = 0; seed < areas.Length; seed++)
            TrySeed(seed, normals[seed]);
        for (int seed = 0; seed < areas.Length; seed++)
        {
            if (owners[seed] == 0)
                Spread(seed, Vectors.Perpendicular(graph.SideOf(seed * 3).UnitOr(Vector3.UnitX)));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void TrySeed(int seed, Vector3 facing)
        {
            if (owners[seed] == 0 && Vector3.Dot(normals[seed], facing) > 0.85f)
                Spread(seed, facing);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int seed, Vector3 facing)
    {
        Vector3[] positions = graph.Mesh.Positions;
        Vector3 origin = positions[corners[seed * 3]], right = Vectors.Perpendicular(facing), down = Vector3.Cross(right, facing);
        cancellation.ThrowIfCancellationRequested();
        overlaps.Clear();
        members.Clear();
        flat.Clear();
        TryAdd(seed);
        for (int next = 0; next < members.Count * 3; next++)
        {
            for (int twin = graph.Twin(members[next / 3] * 3 + next % 3); twin != None; twin = graph.NextTwin(twin))
            {
                if (owners[twin / 3] == 0 && Faces(twin / 3, facing))
                    TryAdd(twin / 3);
            }
        }

        patches.Add(new Patch([.. members], [.. flat]));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void TryAdd(int triangle)
        {
            Vector2 a = Flatten(triangle * 3), b = Flatten(triangle * 3 + 1), c = Flatten(triangle * 3 + 2);
            Vector2 nearest = Vector2.MinNative(Vector2.MinNative(Vector2.Abs(a), Vector2.Abs(b)), Vector2.Abs(c));
            if (nearest.X > reach || nearest.Y > reach || (!cubes && graph.Normals[triangle] != default && !overlaps.TryAdd(a, c, b)))
                return;
            owners[triangle] = patches.Count + 1;
            members.Add(triangle);
            flat.AddRange(a, b, c);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector2 Flatten(int corner)
        {
            Vector3 point = positions[corners[corner]] - origin;
            return new Vector2(Vector3.Dot(point, right), Vector3.Dot(point, down));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Faces(int triangle, Vector3 facing)
    {
        float lean = graph.Normals[triangle] == default ? 1 : Vector3.Dot(graph.Normals[triangle], facing), area = graph.Areas[triangle];
        if (cubes || area > BumpArea)
            return lean > (cubes ? Coplanar : WideLean);
        float bumpLean = evenly ? EvenBumpLean : area < SpeckArea ? SpeckLean : BumpLean;
        return lean > GroundLean || (lean > bumpLean && Vector3.Dot(ground[triangle], facing) > GroundLean);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Chart ChartOf(Patch patch)
    {
        float area = 0, outline = 0;
        foreach (int triangle in patch.Triangles)
        {
            area += graph.Areas[triangle];
            for (int edge = triangle * 3; edge < triangle * 3 + 3; edge++)
            {
                int twin = graph.Twin(edge);
                while (twin != None && owners[twin / 3] != owners[triangle])
                    twin = graph.NextTwin(twin);
                outline += twin == None ? graph.SideOf(edge).Length() : 0;
            }
        }

        return new Chart(patch, area, outline, keepAxes: cubes);
    }
}
