using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>The colours of one facet. With <paramref name="tintsTexture"/>, neither the tint nor the texture is plain white.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct FacetPaint(Ramp tint, FacetTexture texture, bool tintsTexture, FacetEmission? emission)
{
    /// <summary>Red, green and blue in sRGB.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> At(float u, float v)
    {
        (Vector128<float> shade, Vector128<float> texel) = (tint.At(u, v), texture.At(u, v));
        Vector128<float> colour = tintsTexture ? Srgb.Multiply(shade.AsVector3(), texel.AsVector3()).AsVector128() : shade * texel;
        return emission is null ? colour : emission.Over(colour.AsVector3(), u, v).AsVector128();
    }
}

/// <summary>Gives a surface's colours and materials.</summary>
internal sealed class SurfacePaint
{
    private readonly Surface surface;
    private readonly Mesh mesh;
    private readonly (Vector3 Colour, Vector3 Emission, ushort Id)[] materials;
    private readonly SurfaceMaps colourMaps, emissionMaps;

    /// <summary>
    /// <paramref name="looks"/> stand for the mesh's materials. Their names are added to <paramref name="names"/>, and those of one
    /// name get one id.
    /// </summary>
    public SurfacePaint(Surface surface, IReadOnlyList<Material> looks, List<string> names)
    {
        (this.surface, mesh) = (surface, surface.Mesh);
        looks = looks.Count > 0 ? looks : [new Material("")];
        var ids = new Dictionary<string, ushort> { [""] = 0 };
        materials = new (Vector3, Vector3, ushort)[looks.Count];
        foreach ((int index, Material material) in looks.Index())
        {
            if (names.Count < ushort.MaxValue && ids.TryAdd(material.Name, (ushort)(names.Count + 1)))
                names.Add(material.Name);
            materials[index] = (material.Colour, material.Emission, ids.GetValueOrDefault(material.Name));
        }

        colourMaps = new SurfaceMaps(surface, looks, Slot.Colour);
        emissionMaps = new SurfaceMaps(
            surface, looks.Select(look => look.Emission == Vector3.Zero ? look.Without(Slot.Emission) : look), Slot.Emission);
        OnlyMaterial = Array.TrueForAll(materials, material => material.Id == materials[0].Id) ? materials[0].Id : null;
    }

    /// <summary>The material's id, if all the surface has the same.</summary>
    public ushort? OnlyMaterial { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ushort MaterialOf(int triangle) => materials[surface.MaterialOf(triangle)].Id;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetPaint Of(in Piece piece)
    {
        Vector3 colour = materials[surface.MaterialOf(piece.Triangle)].Colour, a = colour, b = colour, c = colour;
        if (mesh.Colours is { } colours)
        {
            ReadOnlySpan<int> corners = surface.MeshCorners.AsSpan(3 * piece.Triangle, 3);
            (a, b, c) = (colours[mesh.Triangles[corners[0]]], colours[mesh.Triangles[corners[1]]], colours[mesh.Triangles[corners[2]]]);
            if (colour != Vector3.One)
                (a, b, c) = (Srgb.Multiply(colour, a), Srgb.Multiply(colour, b), Srgb.Multiply(colour, c));
        }

        FacetTexture texture = colourMaps.On(piece);
        return new FacetPaint(new Ramp(a, b, c).Over(piece), texture, texture.Exists && a * b * c != Vector3.One, EmissionOf(piece));
    }

    /// <summary>Null if the material has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FacetEmission? EmissionOf(in Piece piece) =>
        materials[surface.MaterialOf(piece.Triangle)].Emission is var light && light != Vector3.Zero
            ? new FacetEmission(light, emissionMaps.On(piece))
            : null;

    /// <summary>
    /// The average over the surface's area, as a <see cref="PackedColour"/>. Pixel art has no blends, so it gives its own colour that is
    /// nearest to that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint MeanColour()
    {
        List<Vector3> colours =
            surface.EvenPoints().ConvertAll(point => Of(Piece.Whole(point.Triangle)).At(point.At.X, point.At.Y).AsVector3());
        if (colours.Count == 0)
            return PackedColour.White;
        double red = 0, green = 0, blue = 0;
        foreach (Vector3 colour in colours)
            (red, green, blue) = (red + colour.X, green + colour.Y, blue + colour.Z);
        var mean = new Vector3((float)(red / colours.Count), (float)(green / colours.Count), (float)(blue / colours.Count));
        return PackedColour.Pack(colourMaps.ArePixelated ? colours.MinBy(colour => Vector3.DistanceSquared(colour, mean)) : mean);
    }
}
