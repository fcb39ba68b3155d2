using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>The colours of one facet.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct FacetPaint(Ramp tint, FacetTexture texture)
{
    /// <summary>Red, green and blue in sRGB.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> At(float u, float v) => tint.At(u, v) * texture.At(u, v);
}

/// <summary>Gives a surface's colours and materials.</summary>
internal sealed class SurfacePaint
{
    private readonly Surface surface;
    private readonly Mesh mesh;
    private readonly (Vector3 Colour, MipTexture? Texture, ushort Id)[] materials;

    /// <summary>Adds the materials' names to <paramref name="names"/>. Materials of one name get one id.</summary>
    public SurfacePaint(Surface surface, List<string> names)
    {
        (this.surface, mesh) = (surface, surface.Mesh);
        var textures = new Dictionary<RgbaImage, MipTexture>();
        var ids = new Dictionary<string, ushort> { [""] = 0 };
        materials = new (Vector3, MipTexture?, ushort)[Math.Max(1, mesh.Materials.Count)];
        materials[0] = (Vector3.One, null, 0);
        for (int index = 0; index < mesh.Materials.Count; index++)
        {
            Material material = mesh.Materials[index];
            MipTexture? texture = null;
            if (material.Texture is { } image && mesh.Uvs is not null && !textures.TryGetValue(image, out texture))
                textures[image] = texture = new MipTexture(image);
            if (names.Count < ushort.MaxValue && ids.TryAdd(material.Name, (ushort)(names.Count + 1)))
                names.Add(material.Name);
            materials[index] = (material.Colour, texture, ids.GetValueOrDefault(material.Name));
        }

        OnlyMaterial = Array.TrueForAll(materials, material => material.Id == materials[0].Id) ? materials[0].Id : null;
    }

    /// <summary>The material's id, if all the surface has the same.</summary>
    public ushort? OnlyMaterial { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ushort MaterialOf(int triangle) => materials[surface.MaterialOf(triangle)].Id;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetPaint Of(in Piece piece)
    {
        (Vector3 colour, MipTexture? texture, _) = materials[surface.MaterialOf(piece.Triangle)];
        int a = surface.MeshCorners[3 * piece.Triangle], b = surface.MeshCorners[3 * piece.Triangle + 1],
            c = surface.MeshCorners[3 * piece.Triangle + 2];
        Ramp tint = mesh.Colours is { } colours
            ? new Ramp(colour * colours[mesh.Triangles[a]], colour * colours[mesh.Triangles[b]], colour * colours[mesh.Triangles[c]])
                .Over(piece)
            : new Ramp(colour, colour, colour);
        return new FacetPaint(tint, texture is null ? default : FacetTexture.Of(texture, mesh.Uvs!, surface, piece));
    }

    /// <summary>The average over the surface's area, as a <see cref="PackedColour"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint MeanColour()
    {
        double red = 0, green = 0, blue = 0;
        List<(int Triangle, Vector2 At)> points = surface.EvenPoints();
        foreach ((int triangle, Vector2 at) in points)
        {
            Vector3 colour = Of(Piece.Whole(triangle)).At(at.X, at.Y).AsVector3();
            (red, green, blue) = (red + colour.X, green + colour.Y, blue + colour.Z);
        }

        int taken = points.Count;
        return taken == 0
            ? PackedColour.White
            : PackedColour.Pack(new Vector3((float)(red / taken), (float)(green / taken), (float)(blue / taken)));
    }
}
