using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>Which point of some parts each texel of an image shows, by the parts' own UVs.</summary>
internal sealed class UvSheet
{
    public const int UsualSide = 1024;

    private const int BytesPerTexel = 24;

    // Paint reaches this many texels past a chart, so that filtering draws no old colour across its edge.
    private const float Gutter = 3;

    // Once triangles have covered a texture this many times over, the rest would only cover it again.
    private const int MostLayers = 16;

    // The share of the paint that may land in the wrong place. Few models have no overlap at all.
    private const double Tolerance = 0.005;

    private readonly Patchwork surface;
    private readonly Vector2[] uvs;
    private readonly WorkContext context;
    private readonly TexelMap map = new();

    public UvSheet(Patchwork surface, Vector2[] uvs, int width, int height, WorkContext context)
    {
        MeshSize.CheckTexture(width, height, BytesPerTexel);
        (this.surface, this.uvs, Width, Height, this.context) = (surface, uvs, width, height, context);
        Draw(map, surface, uvs, (width, height), Gutter, context.Cancellation);
    }

    public delegate void TexelVisitor(int texel, in TexelPoint point);

    public int Width { get; }

    public int Height { get; }

    /// <summary>Makes a map show some parts by their UVs, and the texels within a margin of them.</summary>
    public static void Draw(
        TexelMap map, Patchwork surface, Vector2[] uvs, (int Width, int Height) texels, float margin, CancellationToken cancellation)
    {
        map.Reset(texels.Width, texels.Height);
        var size = new Vector2(texels.Width, texels.Height);
        double layers = 0;
        for (int triangle = 0; triangle < surface.TriangleCount && layers < MostLayers; triangle++)
        {
            cancellation.ThrowIfCancellationRequested();
            (Vector2 a, Vector2 b, Vector2 c) = surface.CornersOf(uvs, triangle);
            Vector2 tile = Vector2.Round((a + b + c) / 3, MidpointRounding.ToNegativeInfinity);
            float area = MathF.Abs(Vectors.Cross(b - a, c - a)) / 2;
            if (!float.IsFinite(area) || surface.AreaNormal(triangle) == default)
                continue;
            map.Draw(triangle, (a - tile) * size, (b - tile) * size, (c - tile) * size, margin);
            layers += area;
        }
    }

    /// <summary>Gives each texel that is used, from any thread.</summary>
    public void Visit(TexelVisitor visit) => context.For(Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
    {
        for (int texel = y * Width; texel < (y + 1) * Width; texel++)
        {
            if (map[texel].Exists)
                visit(texel, map[texel]);
        }
    });

    /// <summary>
    /// Whether paint would show where it belongs: a point that has some, or whose texel has, must be near the point that its texel
    /// shows. This one test finds overlaps, repeats, swatches and instances, and passes those that the paint does not reach.
    /// </summary>
    public bool Holds(Func<TexelPoint, bool> hasPaint, (Wrap U, Wrap V) wraps = default)
    {
        float reach = Math.Clamp(1.5f / surface.TexelsPerCell(uvs, Width, Height), 2, 8);
        (float[] painted, float[] strayed) = (new float[surface.TriangleCount], new float[surface.TriangleCount]);
        context.ForRuns(surface.TriangleCount, length: 16, body: (first, end) =>
        {
            foreach ((TexelPoint point, float area) in surface.SamplesOf(first, end, context.Cancellation))
            {
                bool isPainted = hasPaint(point), strays = !IsShownNear(point, reach, wraps, out TexelPoint shown);
                painted[point.Triangle] += isPainted ? area : 0;
                strayed[point.Triangle] += strays && (isPainted || (shown.Exists && hasPaint(shown))) ? area : 0;
            }
        });
        return strayed.Sum() <= Tolerance * painted.Sum();
    }

    // Any of the four texels that a filter reads will do, since a chart's edge may pass between them.
    private bool IsShownNear(in TexelPoint point, float reach, (Wrap U, Wrap V) wraps, out TexelPoint shown)
    {
        Vector2 at = surface.At(point, uvs) * new Vector2(Width, Height) - new Vector2(0.5f);
        Vector3 place = surface.At(point);
        shown = default;
        for (int corner = 0; corner < 4; corner++)
        {
            shown = map[MapReader.Place(Vectors.Floor(at.Y) + corner / 2, Height, wraps.V) * Width
                + MapReader.Place(Vectors.Floor(at.X) + corner % 2, Width, wraps.U)];
            if (shown.Exists && Vector3.DistanceSquared(surface.At(shown), place) <= reach * reach)
                return true;
        }

        return false;
    }
}
