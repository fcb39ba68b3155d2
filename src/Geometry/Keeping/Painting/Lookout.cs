using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Geometry.Texturing;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Painting;

/// <summary>Finds the cells that a point of the starting surface should show. Points are in cells.</summary>
/// <param name="start">The cells before the rules.</param>
/// <param name="now">The cells after them.</param>
/// <param name="film">The only growth that shows, if the rest and deep pits have triangles of their own.</param>
internal sealed class Lookout(Volume start, Volume now, BitChannel? film = null)
{
    private const float Stride = 0.5f;
    private const int MostStrides = 64, ShallowStrides = 5;

    // Growth is porous, so what hangs this close above a bare spot still covers it.
    private const int GapStrides = 6;

    /// <summary>A model's faces may point either way.</summary>
    public Vector3 Outward(Vector3 point, Vector3 normal) =>
        start.On[Vectors.CellOf(point + normal)] && !start.On[Vectors.CellOf(point - normal)] ? -normal : normal;

    /// <summary>The point on top of any growth, or at the bottom of any pit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector3 Visible(Vector3 point, Vector3 outward)
    {
        Vector3 top = point;
        for (int stride = 1, lastGrown = 0; film is null && stride <= Math.Min(MostStrides, lastGrown + GapStrides); stride++)
        {
            Int3 cell = Vectors.CellOf(point + outward * (stride * Stride));
            if (start.On[cell] && stride >= 2)
                break;
            if (now.On[cell] && !start.On[cell])
                (top, lastGrown) = (point + outward * ((stride + 0.5f) * Stride), stride);
        }

        for (int stride = 0; stride <= (film is null ? MostStrides : ShallowStrides); stride++)
        {
            Vector3 below = top - outward * (stride * Stride);
            Int3 low = SurfaceProbe.LowCell(below, out _);
            for (int corner = 0; corner < 8; corner++)
            {
                if (Shows(low + SurfaceProbe.Corner(corner)))
                    return below;
            }
        }

        return point;
    }

    /// <summary>The weight of each of the eight cells round a point. They sum to 1, or are all 0. Returns the lowest cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Int3 Weigh(Vector3 point, Span<float> weights)
    {
        Int3 low = SurfaceProbe.LowCell(point, out Vector3 fraction);
        float total = 1e-30f;
        for (int corner = 0; corner < 8; corner++)
            total += weights[corner] = Shows(low + SurfaceProbe.Corner(corner)) ? SurfaceProbe.Weight(corner, fraction) + 1e-6f : 0;
        foreach (ref float weight in weights)
            weight /= total;
        return low;
    }

    /// <summary>A blend of a state in the cells round a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Mean(Vector3 point, StateChannel state)
    {
        Span<float> weights = stackalloc float[8];
        Int3 low = Weigh(point, weights);
        float sum = 0;
        for (int corner = 0; corner < 8; corner++)
            sum += weights[corner] > 0 ? state[low + SurfaceProbe.Corner(corner)] * weights[corner] : 0;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Shows(Int3 cell) => now.On[cell] && (film is null || start.On[cell] || film[cell]);
}
