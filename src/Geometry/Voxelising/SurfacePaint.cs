using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>The colours of one facet.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct FacetPaint(Ramp tint, Ramp uv, MipTexture? texture, bool wraps)
{
    /// <summary>Red, green and blue in sRGB.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> At(float u, float v) => texture is null ? tint.At(u, v) : tint.At(u, v) * texture.Sample(uv.At(u, v), wraps);
}

/// <summary>Gives a surface's colours and materials.</summary>
internal sealed class SurfacePaint
{
    private const int MeanSamples = 4096;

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
    public ushort MaterialOf(int triangle) => materials[MaterialIndex(triangle)].Id;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetPaint Of(in Piece piece)
    {
        (Vector3 colour, MipTexture? texture, _) = materials[MaterialIndex(piece.Triangle)];
        int a = surface.MeshCorners[3 * piece.Triangle], b = surface.MeshCorners[3 * piece.Triangle + 1],
            c = surface.MeshCorners[3 * piece.Triangle + 2];
        Ramp tint = mesh.Colours is { } colours
            ? new Ramp(colour * colours[mesh.Triangles[a]], colour * colours[mesh.Triangles[b]], colour * colours[mesh.Triangles[c]])
                .Over(piece)
            : new Ramp(colour, colour, colour);
        if (texture is null)
            return new FacetPaint(tint, default, null, false);

        Vector3 uvA = new(mesh.Uvs![a], 0), uvB = new(mesh.Uvs[b], 0), uvC = new(mesh.Uvs[c], 0);
        var uvs = new Facet(uvA, uvB, uvC);

        // A triangle that stays on the texture must not pick up its opposite border.
        bool wraps = Vectors.Largest(-uvs.Bounds.Min) > 0.001f || Vectors.Largest(uvs.Bounds.Max) > 1.001f;
        MipTexture level = texture.LevelFor(TexelsPerCell(surface.Facets[piece.Triangle], uvs, new Vector3(texture.Size, 0)));
        return new FacetPaint(tint, new Ramp(uvA, uvB, uvC).Over(piece), level, wraps);
    }

    /// <summary>The average over the surface's area, as a <see cref="PackedColour"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint MeanColour()
    {
        double total = 0, passed = 0, red = 0, green = 0, blue = 0;
        foreach (Facet facet in surface.Facets)
            total += facet.Area;
        int taken = 0;
        for (int triangle = 0; triangle < surface.Count; triangle++)
        {
            for (passed += surface.Facets[triangle].Area; (taken + 0.5) * total < passed * MeanSamples; taken++)
            {
                // Steps of the plastic number's powers spread evenly over a square, which folds into the triangle.
                var at = new Vector2(taken * 0.7548777f % 1, taken * 0.5698403f % 1);
                at = at.X + at.Y > 1 ? Vector2.One - at : at;
                Vector3 colour = Of(Piece.Whole(triangle)).At(at.X, at.Y).AsVector3();
                (red, green, blue) = (red + colour.X, green + colour.Y, blue + colour.Z);
            }
        }

        return taken == 0
            ? PackedColour.White
            : PackedColour.Pack(new Vector3((float)(red / taken), (float)(green / taken), (float)(blue / taken)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MaterialIndex(int triangle) => mesh.TriangleMaterials?[surface.MeshCorners[3 * triangle] / 3] ?? 0;

    /// <summary>The steeper of the slopes of u and v over the facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float TexelsPerCell(in Facet facet, in Facet uvs, Vector3 size)
    {
        Vector3 toB = (uvs.B - uvs.A) * size, toC = (uvs.C - uvs.A) * size, ab = facet.B - facet.A, ac = facet.C - facet.A;
        float steepest = float.MaxNative((ac * toB.X - ab * toC.X).LengthSquared(), (ac * toB.Y - ab * toC.Y).LengthSquared());
        float squaredArea = facet.AreaNormal.LengthSquared();
        return squaredArea > 1e-20f ? MathF.Sqrt(steepest / squaredArea) : 0;
    }
}
