using System.Numerics;

namespace CaLang.Geometry.Meshing;

/// <summary>
/// The triangles of marching cubes for each of the 256 sets of on corners. A corner is x + 2y + 4z, and an edge is
/// its higher corner times 4, plus its axis. The table is derived from one rule for faces, that diagonal on corners join,
/// so neighbouring cubes always agree and the surface is closed and manifold.
/// </summary>
internal static class CubeCases
{
    /// <summary>Three edges for each triangle, anticlockwise from the off side.</summary>
    public static byte[][] Edges { get; } = Tabulate();

    private static byte[][] Tabulate()
    {
        var cases = new byte[256][];
        for (int on = 0; on < cases.Length; on++)
        {
            int[] next = CrossFaces(on);
            var triangles = new List<byte>();
            for (int start = 0; start < next.Length; start++)
            {
                var loop = new List<byte>();
                for (int edge = start; next[edge] != 0; (next[edge], edge) = (0, next[edge]))
                    loop.Add((byte)edge);
                triangles.AddRange(Triangulate(loop, 0, loop.Count - 1).Triangles);
            }

            cases[on] = [.. triangles];
        }

        return cases;
    }

    /// <summary>For each cut edge, the next one on the surface's outline; 0, which is no edge, for the others.</summary>
    private static int[] CrossFaces(int on)
    {
        int[] next = new int[32];
        for (int face = 0; face < 6; face++)
        {
            int axis = face / 2, u = 1 << ((axis + 1) % 3), v = 1 << ((axis + 2) % 3), w = 1 << axis;
            int[] corners = face % 2 == 0 ? [0, u, u + v, v] : [w, w + v, w + u + v, w + u];
            for (int from = 0; from < 4; from++)
            {
                if (!IsOn(from) || IsOn(from + 1))
                    continue;
                int to = from + 1;
                while (!IsOn(to + 1))
                    to++;
                next[EdgeAfter(from)] = EdgeAfter(to);
            }

            bool IsOn(int place) => ((on >> corners[place % 4]) & 1) != 0;

            int EdgeAfter(int place)
            {
                int a = corners[place % 4], b = corners[(place + 1) % 4];
                return (a | b) * 4 + BitOperations.TrailingZeroCount(a ^ b);
            }
        }

        return next;
    }

    /// <summary>The triangulation of part of a loop with the shortest diagonals.</summary>
    private static (float Length, byte[] Triangles) Triangulate(List<byte> loop, int first, int last)
    {
        if (last - first < 2)
            return (0, []);
        (float Length, byte[] Triangles) best = (float.MaxValue, []);
        for (int apex = first + 1; apex < last; apex++)
        {
            var (before, after) = (Triangulate(loop, first, apex), Triangulate(loop, apex, last));
            if (before.Length + after.Length < best.Length)
                best = (before.Length + after.Length, [.. before.Triangles, loop[first], loop[apex], loop[last], .. after.Triangles]);
        }

        return (best.Length + DiagonalLength(loop[first], loop[last]), best.Triangles);
    }

    // A diagonal that lay in a face could be drawn by the cube beyond it too, and would then have four triangles.
    private static float DiagonalLength(int a, int b)
    {
        Vector3 from = Middle(a), to = Middle(b), sum = from + to;
        bool inFace = sum.X is 0 or 2 || sum.Y is 0 or 2 || sum.Z is 0 or 2;
        return inFace ? 100 : Vector3.Distance(from, to);
    }

    private static Vector3 Middle(int edge)
    {
        var middle = new Vector3((edge >> 2) & 1, (edge >> 3) & 1, edge >> 4);
        middle[edge & 3] = 0.5f;
        return middle;
    }
}
