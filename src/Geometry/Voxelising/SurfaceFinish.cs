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
internal readonly struct FacetFinish(PointFinish factors, FacetTexture metalRough, FacetTexture emission)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointFinish At(float u, float v)
    {
        Vector128<float> texel = metalRough.At(u, v);
        return new PointFinish(
            factors.Roughness * texel[1], factors.Metallic * texel[2],
            factors.Emission == Vector3.Zero ? default : factors.Emission * SrgbTable.ToLinear(emission.At(u, v).AsVector3()));
    }
}

/// <summary>Gives a surface's roughness, metalness and emission.</summary>
internal sealed class SurfaceFinish
{
    private readonly Surface surface;
    private readonly CornerAttribute<Vector2>? metalRoughUvs, emissionUvs;
    private readonly (PointFinish Factors, MipTexture? MetalRough, MipTexture? Emission)[] materials;

    /// <summary>The surface must have materials.</summary>
    public SurfaceFinish(Surface surface)
    {
        Mesh mesh = surface.Mesh;
        (this.surface, metalRoughUvs, emissionUvs) = (surface, mesh.UvsOf(Slot.MetalRough), mesh.UvsOf(Slot.Emission));
        var textures = new Dictionary<(RgbaImage, Slot), MipTexture>();
        materials = [.. mesh.Materials.Select(material => (
            new PointFinish(material.Roughness, material.Metallic, material.Emission),
            TextureOf(material, Slot.MetalRough),
            material.Emission == Vector3.Zero ? null : TextureOf(material, Slot.Emission)))];
        Mean = MeanFinish();

        MipTexture? TextureOf(Material material, Slot slot)
        {
            if (mesh.UvsOf(slot) is null || material.PixelsOf(slot) is not { } image)
                return null;
            textures.TryAdd((image, slot), new MipTexture(image, isLinear: slot == Slot.MetalRough));
            return textures[(image, slot)];
        }
    }

    /// <summary>The average over the surface's area.</summary>
    public PointFinish Mean { get; }

    /// <summary>How many channels a mesh's materials could make other than blank. No map is decoded to tell.</summary>
    public static int ChannelsOf(Mesh mesh) =>
        (mesh.Materials.Any(material => material.Roughness != Channel.Roughness.Blank || material[Slot.MetalRough] is not null) ? 1 : 0)
        + (mesh.Materials.Any(material => material.Metallic != 0) ? 1 : 0)
        + (mesh.Materials.Any(material => material.Emission != Vector3.Zero) ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetFinish Of(in Piece piece)
    {
        (PointFinish factors, MipTexture? metalRough, MipTexture? emission) = materials[surface.MaterialOf(piece.Triangle)];
        return new FacetFinish(
            factors,
            metalRough is null ? default : FacetTexture.Of(metalRough, metalRoughUvs!, surface, piece),
            emission is null ? default : FacetTexture.Of(emission, emissionUvs!, surface, piece));
    }

    private PointFinish MeanFinish()
    {
        List<PointFinish> points = surface.EvenPoints().ConvertAll(point => Of(Piece.Whole(point.Triangle)).At(point.At.X, point.At.Y));
        return points.Count == 0 ? materials[0].Factors : new PointFinish(
            points.Average(point => point.Roughness), points.Average(point => point.Metallic),
            new Vector3([.. Enumerable.Range(0, 3).Select(part => points.Average(point => point.Emission[part]))]));
    }
}
