using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Finds, to about half a cell or better, where one part of a model sinks into another. A face left reaching under the
/// surface would give the cells beside it too small a depth, and the crease would be meshed as a row of pits.
/// </summary>
internal sealed class Burial(Surface surface, Interior interior)
{
    private const float Clearance = 0.01f;
    private const int Halvings = 5;

    /// <summary>Whether a point of the surface has solid in front of it, and sees none of the empty cells around it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Hides(Vector3 point, Vector3 normal)
    {
        point += Clearance * normal;
        Int3 first = interior.CellOf(point - new Vector3(0.5f));
        bool facesSolid = false;
        for (int corner = 0; corner < 8 && !facesSolid; corner++)
            facesSolid = Vector3.Dot(interior.CentreOf(Around(first, corner)) - point, normal) > 0 && interior.Cells[Around(first, corner)];
        for (int corner = 0; corner < 8 && facesSolid; corner++)
        {
            if (!interior.Cells[Around(first, corner)] && Sees(point, interior.CentreOf(Around(first, corner))))
                return false;
        }

        return facesSolid;
    }

    /// <summary>How far from a point in the open to a hidden one the surface goes under, from 0 to 1. It errs towards 1.</summary>
    public float Crossing(Vector3 open, Vector3 hidden, Vector3 normal)
    {
        (float low, float high) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            float middle = (low + high) / 2;
            (low, high) = Hides(open + (hidden - open) * middle, normal) ? (low, middle) : (middle, high);
        }

        return high;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Int3 Around(Int3 first, int corner) => first + new Int3(corner & 1, (corner >> 1) & 1, corner >> 2);

    private bool Sees(Vector3 point, Vector3 target)
    {
        Vector3 direction = Vectors.Unit(target - point);
        float length = (target - point).Length() - Clearance;
        return float.IsInfinity(surface.Tree.AnyHit(point + Clearance * direction, direction, length, new WayOut(surface, direction)));
    }

    private readonly struct WayOut(Surface surface, Vector3 direction) : IFacetFilter
    {
        public bool Accepts(int index, in Facet facet) => !surface.IsSheet[index] && Vector3.Dot(facet.AreaNormal, direction) > 0;
    }
}
