using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Thickens whatever would slip between the cells' centres. A slab as thick as a cell is wide along its normal has no
/// holes, even diagonal ones (Huang, Yagel, Filippov and Kurzion, "An Accurate Method for Voxelizing Polygon Meshes", 1998).
/// </summary>
internal sealed class ThinParts(FacetTree tree, HoleField holes, Interior interior)
{
    /// <summary>Cells farther than this from a thin part are neither in it nor next to it.</summary>
    public const float Reach = PackedDistance.SwellingReach;

    // A sheet exactly between two layers of centres takes both, not neither.
    private const float Tie = 0.004f;

    /// <summary>Those of some lanes that do not plainly have solid cells behind their surface points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Unbacked(in Vector3Wide points, in Vector3Wide outwards, int lanes)
    {
        Vector256<float> widths = Vector256.Abs(outwards.X) + Vector256.Abs(outwards.Y) + Vector256.Abs(outwards.Z);
        return lanes
            & ~interior.Containing(points - outwards * (widths * 1.5f), interior.Containing(points - outwards * (widths * 0.6f), lanes));
    }

    /// <summary>How far the surface must move outwards at a point of it that is not backed.</summary>
    public float Swelling(Vector3 point, Vector3 outwards, bool isSheet)
    {
        float width = Vectors.CellWidth(outwards);
        float thickness = isSheet ? 0 : Thickness(point, -outwards, width);
        return thickness < width ? (width - thickness) / 2 + Tie : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Thickness(Vector3 point, Vector3 inwards, float enough)
    {
        const float RunUp = 0.01f;
        float farSide = tree.AnyHit(point - RunUp * inwards, inwards, enough + RunUp, new FacingAlong(inwards));
        if (float.IsFinite(farSide) || !holes.IsOpen)
            return MathF.Max(0, farSide - RunUp);

        // Near a hole the solid can end without a triangle.
        Span<Vector3> ends = stackalloc Vector3[HoleField.Batch];
        Span<double> field = stackalloc double[HoleField.Batch];
        ends.Fill(point);
        ends[1] = point + enough * inwards;
        holes.Evaluate(ends, field);
        return HoleField.Crossing(field[0], field[1]) * enough ?? enough;
    }

    /// <summary>The far side of a thin part. The other face of a blunt edge is not one, so such edges stay sharp.</summary>
    private readonly struct FacingAlong(Vector3 direction) : IFacetFilter
    {
        public bool Accepts(int index, in Facet facet) => Vector3.Dot(Vectors.Unit(facet.AreaNormal), direction) > 0.55f;
    }
}
