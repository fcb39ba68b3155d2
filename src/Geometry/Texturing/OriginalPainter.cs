using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Texturing;

/// <summary>Paints a volume into the UVs of the mesh that it was made from.</summary>
internal sealed class OriginalPainter
{
    private const int DefaultSide = 1024;
    private const int BytesPerTexel = 24;

    // Paint reaches this many texels past a chart, so that filtering draws no old colour across its edge.
    private const float Gutter = 3;

    // Once triangles have covered a texture this many times over, the rest would only cover it again.
    private const int MostLayers = 16;

    private readonly Mesh mesh;
    private readonly CornerAttribute<Vector2> uvs;
    private readonly Vector3[] positions;
    private readonly RuleMarks paint;
    private readonly int? side;
    private readonly WorkContext context;
    private readonly TexelMap map = new();
    private bool warnedOfOverlap;

    public OriginalPainter(Mesh mesh, Volume start, Volume now, int? side, WorkContext context)
    {
        (this.mesh, uvs, this.side, this.context) = (mesh, mesh.Uvs!, side, context);
        positions = CellSpace.FromModel(mesh, now.Layout);
        paint = new RuleMarks(start, now);
        if (!start.On.UsedTiles().Union(now.On.UsedTiles()).All(tile => start.On.Read(tile).SequenceEqual(now.On.Read(tile))))
            context.Warn("The rules changed the shape. Baking and masks keep the original mesh, so they show only what lies on top.");
    }

    /// <summary>The mesh with painted textures. A material that no rule touched stays as it is.</summary>
    public Mesh Bake()
    {
        var groups = MaterialGroups.Of(mesh);
        Material[] materials = [.. mesh.Materials, groups[^1].Material];
        var sheets = new List<(int[] Materials, RgbaImage Image, bool Painted)>();

        // Materials that show the same texture in the same colour keep sharing it.
        foreach (var sharing in groups.GroupBy(group => (group.Material.Texture ?? (object)group.Index, group.Material.Colour)))
        {
            context.Report("Baking", sheets.Count / (double)groups.Count);
            RgbaImage image = Canvas(sharing.First().Material);
            bool painted = Paint(image, sharing.SelectMany(group => group.Triangles));
            sheets.Add(([.. sharing.Select(group => group.Index)], image, painted));
        }

        // Vertex colours would tint the new paint, so they move into the textures with it.
        bool foldColours = mesh.Colours is not null && sheets.Exists(sheet => sheet.Painted);
        foreach ((int[] indices, RgbaImage image, _) in sheets.Where(sheet => sheet.Painted || foldColours))
        {
            foreach (int index in indices)
                materials[index] = materials[index] with { Colour = Vector3.One, Texture = image };
        }

        context.Report("Baking", 1);
        int last = materials.Length - 1;
        return mesh with
        {
            Materials = materials,
            TriangleMaterials = mesh.TriangleMaterials?.Select(index => (int)Math.Min((uint)index, (uint)last)).ToArray(),
            Colours = foldColours ? null : mesh.Colours,
        };
    }

    /// <summary>A state as levels of grey: 0 is black, and white is 1 or the largest value on the surface if that is more.</summary>
    public (int Width, int Height, byte[] Levels) Mask(StateChannel state)
    {
        RgbaImage? texture = side is null ? mesh.Materials.FirstOrDefault(material => material.Texture is not null)?.Texture : null;
        int width = texture?.Width ?? side ?? DefaultSide, height = texture?.Height ?? width;
        MeshSize.CheckTexture(width, height, BytesPerTexel);
        float[] values = new float[width * height];
        VisitTexels(width, height, Enumerable.Range(0, mesh.TriangleCount), (texel, point) => values[texel] = paint.StateAt(point, state));
        float white = values.Where(float.IsFinite).Append(1).Max();
        return (width, height, Array.ConvertAll(values, value => (byte)(Math.Clamp(value / white, 0, 1) * 255 + 0.5f)));
    }

    /// <summary>A material's texture times its colour, enlarged by a whole factor if a larger size was asked for.</summary>
    private RgbaImage Canvas(Material material)
    {
        RgbaImage source = material.Texture ?? new RgbaImage(1, 1, [255, 255, 255, 255]);
        int factor = Math.Max(1, (side ?? (material.Texture is null ? DefaultSide : 0)) / Math.Max(source.Width, source.Height));
        MeshSize.CheckTexture(source.Width * factor, source.Height * factor, BytesPerTexel);
        var canvas = new RgbaImage(source.Width * factor, source.Height * factor);
        context.For(canvas.Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
        {
            Span<uint> from = source.Words[(y / factor * source.Width)..], to = canvas.Words[(y * canvas.Width)..];
            for (int x = 0; x < canvas.Width; x++)
                to[x] = Recolour(from[x / factor], Texel.Unpack(from[x / factor]) * material.Colour);
        });
        return canvas;
    }

    /// <summary>Returns whether any rule's colour reached the image.</summary>
    private bool Paint(RgbaImage image, IEnumerable<int> triangles)
    {
        bool painted = false;
        VisitTexels(image.Width, image.Height, triangles, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (texel, point) =>
        {
            ref uint pixel = ref image.Words[texel];
            Vector3 tint = mesh.Colours is null ? Vector3.One : map[texel].Blend(mesh.Colours, mesh.Triangles);
            Vector4 colour = paint.ColourAt(point);
            pixel = Recolour(pixel, Texel.Unpack(pixel) * tint * (1 - colour.W) + colour.AsVector3());
            if (colour.W > 0 && !painted)
                painted = true;
        });
        return painted;
    }

    private static uint Recolour(uint texel, Vector3 colour) => (texel & Texel.Opaque) | (Texel.Pack(colour) & ~Texel.Opaque);

    /// <summary>Gives each texel that these triangles use, with the point of the result that it shows.</summary>
    private void VisitTexels(int width, int height, IEnumerable<int> triangles, Action<int, Vector3> visit)
    {
        DrawUvs(width, height, triangles);
        context.For(height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
        {
            for (int texel = y * width; texel < (y + 1) * width; texel++)
            {
                TexelPoint point = map[texel];
                if (!point.Exists)
                    continue;
                Vector3 normal = Vectors.AreaNormal(positions, mesh.Triangles, point.Triangle * 3).UnitOr(default);
                visit(texel, paint.Visible(point.Blend(positions, mesh.Triangles), normal));
            }
        });
    }

    private void DrawUvs(int width, int height, IEnumerable<int> triangles)
    {
        map.Reset(width, height);
        var size = new Vector2(width, height);
        double layers = 0;
        int count = 0, collapsed = 0;
        foreach (int triangle in triangles.TakeWhile(_ => layers < MostLayers))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Vector2 a = uvs[triangle * 3], b = uvs[triangle * 3 + 1], c = uvs[triangle * 3 + 2];
            Vector2 tile = Vector2.Round((a + b + c) / 3, MidpointRounding.ToNegativeInfinity);
            float area = MathF.Abs(Vectors.Cross(b - a, c - a)) / 2;
            (count, collapsed) = (count + 1, collapsed + (area > 0 ? 0 : 1));
            if (!float.IsFinite(area))
                continue;
            map.Draw(triangle, (a - tile) * size, (b - tile) * size, (c - tile) * size, Gutter);
            layers += area;
        }

        if (!warnedOfOverlap && (map.Overlaps > layers * width * height / 200 || layers > 1.01 || collapsed > count / 10))
        {
            warnedOfOverlap = true;
            context.Warn("The model's UVs overlap or repeat. Parts that share texels all show the result from one of them.");
        }
    }
}
