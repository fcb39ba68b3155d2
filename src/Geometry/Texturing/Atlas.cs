using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;

namespace CaLang.Geometry.Texturing;

/// <summary>A mesh in cells, unwrapped: its UVs and normals share one index for each vertex of each chart.</summary>
internal sealed record Atlas(Mesh Mesh, AtlasLayout Layout)
{
    /// <summary>The memory that each triangle needs, from here to a written file.</summary>
    public const int BytesPerTriangle = 200;

    public const string TooSmall =
        "The texture is too small, so the mesh has vertex colours instead. Lower --triangles or raise --texture-size.";

    // Where a chart's own normal leans further than this cosine from the smooth one, its edge is a crease. Beside a triangle of more
    // than so many square cells, it takes less.
    private const float Crease = 0.85f, WideCrease = 0.98f, WideArea = 48;

    public Chart[] Charts => Layout.Charts;

    /// <summary>In texels.</summary>
    public int Width => Layout.Width;

    public int Height => Layout.Height;

    /// <summary>
    /// Takes any triangles, however untidy. Null if the charts do not fit the texture. That is square if <paramref name="side"/> is
    /// given; otherwise it may be 2:1, and is the smallest with about <paramref name="texelsPerCell"/>, or one that suits the surface.
    /// </summary>
    public static Atlas? Unwrap(Mesh mesh, bool cubes, int? side, WorkContext context, float? texelsPerCell = null)
    {
        Chart[] charts = ChartGrower.Grow(mesh, cubes, evenly: texelsPerCell is not null, context);
        AtlasLayout? layout = side is { } given ? AtlasPacker.Pack(charts, given, given, wholeScale: cubes, context)
            : texelsPerCell is { } density ? AtlasSize.ForDensity(charts, cubes, density, context)
            : AtlasSize.ToSuit(charts, cubes, context);
        if (layout is null)
            return null;
        CornerAttribute<Vector2> uvs = PlaceCorners(mesh, layout.Charts, layout);
        return new Atlas(mesh with { Uvs = uvs, Normals = new(NormalsOf(mesh, uvs, cubes), uvs.Indices) }, layout);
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
            for (int inChart = 0; inChart < charts[chart].Corners.Length; inChart++)
            {
                int corner = charts[chart].Triangles[inChart / 3] * 3 + inChart % 3, vertex = mesh.Triangles[corner];
                if (latest[vertex] < firstOfChart)
                {
                    latest[vertex] = uvs.Count;
                    uvs.Add(layout.TexelOf(chart, charts[chart].Corners[inChart]) / new Vector2(layout.Width, layout.Height));
                }

                indices[corner] = latest[vertex];
            }
        }

        return new CornerAttribute<Vector2>([.. uvs], indices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector3[] NormalsOf(Mesh mesh, CornerAttribute<Vector2> uvs, bool cubes)
    {
        // Weights are squared areas, so that a bevel does not bend the shading of the wide face beside it.
        Vector3[] normals = new Vector3[uvs.Values.Length], smooth = new Vector3[mesh.Positions.Length];
        for (int first = 0; first < uvs.Indices.Length; first += 3)
        {
            Vector3 normal = Vectors.AreaNormal(mesh.Positions, mesh.Triangles, first);
            normal *= normal.Length();
            for (int corner = first; corner < first + 3; corner++)
            {
                normals[uvs.Indices[corner]] += normal;
                smooth[mesh.Triangles[corner]] += normal;
            }
        }

        var result = new Vector3[normals.Length];
        for (int corner = 0; corner < uvs.Indices.Length; corner++)
        {
            int index = uvs.Indices[corner];
            if (result[index] != default)
                continue;
            Vector3 shared = smooth[mesh.Triangles[corner]].UnitOr(Vector3.UnitY), own = normals[index].UnitOr(shared);
            float crease = normals[index].Length() > 4 * WideArea * WideArea ? WideCrease : Crease;
            result[index] = !cubes && Vector3.Dot(own, shared) > crease ? shared : own;
        }

        return result;
    }
}
