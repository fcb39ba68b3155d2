namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>
/// Divides one triangle so that given segments become edges, by flipping (Sloan, "A Fast Algorithm for Generating Constrained
/// Delaunay Triangulations", 1993). Points are whole numbers, so every test of sides is exact. The corners are points 0, 1 and 2, at
/// (0, 0), (<see cref="Size"/>, 0) and (0, <see cref="Size"/>).
/// </summary>
internal sealed class Triangulation
{
    public const int Size = 1 << 28;

    // Rounding can make segments that were split where they crossed cross again.
    private const int MostSplits = 8;

    private readonly List<(long X, long Y)> points = [(0, 0), (Size, 0), (0, Size)];
    private readonly List<SortedSet<int>> neighbours = [[], [], []];

    // The third corner of the triangle to the left of each edge.
    private readonly Dictionary<(int From, int To), int> apexes = [];
    private readonly HashSet<(int, int)> walls = [];
    private readonly (double Squared, double Dot, double OtherSquared) metric;

    /// <summary>The numbers give the triangle's true shape: its two sides' squared lengths, and their dot product.</summary>
    public Triangulation(double squared, double dot, double otherSquared)
    {
        metric = (squared, dot, otherSquared);
        Add(0, 1, 2);
    }

    public (long X, long Y) this[int point] => points[point];

    /// <summary>The point must lie in the triangle or on its edge. Returns its index, which is an old one if it is there already.</summary>
    public int Insert(long x, long y)
    {
        (int a, int b, int c) = TriangleAt((x, y));
        foreach (int corner in (int[])[a, b, c])
        {
            if (points[corner] == (x, y))
                return corner;
        }

        int point = points.Count;
        points.Add((x, y));
        neighbours.Add([]);
        List<(int From, int To)> outline = [(a, b), (b, c), (c, a)];
        Remove(a, b, c);
        if (outline.FindIndex(edge => Side(edge.From, edge.To, (x, y)) == 0) is >= 0 and int split)
        {
            (int from, int to) = outline[split];
            outline.RemoveAt(split);
            if (apexes.TryGetValue((to, from), out int beyond))
            {
                Remove(to, from, beyond);
                outline.AddRange([(from, beyond), (beyond, to)]);
            }

            if (walls.Remove(Key(from, to)))
                walls.UnionWith([Key(from, point), Key(point, to)]);
        }

        outline.ForEach(edge => Add(edge.From, edge.To, point));
        Relax(outline);
        return point;
    }

    /// <summary>Makes the segment between two points a wall: a chain of edges that is never flipped.</summary>
    public void Connect(int from, int to, int splits = 0)
    {
        while (from != to)
        {
            (List<(int Right, int Left)> crossed, int reached) = Trace(from, to);
            if (crossed.FindIndex(edge => walls.Contains(Key(edge.Right, edge.Left))) is >= 0 and int wall && splits < MostSplits)
            {
                (int right, int left) = crossed[wall];
                double share = Side(from, to, points[right]) / ((double)Side(from, to, points[right]) - Side(from, to, points[left]));
                long x = (long)Math.Round(double.Lerp(points[right].X, points[left].X, share));
                walls.Remove(Key(right, left));
                int crossing = Insert(x, Math.Min(Size - x, (long)Math.Round(double.Lerp(points[right].Y, points[left].Y, share))));
                foreach (int end in (int[])[right, left, from, to])
                    Connect(end, crossing, splits + 1);
                return;
            }

            List<(int, int)> moved = Clear(from, reached, crossed);
            walls.Add(Key(from, reached));
            Relax(moved);
            from = reached;
        }
    }

    /// <summary>The triangles, in groups that no wall divides. The first of each is its largest.</summary>
    public IEnumerable<List<(int A, int B, int C)>> Regions()
    {
        var seen = new HashSet<(int, int)>();
        foreach ((int, int) seed in apexes.Keys.Order())
        {
            var region = new List<(int A, int B, int C)>();
            for (var waiting = new Stack<(int From, int To)>([seed]); waiting.TryPop(out (int From, int To) edge);)
            {
                if (seen.Contains(edge) || !apexes.TryGetValue(edge, out int apex))
                    continue;
                region.Add((edge.From, edge.To, apex));
                foreach ((int from, int to) in ((int, int)[])[edge, (edge.To, apex), (apex, edge.From)])
                {
                    if (seen.Add((from, to)) && !walls.Contains(Key(from, to)))
                        waiting.Push((to, from));
                }
            }

            if (region.Count > 0)
                yield return [.. region.OrderByDescending(each => Side(each.A, each.B, points[each.C]))];
        }
    }

