using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>What the cells nearest one facet need of it, gathered once for all of them.</summary>
internal struct FacetLook
{
    public Ramp Position, Normal, Tangent;
    public Vector3 FaceNormal;
    public ushort Material;
    public bool IsSheet, IsPatch;

    private int facetPlusOne;
    private bool hasPaint;
    private FacetPaint paint;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Shows(int facet) => facetPlusOne == facet + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int index, BandSource source)
    {
        Facet facet = source.Exposed.Tree.Facets[index];
        Piece piece = source.Exposed.PieceOf(index);
        (facetPlusOne, hasPaint) = (index + 1, false);
        Position = new Ramp(facet.A, facet.B, facet.C);
        FaceNormal = Vectors.Unit(facet.AreaNormal);
        Material = source.Paint.MaterialOf(piece.Triangle);
        (IsPatch, IsSheet) = (piece.IsPatch, source.Surface.IsSheet[piece.Triangle]);
        if (FaceNormal == Vector3.Zero)
            FaceNormal = NormalBeside(piece.Triangle, source.Surface);
        if (source.Frames is not { } frames)
            return;

        int corner = 3 * piece.Triangle;
        if (piece.IsPatch)
        {
            (Normal, Tangent) = (new Ramp(FaceNormal, FaceNormal, FaceNormal), default);
            return;
        }

        Normal = new Ramp(frames.Normal(corner, FaceNormal), frames.Normal(corner + 1, FaceNormal), frames.Normal(corner + 2, FaceNormal))
            .Over(piece);
        Tangent = new Ramp(frames.Tangent(corner), frames.Tangent(corner + 1), frames.Tangent(corner + 2)).Over(piece);
    }

    /// <summary>Worked out when first wanted, since many facets are nearest to off cells only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [UnscopedRef]
    public ref readonly FacetPaint PaintFrom(BandSource source)
    {
        if (!hasPaint)
            (paint, hasPaint) = (source.Paint.Of(source.Exposed.PieceOf(facetPlusOne - 1)), true);
        return ref paint;
    }

    /// <summary>For a triangle of no area, which has no normal of its own.</summary>
    private static Vector3 NormalBeside(int triangle, Surface surface)
    {
        foreach (int neighbour in surface.Neighbours.AsSpan(3 * triangle, 3))
        {
            if (neighbour >= 0 && Vectors.Unit(surface.Facets[neighbour].AreaNormal) is var beside && beside != Vector3.Zero)
                return beside;
        }

        return Vector3.UnitY;
    }
}
