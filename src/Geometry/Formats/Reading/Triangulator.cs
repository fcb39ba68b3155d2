using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Formats.Reading;

/// <summary>Cuts polygons, concave ones too, into triangles by clipping ears (Meisters, "Polygons Have Ears", 1975).</summary>
internal sealed class Triangulator(Vector3[] positions)
{
    // Clipping can take cubic time on a polygon that crosses itself. Past this much work the rest becomes a fan.
    private const long MostTests = 100_000_000;

    private readonly List<int> reflex = [];
    private (Vector2 At, int Before, int After)[] ring = [];
    private long tests;

    /// <summary>Adds three corner numbers for each triangle, counting the polygon's corners from <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> polygon, int first, List<int> corners)
    {
        if (polygon.Length == 3)
            AddTriangle(corners, first, first + 1, first + 2);
        if (polygon.Length <= 3)
            return;

        Flatten(polygon);
        tests -= Math.Min(tests, 1000L * polygon.Length);
        for (int left = polygon.Length, tip = 1, refused = 0; left >= 3;)
        {
            (_, int before, int after) = ring[tip];
            if (left > 3 && refused < left && tests < MostTests && !IsEar(tip))
            {
                (tip, refused) = (after, refused + 1);
                continue;
            }

            AddTriangle(corners, first + before, first + tip, first + after);
            (ring[before].After, ring[after].Before, ring[tip].Before) = (after, before, -1);
            (tip, left, refused) = (after, left - 1, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTriangle(List<int> corners, int a, int b, int c)
    {
        corners.Add(a);
        corners.Add(b);
        corners.Add(c);
    }

    /// <summary>Lays the polygon in its own plane, anticlockwise, at about unit size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flatten(ReadOnlySpan<int> polygon)
    {
        if (ring.Length < polygon.Length)
            ring = new (Vector2, int, int)[2 * polygon.Length];
        Vector3 origin = positions[polygon[0]], normal = Vector3.Zero;
        float size = 1e-36f;
        foreach (int position in polygon)
            size = float.MaxNative(size, Vectors.Largest(Vector3.Abs(positions[position] - origin)));
        for (int corner = 2; corner < polygon.Length; corner++)
            normal += Vectors.Cross((positions[polygon[corner - 1]] - origin) / size, (positions[polygon[corner]] - origin) / size);

        normal = Vectors.Unit(normal);
        Vector3 across = Vectors.Across(normal), up = Vectors.Cross(normal, across);
        for (int corner = 0; corner < polygon.Length; corner++)
        {
            Vector3 point = (positions[polygon[corner]] - origin) / size;
            int before = (corner == 0 ? polygon.Length : corner) - 1, after = corner == polygon.Length - 1 ? 0 : corner + 1;
            ring[corner] = (new Vector2(Vector3.Dot(point, across), Vector3.Dot(point, up)), before, after);
        }

        reflex.Clear();
        for (int corner = 0; corner < polygon.Length; corner++)
        {
            if (Turn(ring[ring[corner].Before].At, ring[corner].At, ring[ring[corner].After].At) <= 0)
                reflex.Add(corner);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsEar(int tip)
    {
        Vector2 a = ring[ring[tip].Before].At, b = ring[tip].At, c = ring[ring[tip].After].At;
        tests += 1 + reflex.Count;
        if (Turn(a, b, c) <= 0)
            return a == b || b == c;
        foreach (int corner in reflex)
        {
            (Vector2 point, int before, _) = ring[corner];
            if (before >= 0 && point != a && point != b && point != c && Turn(a, b, point) >= 0 && Turn(b, c, point) >= 0
                && Turn(c, a, point) >= 0)
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Turn(Vector2 a, Vector2 b, Vector2 c) =>
        ((double)b.X - a.X) * ((double)c.Y - a.Y) - ((double)b.Y - a.Y) * ((double)c.X - a.X);
}
