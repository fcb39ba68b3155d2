using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Ir;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>A surface's roughness, metalness and emission, in linear light, at one point.</summary>
internal readonly record struct PointFinish(float Roughness, float Metallic, Vector3 Emission)
{
    /// <summary>The glow that brings a cell of this <see cref="PackedColour"/> nearest the emission, by least squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float GlowOf(uint colour)
    {
        (float largest, float least) = (Vectors.Largest(Emission), Channel.Glow.Format.Step);
        if (!(largest >= least))
            return 0;

        // Rules must be able to find what emits, even where its colour cannot show it.
        Vector3 light = SrgbTable.ToLinear(PackedColour.Unpack(colour));
        return light == Vector3.Zero ? largest : MathF.Max(Vector3.Dot(light, Emission) / light.LengthSquared(), least);
    }
}

/// <summary>The finish of one facet: its material's numbers, and the maps that they multiply.</summary>
internal readonly struct FacetFinish(Material material, FacetTexture metalRough, FacetEmission? emission)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointFinish At(float u, float v)
    {
        Vector128<float> texel = metalRough.At(u, v);
        return new PointFinish(material.Roughness * texel[1], material.Metallic * texel[2], emission?.At(u, v) ?? default);
    }
}

/// <summary>Gives a surface's roughness, metalness and emission.</summary>
internal sealed class SurfaceFinish
{
    private readonly Surface surface;
    private readonly SurfacePaint paint;
    private readonly SurfaceMaps metalRough;

    /// <summary>The surface must have materials.</summary>
    public SurfaceFinish(Surface surface, SurfacePaint paint)
    {
        (this.surface, this.paint, metalRough) = (surface, paint, new SurfaceMaps(surface, surface.Mesh.Materials, Slot.MetalRough));
        Mean = MeanFinish();
    }

    /// <summary>The average over the surface's area.</summary>
    public PointFinish Mean { get; }

    /// <summary>How many channels a mesh's materials could make other than blank. No map is decoded to tell.</summary>
    public static int ChannelsOf(Mesh mesh) =>
        (mesh.Materials.Any(material => material.Roughness != Channel.Roughness.Blank || material[Slot.MetalRough] is not null) ? 1 : 0)
        + (mesh.Materials.Any(material => material.Metallic != 0) ? 1 : 0)
        + (mesh.Materials.Any(material => material.Emission != Vector3.Zero) ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetFinish Of(in Piece piece) =>
        new(surface.Mesh.Materials[surface.MaterialOf(piece.Triangle)], metalRough.On(piece), paint.EmissionOf(piece));

    private PointFinish MeanFinish()
    {
        List<PointFinish> points = surface.EvenPoints().ConvertAll(point => Of(Piece.Whole(point.Triangle)).At(point.At.X, point.At.Y));
        return points.Count == 0 ? Of(Piece.Whole(0)).At(0, 0) : new PointFinish(
            points.Average(point => point.Roughness), points.Average(point => point.Metallic),
            new Vector3([.. Enumerable.Range(0, 3).Select(part => points.Average(point => point.Emission[part]))]));
    }
}
