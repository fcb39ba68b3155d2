using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Where a facet takes its looks from: a triangle of the <see cref="Surface"/>, and the point on it for each corner.
/// A patch over a hole borrows them from the nearest point of the rim.
/// </summary>
internal readonly record struct Piece(int Triangle, Vector2 A, Vector2 B, Vector2 C, bool IsPatch = false)
{
    public static Piece Whole(int triangle) => new(triangle, Vector2.Zero, Vector2.UnitX, Vector2.UnitY);

    /// <summary>This part of the whole triangle, in space or in UVs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Facet Of(in Facet whole) => new(whole.At(A), whole.At(B), whole.At(C));

    /// <summary>This piece and its facet, with B for the first corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Facet, Piece) Turned(Facet facet) => (new Facet(facet.B, facet.C, facet.A), this with { A = B, B = C, C = A });

    /// <summary>This piece and its facet, divided at the middle of the longest edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ((Facet Facet, Piece Piece), (Facet Facet, Piece Piece)) Halves(Facet facet)
    {
        Piece piece = this;
        for (int turn = 0; turn < 2 && !IsLongestFirst(facet); turn++)
            (facet, piece) = piece.Turned(facet);
        (Vector3 middle, Vector2 middleAt) = ((facet.A + facet.B) / 2, (piece.A + piece.B) / 2);
        return ((facet with { B = middle }, piece with { B = middleAt }), (facet with { A = middle }, piece with { A = middleAt }));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLongestFirst(in Facet facet) =>
        (facet.B - facet.A).LengthSquared() >= MathF.Max((facet.C - facet.B).LengthSquared(), (facet.A - facet.C).LengthSquared());
}
