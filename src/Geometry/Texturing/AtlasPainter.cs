using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Meshing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Texturing;

/// <summary>Paints an atlas from the volume itself, so that detail which the triangles lost is still in the textures.</summary>
internal sealed class AtlasPainter
{
    private const uint FlatNormal = 0xFFFF_8080;

    private readonly Atlas atlas;
    private readonly Mesh mesh;
    private readonly Volume volume;
    private readonly SurfaceProbe? probe;
    private readonly RgbaImage colours;
    private readonly RgbaImage? normals;
    private Vector3[] tangents = [];

    private AtlasPainter(Atlas atlas, Volume volume, SurfaceField? field, bool withNormals)
    {
        (this.atlas, mesh, this.volume) = (atlas, atlas.Mesh, volume);
        probe = field is null ? null : new SurfaceProbe(field);
        MeshSize.CheckTexture(atlas.Layout.Side, atlas.Layout.Side, bytesEach: 16);
        colours = new RgbaImage(atlas.Layout.Side, atlas.Layout.Side);
        normals = withNormals ? new RgbaImage(atlas.Layout.Side, atlas.Layout.Side) : null;
    }

    /// <summary>For the smooth surface of a field, or a simplified one.</summary>
    public static Material PaintSmooth(Atlas atlas, SurfaceField field, bool withNormals, WorkContext context) =>
        new AtlasPainter(atlas, field.Volume, field, withNormals).Paint(context);

    public static Material PaintCubes(Atlas atlas, Volume volume, WorkContext context) =>
        new AtlasPainter(atlas, volume, null, withNormals: false).Paint(context) with { Pixelated = true };

    private Material Paint(WorkContext context)
    {
        Action[] preparations =
            [() => colours.Words.Fill(Texel.Pack(MeanColour())), () => normals?.Words.Fill(FlatNormal), FindTangents];
        context.For(preparations.Length, index => preparations[index]());

        // Cubes on whole texels need none from outside; any other triangle may slip between texel centres.
        float margin = probe is null && atlas.Layout.Scale >= 1 ? 0.01f : 0.95f;
        AtlasCanvas.Paint(atlas, normals is null ? [colours] : [colours, normals], Shade, context, margin);
        return new Material("surface") { Texture = colours }.With(Slot.Normal, normals);
    }

    private void FindTangents()
    {
        if (normals is not null)
            tangents = Array.ConvertAll(Shading.Tangents(mesh, mesh.Normals!.Indices, mesh.Normals.Values), tangent => tangent.AsVector3());
    }

    // Unused texels take it, since the smallest mipmaps mix them in.
    private Vector3 MeanColour()
    {
        Vector3 sum = default;
        int count = 0;
        for (int first = 0; first < mesh.Triangles.Length; first += 3 * (1 + mesh.TriangleCount / 1024), count++)
        {
            var middle = new TexelPoint(first / 3, 0, 0.3f, 0.3f);
            sum += probe is null ? Texel.Unpack(CubeColour(middle)) : middle.Blend(mesh.Colours!, mesh.Triangles);
        }

        return sum / count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shade(in TexelPoint point, Span<uint> texels)
    {
        (texels[0], uint normal) = probe is null ? (CubeColour(point), 0) : Detail(point);
        if (normals is not null)
            texels[1] = normal;
        return texels[0] != 0;
    }

    /// <summary>0 if the point is on the very edge of a face and misses its cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint CubeColour(in TexelPoint point)
    {
        Int3 cell = Vectors.CellOf(point.Blend(mesh.Positions, mesh.Triangles) - mesh.Normals![point.Triangle * 3] / 2);
        return volume.On[cell] ? Texel.Pack(PackedColour.Unpack(volume.Colours[cell])) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (uint Colour, uint Normal) Detail(in TexelPoint point)
    {
        int[] shared = mesh.Normals!.Indices;
        Vector3 at = point.Blend(mesh.Positions, mesh.Triangles), normal = point.Blend(mesh.Normals.Values, shared).UnitOr(Vector3.UnitY);

        // A triangle strays from the detail by less than its own size.
        float size = Vector3.Distance(
            mesh.Positions[mesh.Triangles[point.Triangle * 3]], mesh.Positions[mesh.Triangles[point.Triangle * 3 + 1]]);
        if (!probe!.TryReach(ref at, normal, float.MinNative(4 + size / 2, 32)) || !probe.TryColourAt(at, out Vector3 colour))
            return (Texel.Pack(point.Blend(mesh.Colours!, mesh.Triangles)), FlatNormal);
        if (normals is null)
            return (Texel.Pack(colour), FlatNormal);

        Vector3 detail = probe.GradientAt(at).UnitOr(normal);
        Vector3 tangent = Shading.Along(point.Blend(tangents, shared), normal).UnitOr(default);

        // Many engines rebuild z from x and y, so it must stay positive.
        float z = float.MaxNative(MathF.Abs(Vector3.Dot(detail, normal)), 0.2f);
        var local = new Vector3(Vector3.Dot(detail, tangent), Vector3.Dot(detail, Vector3.Cross(normal, tangent)), z);
        return (Texel.Pack(colour), Texel.Pack(Vector3.Normalize(local) / 2 + new Vector3(0.5f)));
    }
}
