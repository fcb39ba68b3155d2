using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Texturing;

/// <summary>A mesh in cells, unwrapped: its UVs and normals share one index for each vertex of each chart.</summary>
internal sealed record Atlas(Mesh Mesh, Chart[] Charts, AtlasLayout Layout)
{
    /// <summary>The memory that each triangle needs, from here to a written file.</summary>
    public const int BytesPerTriangle = 200;

    public const string TooSmall =
        "The texture is too small, so the mesh has vertex colours instead. Lower --triangles or raise --texture-size.";

    // Where a chart's own normal leans further than this cosine from the smooth one, its edge is a crease.
    private const float Crease = 0.85f;

    /// <summary>In texels.</summary>
    public int Width => Layout.Side;

    public int Height => Layout.Side;

    /// <summary>Null if the charts do not fit the texture. With no <paramref name="side"/>, one is chosen.</summary>
    public static Atlas? Unwrap(Mesh mesh, bool cubes, int? side, WorkContext context, float? texelsPerCell = null)
    {
        float area = AreaOf(mesh);
        Chart[] charts = ChartGrower.Grow(mesh, cubes, area, context);
        if (AtlasLayout.Pack(charts, side ?? SideFor(area, charts.Length, texelsPerCell), wholeScale: cubes) is not { } layout)
            return null;
        CornerAttribute<Vector2> uvs = PlaceCorners(mesh, charts, layout);
        return new Atlas(mesh with { Uvs = uvs, Normals = new(NormalsOf(mesh, uvs, cubes), uvs.Indices) }, charts, layout);
    }

    /// <summary>About two texels to a cell up to 2048, and 4096 only when 2048 would lose much.</summary>
    private static int SideFor(float area, int charts, float? texelsPerCell)
    {
        if (texelsPerCell is { } density)
            return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(Math.Sqrt(area / 0.65 + 8.0 * charts) * density, 64, 4096));
        double wanted = Math.Sqrt(6.0 * area + 64.0 * charts), needed = Math.Sqrt(area + 32.0 * charts);
        return needed > 2048 ? 4096 : (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(wanted, 128, 2048));
    }

    private static float AreaOf(Mesh mesh)
    {
        double area = 0;
        for (int first = 0; first < mesh.Triangles.Length; first += 3)
            area += Vectors.AreaNormal(mesh.Positions, mesh.Triangles, first).Length() / 2;
        return (float)area;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CornerAttribute<Vector2> PlaceCorners(Mesh mesh, Chart[] charts, AtlasLayout layout)
    {
        var uvs = new List<Vector2>(mesh.Positions.Length);
        int[] indices = new int[mesh.Triangles.Length], latest = new int[mesh.Positions.Length];
        Array.Fill(latest, -1);
        for (int chart = 0; chart < charts.Length; chart++)
        {
            int firstOfChart = uvs.Count;
            var boxCorner = new Vector2(layout.Boxes[chart].X, layout.Boxes[chart].Y);
            foreach (int triangle in charts[chart].Triangles)
            {
                for (int corner = triangle * 3; corner < triangle * 3 + 3; corner++)
                {
                    int vertex = mesh.Triangles[corner];
                    if (latest[vertex] < firstOfChart)
                    {
                        latest[vertex] = uvs.Count;
                        uvs.Add((boxCorner + layout.InBox(charts[chart].Flatten(mesh.Positions[vertex]))) / layout.Side);
                    }

                    indices[corner] = latest[vertex];
                }
            }
        }

        return new CornerAttribute<Vector2>([.. uvs], indices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector3[] NormalsOf(Mesh mesh, CornerAttribute<Vector2> uvs, bool cubes)
    {
        Vector3[] normals = Shading.Normals(mesh, uvs.Indices, uvs.Values.Length);
        if (cubes)
            return normals;
        Vector3[] smooth = Shading.Normals(mesh, mesh.Triangles, mesh.Positions.Length);
        for (int corner = 0; corner < uvs.Indices.Length; corner++)
        {
            if (Vector3.Dot(normals[uvs.Indices[corner]], smooth[mesh.Triangles[corner]]) > Crease)
                normals[uvs.Indices[corner]] = smooth[mesh.Triangles[corner]];
        }

        return normals;
    }
}
