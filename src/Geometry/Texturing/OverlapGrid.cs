using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaLang.Geometry.Texturing;

/// <summary>
/// A set of anticlockwise triangles in a plane that may touch but not overlap. They are filed in a grid that wraps round.
/// </summary>
internal sealed class OverlapGrid(float spacing)
{
    private const int Side = 256;

    // Each square holds 1 + the index of its latest entry, and each entry the same for the one before.
    private readonly int[] squares = new int[Side * Side];
    private readonly List<int> crossed = [];
    private Entry[] entries = new Entry[1024];
    private int count;

    public void Clear()
    {
        for (; count > 0; count--)
            squares[entries[count - 1].Square] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(Vector2 a, Vector2 b, Vector2 c)
    {
        Vector2 min = Vector2.MinNative(a, Vector2.MinNative(b, c)), max = Vector2.MaxNative(a, Vector2.MaxNative(b, c));
        FindSquares(new FlatTriangle(a / spacing, b / spacing, c / spacing));
        foreach (int square in crossed)
        {
            for (int next = squares[square]; next != 0; next = entries[next - 1].Earlier)
            {
                ref Entry other = ref entries[next - 1];
                if (Vector2.LessThanAll(Vector2.MaxNative(min, other.Min), Vector2.MinNative(max, other.Max))
                    && !Separates(a, b, c, other.A, other.B, other.C) && !Separates(other.A, other.B, other.C, a, b, c))
                    return false;
            }
        }

        foreach (int square in crossed)
        {
            if (count == entries.Length)
                Array.Resize(ref entries, count * 2);
            entries[count] = new Entry(a, b, c, min, max, square, squares[square]);
            squares[square] = ++count;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSquares(in FlatTriangle triangle)
    {
        crossed.Clear();
        for (int y = Vectors.Floor(triangle.Top); y <= triangle.Bottom; y++)
        {
            (float left, float right) = triangle.Between(y, y + 1);
            for (int x = Vectors.Floor(left); x <= right && x < left + Side; x++)
                crossed.Add((y & (Side - 1)) * Side + (x & (Side - 1)));
        }
    }

    /// <summary>Whether the second triangle lies wholly beyond a side of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Separates(Vector2 a, Vector2 b, Vector2 c, Vector2 p, Vector2 q, Vector2 r)
    {
        Vector4 xs = new(p.X, q.X, r.X, r.X), ys = new(p.Y, q.Y, r.Y, r.Y);
        return AllBeyond(a, b, xs, ys) || AllBeyond(b, c, xs, ys) || AllBeyond(c, a, xs, ys);
    }

    // Exact for the side's own ends, so triangles that share them count as touching.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AllBeyond(Vector2 from, Vector2 to, Vector4 xs, Vector4 ys) =>
        Vector4.LessThanOrEqualAll((to.X - from.X) * (ys - new Vector4(from.Y)), (to.Y - from.Y) * (xs - new Vector4(from.X)));

    private readonly record struct Entry(Vector2 A, Vector2 B, Vector2 C, Vector2 Min, Vector2 Max, int Square, int Earlier);
}
