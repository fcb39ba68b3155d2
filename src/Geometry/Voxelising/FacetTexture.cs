using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry.Voxelising;

/// <summary>A texture as it lies on one facet, blurred to the size of a cell. The default is all ones.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct FacetTexture(Ramp uv, MipTexture? level, bool wraps)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FacetTexture Of(MipTexture texture, CornerAttribute<Vector2> meshUvs, Surface surface, in Piece piece)
    {
        ReadOnlySpan<int> corners = surface.MeshCorners.AsSpan(3 * piece.Triangle, 3);
        Vector3 uvA = new(meshUvs[corners[0]], 0), uvB = new(meshUvs[corners[1]], 0), uvC = new(meshUvs[corners[2]], 0);
        var uvs = new Facet(uvA, uvB, uvC);

        // A triangle that stays on the texture must not pick up its opposite border.
        bool wraps = Vectors.Largest(-uvs.Bounds.Min) > 0.001f || Vectors.Largest(uvs.Bounds.Max) > 1.001f;
        MipTexture level = texture.LevelFor(TexelsPerCell(surface.Facets[piece.Triangle], uvs, new Vector3(texture.Size, 0)));
        return new FacetTexture(new Ramp(uvA, uvB, uvC).Over(piece), level, wraps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> At(float u, float v) => level is null ? Vector128<float>.One : level.Sample(uv.At(u, v), wraps);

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
