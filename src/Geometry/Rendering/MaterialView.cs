using System.Numerics;

namespace CaLang.Geometry.Rendering;

/// <summary>A material on a mesh, read where rays meet it.</summary>
internal sealed class MaterialView(Mesh mesh, Material material)
{
    // Filtering leaves an opacity a rounding error away from the texels' own.
    private const float Faint = 1e-3f;

    private readonly MapView? colour = MapView.Of(mesh, material, Slot.Colour);
    private readonly MapView? metalRough = MapView.Of(mesh, material, Slot.MetalRough);
    private readonly MapView? normals = MapView.Of(mesh, material, Slot.Normal);
    private readonly MapView? occlusion = MapView.Of(mesh, material, Slot.Occlusion);
    private readonly MapView? emission = MapView.Of(mesh, material, Slot.Emission);

    public bool HasNormalMap => normals is not null;

    /// <summary>Whether any light may pass.</summary>
    public bool IsSeeThrough => material.AlphaMode != AlphaMode.Opaque;

    /// <summary>Whether a part of the light may pass.</summary>
    public bool Blends => material.AlphaMode == AlphaMode.Blend;

    /// <summary>For a material that <see cref="IsSeeThrough"/>.</summary>
    public float OpacityAt(RayHit hit)
    {
        float opacity = material.Opacity * (colour?.At(hit).W ?? 1);
        if (!Blends)
            return opacity >= material.AlphaCutoff ? 1 : 0;
        return opacity > 1 - Faint ? 1 : opacity > Faint ? opacity : 0;
    }

    /// <summary>Fills in all but the point's shape and opacity. <paramref name="tint"/> is sRGB.</summary>
    public void Paint(RayHit hit, Vector3 tint, ref SurfacePoint point)
    {
        Vector4 finish = metalRough?.At(hit) ?? Vector4.One;
        point.Albedo = SrgbTable.ToLinear(material.Colour) * SrgbTable.ToLinear(tint)
            * SrgbTable.ToLinear(colour?.At(hit).AsVector3() ?? Vector3.One);
        (point.Roughness, point.Metallic) = (material.Roughness * finish.Y, material.Metallic * finish.Z);
        point.Unoccluded = occlusion is null ? 1 : 1 + material.OcclusionStrength * (occlusion.At(hit).X - 1);
        point.Emission = emission is null ? material.Emission : material.Emission * SrgbTable.ToLinear(emission.At(hit).AsVector3());
    }

    /// <summary>
    /// Leans a normal as the normal map says, on a triangle with these edges from its first corner. The frame is that of Lengyel,
    /// "Computing Tangent Space Basis Vectors for an Arbitrary Mesh". Green points up the texture, to smaller v.
    /// </summary>
    public Vector3 Bend(Vector3 normal, RayHit hit, Vector3 firstEdge, Vector3 secondEdge)
    {
        (Vector2 first, Vector2 second) = normals!.EdgesOf(hit.Triangle);
        Vector3 mapped = 2 * normals.At(hit).AsVector3() - Vector3.One;
        float mirrored = Vectors.Cross(first, second) < 0 ? -1 : 1;
        Vector3 alongU = mirrored * (firstEdge * second.Y - secondEdge * first.Y);
        Vector3 alongV = mirrored * (secondEdge * first.X - firstEdge * second.X);
        Vector3 tangent = Shading.Along(alongU, normal).UnitOr(Vector3.Zero);
        Vector3 bitangent = Vector3.Cross(normal, tangent);
        bitangent = Vector3.Dot(bitangent, alongV) > 0 ? -bitangent : bitangent;
        return (material.NormalScale * (mapped.X * tangent + mapped.Y * bitangent) + mapped.Z * normal).UnitOr(normal);
    }
}