    private static (int, int) Key(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    /// <summary>Above 0 to the left.</summary>
    private long Side(int from, int to, (long X, long Y) point) =>
        (points[to].X - points[from].X) * (point.Y - points[from].Y) - (points[to].Y - points[from].Y) * (point.X - points[from].X);

    private (int, int, int) TriangleAt((long, long) point)
    {
        // Walk from the newest point; walls can make a walk go round in circles, and then every triangle is tried.
        (int From, int To) edge = (points.Count - 1, neighbours[^1].Min);
        for (int steps = 0; steps < apexes.Count; steps++)
        {
            int apex = apexes[edge];
            if (Side(edge.From, edge.To, point) < 0)
                edge = (edge.To, edge.From);
            else if (Side(edge.To, apex, point) < 0)
                edge = (apex, edge.To);
            else if (Side(apex, edge.From, point) < 0)
                edge = (edge.From, apex);
            else
                return (edge.From, edge.To, apex);
        }

        return apexes.Select(each => (A: each.Key.From, B: each.Key.To, C: each.Value)).Where(
            each => Side(each.A, each.B, point) >= 0 && Side(each.B, each.C, point) >= 0 && Side(each.C, each.A, point) >= 0).Min();
    }

    /// <summary>The edges that a segment crosses up to the first point that lies on it, and that point.</summary>
    private (List<(int Right, int Left)> Crossed, int Reached) Trace(int from, int to)
    {
        int right = neighbours[from].First(next => Side(from, next, points[to]) >= 0 && Side(from, apexes[(from, next)], points[to]) <= 0);
        int left = apexes[(from, right)];
        if (Side(from, to, points[right]) == 0 || Side(from, to, points[left]) == 0)
            return ([], Side(from, to, points[right]) == 0 ? right : left);
        for (List<(int, int)> crossed = [(right, left)]; ; crossed.Add((right, left)))
        {
            int apex = apexes[(left, right)];
            long side = Side(from, to, points[apex]);
            if (side == 0)
                return (crossed, apex);
            (right, left) = side < 0 ? (apex, left) : (right, apex);
        }
    }

    /// <summary>Flips edges until none crosses a segment, and returns the new ones.</summary>
    private List<(int, int)> Clear(int from, int to, List<(int, int)> crossed)
    {
        var moved = new List<(int, int)>();
        for (var waiting = new Queue<(int A, int B)>(crossed); waiting.TryDequeue(out (int A, int B) edge);)
        {
            if (CanFlip(edge.A, edge.B))
                edge = Flip(edge.A, edge.B);
            if (Math.Sign(Side(from, to, points[edge.A])) * Math.Sign(Side(from, to, points[edge.B])) < 0)
                waiting.Enqueue(edge);
            else
                moved.Add(edge);
        }

        return moved;
    }

    /// <summary>Flips edges while that widens the narrowest angles.</summary>
    private void Relax(List<(int, int)> edges)
    {
        // In a sliver, rounding could favour each of two edges over the other.
        int flipsLeft = 4 * apexes.Count;
        for (var waiting = new Stack<(int A, int B)>(edges); flipsLeft > 0 && waiting.TryPop(out (int A, int B) edge);)
        {
            (int a, int b) = edge;
            if (walls.Contains(Key(a, b)) || !CanFlip(a, b) || Cotangent(a, b) + Cotangent(b, a) > -1e-9)
                continue;
            (int left, int right) = Flip(a, b);
            flipsLeft--;
            foreach ((int, int) side in ((int, int)[])[(a, left), (left, b), (b, right), (right, a)])
                waiting.Push(side);
        }
    }

    /// <summary>Of the angle that faces an edge, times the whole triangle's area.</summary>
    private double Cotangent(int from, int to)
    {
        (long x, long y) = points[apexes[(from, to)]];
        (double ax, double ay, double bx, double by) = (points[from].X - x, points[from].Y - y, points[to].X - x, points[to].Y - y);
        return (metric.Squared * ax * bx + metric.Dot * (ax * by + ay * bx) + metric.OtherSquared * ay * by) / Side(from, to, (x, y));
    }

    private bool CanFlip(int a, int b) => apexes.TryGetValue((a, b), out int left) && apexes.TryGetValue((b, a), out int right)
        && Side(right, left, points[a]) > 0 && Side(right, left, points[b]) < 0;

    private (int Left, int Right) Flip(int a, int b)
    {
        (int left, int right) = (apexes[(a, b)], apexes[(b, a)]);
        Remove(a, b, left);
        Remove(b, a, right);
        Add(a, right, left);
        Add(b, left, right);
        walls.Remove(Key(a, b));
        return (left, right);
    }

    private void Add(int a, int b, int c)
    {
        (apexes[(a, b)], apexes[(b, c)], apexes[(c, a)]) = (c, a, b);
        foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[(a, b), (b, c), (c, a)])
            neighbours[from].Add(to);
    }

    private void Remove(int a, int b, int c)
    {
        foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[(a, b), (b, c), (c, a)])
        {
            apexes.Remove((from, to));
            neighbours[from].Remove(to);
        }
    }
}
