using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>The surface of the solid as a person sees it: less what is buried or cut out, plus patches over holes.</summary>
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
        bool changed = surface.Remains is not null;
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

        return new ExposedSurface(FacetTreeBuilder.Build(facets, context.Cancellation), pieces);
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

    /// <summary>Returns whether all of a job's uncut triangles were wholly exposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AddExposed(Surface surface, int first, Interior interior, Burial? burial, List<(Facet, Piece)> exposed)
    {
        bool whole = true;
        for (int triangle = first; triangle < Math.Min(first + TrianglesPerJob, surface.Count); triangle++)
        {
            if (surface.Remains?[triangle] is not { } pieces)
            {
                whole &= AddExposed(surface.Facets[triangle], Piece.Whole(triangle), interior, burial, exposed, surface.Cancellation);
                continue;
            }

            foreach (Piece piece in pieces)
                AddExposed(piece.Of(surface.Facets[triangle]), piece, interior, burial, exposed, surface.Cancellation);
        }

        return whole;
    }

    /// <summary>Halves a facet until each part is buried or small, and puts back together what lost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AddExposed(
        Facet facet, Piece piece, Interior interior, Burial? burial, List<(Facet, Piece)> exposed, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Bounds bounds = facet.Bounds;
        Int3 first = interior.CellOf(bounds.Min - new Vector3(0.501f)), last = interior.CellOf(bounds.Max + new Vector3(0.501f));
        if (interior.ContainsAll(first, last))
            return false;

        bool meetsSpace = Int3.Max(last, default) == last && Int3.Min(first, interior.Grid.Size) == first;
        if (meetsSpace && Vectors.Largest(bounds.Size) > SmallestCut)
        {
            ((Facet Facet, Piece Piece) one, (Facet Facet, Piece Piece) other) = piece.Halves(facet);
            int before = exposed.Count;
            bool whole = AddExposed(one.Facet, one.Piece, interior, burial, exposed, cancellation);
            if (!(whole & AddExposed(other.Facet, other.Piece, interior, burial, exposed, cancellation)))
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
            (facet, piece) = piece.Turned(facet);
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
}
