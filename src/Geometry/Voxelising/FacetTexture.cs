using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaLang.Geometry.Voxelising;

/// <summary>A texture as it lies on one facet, blurred to the size of a cell. The default is all ones.</summary>
internal readonly struct FacetTexture
{
    // UVs that pass an edge by less than this stay on the texture.
    private const float Slack = 0.001f;

    private readonly Ramp uv;
    private readonly MipTexture? level;
    private readonly Wrap wrapU, wrapV;
    private readonly bool isSharp;

    // The UVs that may be read, unless the texture repeats both ways.
    private readonly Vector2 least, most;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FacetTexture(MapTexture map, CornerAttribute<Vector2> meshUvs, Surface surface, in Piece piece)
    {
        ReadOnlySpan<int> corners = surface.MeshCorners.AsSpan(3 * piece.Triangle, 3);
        Vector3 uvA = new(meshUvs[corners[0]], 0), uvB = new(meshUvs[corners[1]], 0), uvC = new(meshUvs[corners[2]], 0);
        var uvs = new Facet(uvA, uvB, uvC);
        uv = new Ramp(uvA, uvB, uvC).Over(piece);
        level = map.Texture.LevelFor(TexelsPerCell(surface.Facets[piece.Triangle], uvs, new Vector3(map.Texture.Size, 0)));
        isSharp = map.IsPixelated && level == map.Texture;

        // A triangle that stays on the texture must not pick up its opposite border, nor one that stays on a tile the next tile.
        bool leaves = Vectors.Largest(-uvs.Bounds.Min) > Slack || Vectors.Largest(uvs.Bounds.Max) > 1 + Slack;
        (wrapU, wrapV) = leaves ? map.Wraps : (Wrap.Clamp, Wrap.Clamp);
        (least, most) = map.Tiles == Vector2.One ? (Vector2.Zero, Vector2.One) : TilesUnder(uvs.Bounds, map.Tiles, level.Size);
    }

    public bool Exists => level is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> At(float u, float v)
    {
        if (level is null)
            return Vector128<float>.One;
        Vector128<float> at = uv.At(u, v);
        if ((wrapU, wrapV) is (Wrap.Repeat, Wrap.Repeat))
        {
            at -= Vector128.Floor(at);
        }
        else
        {
            at = (wrapU, wrapV) is (Wrap.Clamp, Wrap.Clamp) ? at : Vector128.Create(Fold(at[0], wrapU), Fold(at[1], wrapV), 0, 0);
            at = Vector128.ClampNative(at, least.AsVector128(), most.AsVector128());
        }

        return isSharp ? level.Nearest(at) : level.Sample(at, wrapU == Wrap.Repeat, wrapV == Wrap.Repeat);
    }

    private static float Fold(float at, Wrap wrap) => wrap switch
    {
        Wrap.Repeat => at - MathF.Floor(at),
        Wrap.Mirror => 1 - MathF.Abs(at - 2 * MathF.Floor(at / 2) - 1),
        _ => at,
    };

    /// <summary>The centres of the first and last texels of the tiles that some UVs lie on.</summary>
    private static (Vector2 Least, Vector2 Most) TilesUnder(Bounds uvs, Vector2 tiles, Vector2 texels)
    {
        Vector2 first = Vector2.Round(uvs.Min.AsVector2() * tiles + new Vector2(Slack), MidpointRounding.ToNegativeInfinity);
        Vector2 end = Vector2.Round(uvs.Max.AsVector2() * tiles - new Vector2(Slack), MidpointRounding.ToPositiveInfinity);
        first = Vector2.Clamp(first, Vector2.Zero, tiles - Vector2.One);
        Vector2 halfTexel = Vector2.One / (2 * Vector2.Max(texels, tiles));
        return (first / tiles + halfTexel, Vector2.Clamp(end, first + Vector2.One, tiles) / tiles - halfTexel);
    }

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
