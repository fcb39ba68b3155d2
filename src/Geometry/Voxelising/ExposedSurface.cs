using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Where a facet takes its looks from: a triangle of the <see cref="Surface"/>, and the point on it for each corner.
/// A patch over a hole borrows them from the nearest point of the rim.
/// </summary>
internal readonly record struct Piece(int Triangle, Vector2 A, Vector2 B, Vector2 C, bool IsPatch = false)
{
    public static Piece Whole(int triangle) => new(triangle, Vector2.Zero, Vector2.UnitX, Vector2.UnitY);
}

/// <summary>The surface of the solid as a person sees it: less what is buried in other parts, plus patches over holes.</summary>
internal sealed class ExposedSurface(FacetTree tree, Piece[]? pieces)
{
    private const int TrianglesPerJob = 1024;
    private const float SmallestCut = 2;

    public FacetTree Tree { get; } = tree;

    public static ExposedSurface Whole(Surface surface) => new(surface.Tree, null);

    public static ExposedSurface Find(Surface surface, HoleField holes, Interior interior, bool hasParts, WorkContext context)
    {
        Burial? burial = hasParts ? new Burial(surface, interior) : null;
        int[] tiles = TilesWithNeighbours(interior);
        int triangleJobs = (surface.Count + TrianglesPerJob - 1) / TrianglesPerJob;
        var parts = new List<(Facet Facet, Piece Piece)>[triangleJobs + tiles.Length];
        bool changed = false;
        context.For(parts.Length, () => new HolePatcher(surface, holes, interior), (job, patcher) =>
        {
            parts[job] = [];
            if (job >= triangleJobs)
                patcher.PatchTile(tiles[job - triangleJobs], parts[job]);
            if (job >= triangleJobs ? parts[job].Count > 0 : !AddExposed(surface, job * TrianglesPerJob, interior, burial, parts[job]))
                changed = true;
        });
        if (!changed)
            return Whole(surface);

        int count = parts.Sum(part => part.Count), next = 0;
        (var facets, var pieces) = (new Facet[count], new Piece[count]);
        foreach (List<(Facet, Piece)> part in parts)
        {
            for (int index = 0; index < part.Count; index++, next++)
                (facets[next], pieces[next]) = part[index];
        }

        return new ExposedSurface(FacetTreeBuilder.Build(facets), pieces);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Piece PieceOf(int facet) => pieces is null ? Piece.Whole(facet) : pieces[facet];

    private static int[] TilesWithNeighbours(Interior interior)
    {
        var tiles = new HashSet<int>();
        foreach (int tile in interior.TilesAtHoles)
        {
            tiles.Add(tile);
            for (int face = 0; face < 6; face++)
                tiles.Add(interior.Grid.TileOf(interior.Grid.CornerOf(tile) + HolePatcher.Step(face) * TileGrid.Side));
        }

        int[] sorted = [.. tiles.Where(tile => !interior.Cells.IsBackground(tile))];
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>Returns whether all of a job's triangles were wholly exposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AddExposed(Surface surface, int first, Interior interior, Burial? burial, List<(Facet, Piece)> exposed)
    {
        bool whole = true;
        for (int triangle = first; triangle < Math.Min(first + TrianglesPerJob, surface.Count); triangle++)
            whole &= AddExposed(surface.Facets[triangle], Piece.Whole(triangle), interior, burial, exposed);
        return whole;
    }

    /// <summary>Halves a facet until each part is buried or small, and puts back together what lost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AddExposed(Facet facet, Piece piece, Interior interior, Burial? burial, List<(Facet, Piece)> exposed)
    {
        Bounds bounds = facet.Bounds;
        Int3 first = interior.CellOf(bounds.Min - new Vector3(0.501f)), last = interior.CellOf(bounds.Max + new Vector3(0.501f));
        if (interior.ContainsAll(first, last))
            return false;

        bool meetsSpace = Int3.Max(last, default) == last && Int3.Min(first, interior.Grid.Size) == first;
        if (meetsSpace && Vectors.Largest(bounds.Size) > SmallestCut)
        {
            // Turn the longest edge to run from A to B.
            (Facet cut, Piece of) = (facet, piece);
            for (int turn = 0; turn < 2 && !IsLongestFirst(cut); turn++)
                (cut, of) = Turned(cut, of);
            (Vector3 middle, Vector2 middleAt) = ((cut.A + cut.B) / 2, (of.A + of.B) / 2);
            int before = exposed.Count;
            bool whole = AddExposed(cut with { B = middle }, of with { B = middleAt }, interior, burial, exposed);
            if (!(whole & AddExposed(cut with { A = middle }, of with { A = middleAt }, interior, burial, exposed)))
                return false;
            exposed.RemoveRange(before, exposed.Count - before);
        }
        else if (meetsSpace && burial is not null)
        {
            return AddTrimmed(facet, piece, burial, exposed);
        }

        exposed.Add((facet, piece));
        return true;
    }

    /// <summary>Adds a small facet less its buried corners, and returns whether it had none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AddTrimmed(Facet facet, Piece piece, Burial burial, List<(Facet, Piece)> exposed)
    {
        Vector3 normal = Vectors.Unit(facet.AreaNormal);
        (bool a, bool b, bool c) = (burial.Hides(facet.A, normal), burial.Hides(facet.B, normal), burial.Hides(facet.C, normal));
        if (a == b && b == c)
        {
            if (a && burial.Hides(facet.Centre, normal))
                return false;
            exposed.Add((facet, piece));
            return true;
        }

        // Turn the odd corner to A.
        for (; b != c; (a, b, c) = (b, c, a))
            (facet, piece) = Turned(facet, piece);
        (Vector3 onB, Vector2 onBAt) = Crossing(facet.B, piece.B);
        (Vector3 onC, Vector2 onCAt) = Crossing(facet.C, piece.C);
        if (a)
        {
            exposed.Add((facet with { A = onB }, piece with { A = onBAt }));
            exposed.Add((new Facet(onC, onB, facet.C), piece with { A = onCAt, B = onBAt }));
        }
        else
        {
            exposed.Add((facet with { B = onB, C = onC }, piece with { B = onBAt, C = onCAt }));
        }

        return false;

        (Vector3, Vector2) Crossing(Vector3 end, Vector2 endAt)
        {
            float share = a ? 1 - burial.Crossing(end, facet.A, normal) : burial.Crossing(facet.A, end, normal);
            return (facet.A + (end - facet.A) * share, piece.A + (endAt - piece.A) * share);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Facet, Piece) Turned(Facet facet, Piece piece) =>
        (new Facet(facet.B, facet.C, facet.A), piece with { A = piece.B, B = piece.C, C = piece.A });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLongestFirst(in Facet facet) =>
        (facet.B - facet.A).LengthSquared() >= MathF.Max((facet.C - facet.B).LengthSquared(), (facet.A - facet.C).LengthSquared());
}
