using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Texturing;

/// <summary>
/// Cuts a mesh into charts. Each spreads from a seed over the triangles that face its way and cover none that it
/// already has. On rough ground the way is that of the ground and not of its bumps, which keeps charts large.
/// </summary>
internal sealed class ChartGrower
{
    // Cosines between a triangle and its chart. A bump may lean further than the ground it stands on.
    private const float GroundLean = 0.65f;
    private const float BumpLean = 0.25f;
    private const float Coplanar = 0.999f;

    private readonly Mesh mesh;
    private readonly bool cubes;
    private readonly int[] twins;
    private readonly Vector3[] normals, ground;
    private readonly bool[] taken;
    private readonly float reach;
    private readonly OverlapGrid overlaps;
    private readonly List<int> members = [];

    private ChartGrower(Mesh mesh, bool cubes, float area, WorkContext context)
    {
        (this.mesh, this.cubes) = (mesh, cubes);
        twins = HalfEdges.Connect(mesh, context).Twins;
        normals = new Vector3[mesh.TriangleCount];
        for (int triangle = 0; triangle < normals.Length; triangle++)
            normals[triangle] = Vectors.AreaNormal(mesh.Positions, mesh.Triangles, triangle * 3);
        ground = cubes ? normals : GroundNormals();
        taken = new bool[mesh.TriangleCount];

        // Small charts pack well, and large ones have few seams.
        reach = MathF.Sqrt(area) / 9;
        overlaps = new OverlapGrid(2 * MathF.Sqrt(area / mesh.TriangleCount));
    }

    /// <summary>With <paramref name="cubes"/>, every chart is flat and keeps to the axes.</summary>
    public static Chart[] Grow(Mesh mesh, bool cubes, float area, WorkContext context)
    {
        var grower = new ChartGrower(mesh, cubes, area, context);
        var patches = new List<(int[] Triangles, Vector3 Facing)>();

        // Triangles that lie with the ground seed first; those left over then face their own way.
        for (int round = 0; round < 2; round++)
        {
            for (int seed = 0; seed < mesh.TriangleCount; seed++)
            {
                if (grower.taken[seed])
                    continue;
                Vector3 own = grower.normals[seed].UnitOr(Vector3.UnitY), facing = round == 0 ? grower.ground[seed].UnitOr(default) : own;
                if (Vector3.Dot(own, facing) > 0.85f)
                    patches.Add((grower.Spread(seed, facing), facing));
                context.Cancellation.ThrowIfCancellationRequested();
            }
        }

        var charts = new Chart[patches.Count];
        context.For(
            charts.Length, index => charts[index] = new Chart(mesh, patches[index].Triangles, patches[index].Facing, keepAxes: cubes));
        return charts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3[] GroundNormals()
    {
        int[] corners = mesh.Triangles;
        Vector3[] smooth = [.. normals], atVertex = new Vector3[mesh.Positions.Length];
        for (int round = 0; round < 3; round++)
        {
            Array.Clear(atVertex);
            for (int corner = 0; corner < corners.Length; corner++)
                atVertex[corners[corner]] += smooth[corner / 3];
            for (int triangle = 0; triangle < smooth.Length; triangle++)
                smooth[triangle] =
                    atVertex[corners[triangle * 3]] + atVertex[corners[triangle * 3 + 1]] + atVertex[corners[triangle * 3 + 2]];
        }

        return smooth;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Spread(int seed, Vector3 facing)
    {
        Vector3 origin = mesh.Positions[mesh.Triangles[seed * 3]], right = Vectors.Perpendicular(facing), up = Vector3.Cross(facing, right);
        overlaps.Clear();
        members.Clear();
        TryAdd(seed);
        for (int next = 0; next < members.Count; next++)
        {
            for (int side = 0; side < 3; side++)
            {
                int twin = twins[members[next] * 3 + side], neighbour = twin / 3;
                if (twin != HalfEdges.None && !taken[neighbour] && Faces(neighbour, facing))
                    TryAdd(neighbour);
            }
        }

        return [.. members];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void TryAdd(int triangle)
        {
            Vector2 a = Flatten(triangle * 3), b = Flatten(triangle * 3 + 1), c = Flatten(triangle * 3 + 2);
            Vector2 nearest = Vector2.MinNative(Vector2.MinNative(Vector2.Abs(a), Vector2.Abs(b)), Vector2.Abs(c));
            if (nearest.X > reach || nearest.Y > reach || (!cubes && !overlaps.TryAdd(a, b, c)))
                return;
            taken[triangle] = true;
            members.Add(triangle);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector2 Flatten(int corner)
        {
            Vector3 point = mesh.Positions[mesh.Triangles[corner]] - origin;
            return new Vector2(Vector3.Dot(point, right), Vector3.Dot(point, up));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Faces(int triangle, Vector3 facing)
    {
        float lean = Vector3.Dot(normals[triangle].UnitOr(facing), facing);
        return cubes
            ? lean > Coplanar
            : lean > GroundLean || (lean > BumpLean && Vector3.Dot(ground[triangle].UnitOr(default), facing) > GroundLean);
    }
}
