using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Texturing;

/// <summary>Reads what rules have left at points of the starting surface, as seen from outside. Points are in cells.</summary>
internal sealed class RuleMarks(Volume start, Volume now)
{
    private const float Stride = 0.5f;
    private const int MostStrides = 64;

    // Growth is porous, so what hangs this close above a bare spot still covers it.
    private const int GapStrides = 6;

    /// <summary>The point on top of any growth, or at the bottom of any pit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3 Visible(Vector3 point, Vector3 normal)
    {
        // A model's faces may point either way.
        if (start.On[Vectors.CellOf(point + normal)] && !start.On[Vectors.CellOf(point - normal)])
            normal = -normal;

        Vector3 top = point;
        for (int stride = 1, lastGrown = 0; stride <= Math.Min(MostStrides, lastGrown + GapStrides); stride++)
        {
            Int3 cell = Vectors.CellOf(point + normal * (stride * Stride));
            if (start.On[cell] && stride >= 2)
                break;
            if (now.On[cell] && !start.On[cell])
                (top, lastGrown) = (point + normal * ((stride + 0.5f) * Stride), stride);
        }

        for (int stride = 0; stride <= MostStrides; stride++)
        {
            Vector3 below = top - normal * (stride * Stride);
            Int3 low = SurfaceProbe.LowCell(below, out _);
            for (int corner = 0; corner < 8; corner++)
            {
                if (now.On[low + SurfaceProbe.Corner(corner)])
                    return below;
            }
        }

        return point;
    }

    /// <summary>The colour that rules have painted, times its share of the point; and that share, in w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector4 ColourAt(Vector3 point) => Mean(point, this, static (paint, cell) => paint.PaintIn(cell));

    public float StateAt(Vector3 point, StateChannel state) => Mean(point, state, static (state, cell) => new Vector4(state[cell])).X;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector4 PaintIn(Int3 cell) =>
        start.On[cell] && start.Colours[cell] == now.Colours[cell] ? default : new Vector4(PackedColour.Unpack(now.Colours[cell]), 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector4 Mean<T>(Vector3 point, T source, Func<T, Int3, Vector4> valueOf)
    {
        Int3 low = SurfaceProbe.LowCell(point, out Vector3 fraction);
        (Vector4 sum, float total) = (default, 0);
        for (int corner = 0; corner < 8; corner++)
        {
            Int3 cell = low + SurfaceProbe.Corner(corner);
            float weight = SurfaceProbe.Weight(corner, fraction) + 1e-6f;
            if (now.On[cell])
                (sum, total) = (sum + valueOf(source, cell) * weight, total + weight);
        }

        return total > 0 ? sum / total : default;
    }
}
