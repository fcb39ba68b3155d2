using System.Numerics;
using System.Runtime.Intrinsics;
using CaLang.Geometry.Voxelising;
using Point = System.Runtime.Intrinsics.Vector256<double>;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>A point of a facet, as <see cref="Triangulation"/> takes it, and where it lies in cells.</summary>
internal readonly record struct CutPoint(long X, long Y, Vector3 Position);

/// <summary>The segment in which two facets cross, as it lies on each of them.</summary>
internal readonly record struct Crossing((CutPoint, CutPoint) OnFirst, (CutPoint, CutPoint) OnSecond)
{
    private const int Size = Triangulation.Size;

    /// <summary>Null if they do not cross. Facets that share an edge agree to the bit on where anything crosses it.</summary>
    public static Crossing? Of(Facet first, Facet second)
    {
        if (first.Bounds.SquaredGap(second.Bounds) > 0)
            return null;
        List<(CutPoint OnFirst, CutPoint OnSecond)> ends =
            [.. Piercings(first, second), .. Piercings(second, first).Select(each => (each.OnFace, each.OnEdge))];
        return ends is [var a, var b] ? new Crossing((a.OnFirst, b.OnFirst), (a.OnSecond, b.OnSecond)) : null;
    }

    /// <summary>Where the edges of one facet pass through another.</summary>
    private static IEnumerable<(CutPoint OnEdge, CutPoint OnFace)> Piercings(Facet edges, Facet face)
    {
        (Point a, Point b, Point c) = (Widen(face.A), Widen(face.B), Widen(face.C));
        for (int corner = 0; corner < 3; corner++)
        {
            (int from, int to) = IsBefore(edges[corner], edges[(corner + 1) % 3]) ? (corner, (corner + 1) % 3) : ((corner + 1) % 3, corner);
            (Point p, Point q) = (Widen(edges[from]), Widen(edges[to]));
            (double aboveP, double aboveQ) = (Volume(b - a, c - a, p - a), Volume(b - a, c - a, q - a));
            if (aboveP > 0 == aboveQ > 0)
                continue;
            (double toA, double toB, double toC) = (Volume(q - p, b - p, c - p), Volume(q - p, c - p, a - p), Volume(q - p, a - p, b - p));
            if (toA > 0 != toB > 0 || toB > 0 != toC > 0 || toA + toB + toC == 0)
                continue;

            double share = aboveP / (aboveP - aboveQ), total = toA + toB + toC;
            Point at = p + (q - p) * share;
            var position = new Vector3((float)at[0], (float)at[1], (float)at[2]);
            long[] weights = new long[3];
            weights[to] = Math.Clamp((long)(share * Size), 1, Size - 1);
            weights[from] = Size - weights[to];
            long x = Math.Clamp((long)(toB / total * Size), 1, Size - 2);
            yield return (new(weights[1], weights[2], position), new(x, Math.Clamp((long)(toC / total * Size), 1, Size - 1 - x), position));
        }
    }

    private static bool IsBefore(Vector3 a, Vector3 b) => (a.X, a.Y, a.Z).CompareTo((b.X, b.Y, b.Z)) < 0;

    private static Point Widen(Vector3 point) => Vector256.Create(point.X, point.Y, point.Z, 0.0);

    // Swapping the last two changes the sign and nothing else, whatever the rounding.
    private static double Volume(Point a, Point b, Point c) =>
        a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}
