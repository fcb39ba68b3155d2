using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Texturing;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>What is left of a model when a closed surface has been cut out of it.</summary>
/// <param name="Primitives">For each of its parts; the same one if the cut missed it.</param>
/// <param name="Fill">The surface that the cut exposed, in cells.</param>
/// <param name="Splinters">How many more triangles the cut ones have become.</param>
internal sealed record Cutting(Primitive[] Primitives, Mesh Fill, int Splinters);

/// <summary>Subtracts a closed surface from a model: both are divided where they cross, so that the pieces meet with no gap.</summary>
internal static class Cutter
{
    // Artists' walls and the cutter's both favour the planes between cells. Nudged by this, no two lie in one.
    private const float Nudge = 0.02f;

    public static Cutting Cut(SourceSurface source, Mesh cutter, WorkContext context)
    {
        Vector3[] positions = [.. cutter.Positions.Select((position, index) => position + Nudge * Scatter(index))];
        Facet[] blades = [.. Enumerable.Range(0, cutter.TriangleCount).Select(blade => Solid.FacetOf(positions, cutter.Triangles, blade))];
        var solid = new Solid(blades, context.Cancellation);
        var crossings = new (int Blade, Crossing Crossing)[source.Patchwork.TriangleCount][];
        var left = new List<Piece>?[crossings.Length];
        context.ForRuns(crossings.Length, length: 16, body: (first, end) =>
        {
            for (int triangle = first; triangle < end; triangle++)
            {
                Facet facet = source.FacetOf(triangle);
                crossings[triangle] = [.. (facet.Area > 0 ? solid.Near(facet) : []).SelectMany(
                    blade => Crossing.Of(facet, blades[blade]) is { } crossing ? [(blade, crossing)] : Array.Empty<(int, Crossing)>())];
                if (crossings[triangle].Length > 0 || (!float.IsNaN(facet.Area) && solid.Contains(facet.Centre)))
                    left[triangle] =
                        Pieces(facet, crossings[triangle].Select(each => each.Crossing.OnFirst), point => !solid.Contains(point));
            }
        });

        ILookup<int, (CutPoint, CutPoint)> cuts =
            crossings.SelectMany(all => all).ToLookup(each => each.Blade, each => each.Crossing.OnSecond);
        var exposed = new List<Piece>[blades.Length];
        context.For(blades.Length, blade => exposed[blade] = Pieces(blades[blade], cuts[blade], source.Contains));
        return new Cutting(
            [.. Enumerable.Range(0, source.Patchwork.Parts.Count).Select(part => Rebuilt(source, part, left))],
            FillOf(exposed.SelectMany(pieces => pieces)), left.Sum(pieces => Math.Max(0, (pieces?.Count ?? 0) - 1)));
    }

    // Irrational steps never repeat.
    private static Vector3 Scatter(int index) =>
        new((float)(index * 0.8191725 % 1 - 0.47), (float)(index * 0.6710436 % 1 - 0.47), (float)(index * 0.5497005 % 1 - 0.47));

    /// <summary>Divides a facet along some segments, and gives the pieces that <paramref name="keeps"/> wants.</summary>
    private static List<Piece> Pieces(Facet facet, IEnumerable<(CutPoint, CutPoint)> segments, Func<Vector3, bool> keeps)
    {
        const int Size = Triangulation.Size;
        Vector3 toB = facet.B - facet.A, toC = facet.C - facet.A;
        var division = new Triangulation(toB.LengthSquared(), Vector3.Dot(toB, toC), toC.LengthSquared());
        Dictionary<int, Vector3> known = new() { [0] = facet.A, [1] = facet.B, [2] = facet.C };
        foreach ((int from, int to) in segments.Select(segment => (Insert(segment.Item1), Insert(segment.Item2))).ToList())
            division.Connect(from, to);
        return [.. division.Regions()
            .Select(region => region.ConvertAll(each => new Piece(PointOf(each.A), PointOf(each.B), PointOf(each.C))))
            .Where(region => keeps((region[0].A.Position + region[0].B.Position + region[0].C.Position) / 3)).SelectMany(region => region)];

        int Insert(CutPoint point)
        {
            int index = division.Insert(point.X, point.Y);
            known.TryAdd(index, point.Position);
            return index;
        }

        CutPoint PointOf(int index) => new(division[index].X, division[index].Y,
            known.TryGetValue(index, out Vector3 position) ? position : facet.At(new Vector2(division[index].X, division[index].Y) / Size));
    }

    /// <summary>It faces the other way from the cutter.</summary>
    private static Mesh FillOf(IEnumerable<Piece> pieces)
    {
        (Vector3[] positions, int[] triangles) = CornerAttribute.Of(pieces
            .Select(piece => new[] { piece.A.Position, piece.C.Position, piece.B.Position })
            .Where(corners => corners.Distinct().Count() == 3).SelectMany(corners => corners));
        return new Mesh { Positions = positions, Triangles = triangles };
    }

    private static Primitive Rebuilt(SourceSurface source, int part, List<Piece>?[] left)
    {
        Primitive primitive = source.Patchwork.Parts[part].Primitive;
        int first = source.Patchwork.FirstTriangleOf(part);
        if (left.Skip(first).Take(primitive.TriangleCount).All(pieces => pieces is null))
            return primitive;

        // A new vertex is known by its place and the old ones that it lies between, so that seams stay seams.
        var vertices = new OrderedDictionary<(int, int, int, Vector3), VertexMix>();
        var corners = new List<int>();
        for (int triangle = first; triangle < first + primitive.TriangleCount; triangle++)
        {
            const int Size = Triangulation.Size;
            foreach (Piece piece in left[triangle] ?? [new(new(0, 0, default), new(Size, 0, default), new(0, Size, default))])
            {
                int[] three = [.. new[] { piece.A, piece.B, piece.C }.Select(point => VertexAt(triangle, point))];
                if (left[triangle] is null || three.Distinct().Count() == 3)
                    corners.AddRange(three);
            }
        }

        return Vertices.Remade(primitive, [.. vertices.Values], [.. corners]);

        int VertexAt(int triangle, CutPoint point)
        {
            const double Size = Triangulation.Size;
            VertexMix mix = source.MixOf(new TexelPoint(triangle, 0, (float)(point.X / Size), (float)(point.Y / Size)));
            int[] between = [point.X + point.Y < Size ? mix.A : -1, point.X > 0 ? mix.B : -1, point.Y > 0 ? mix.C : -1];
            Array.Sort(between);
            (Vector3 place, mix) = between[1] < 0 ? (default, new VertexMix(between[2])) : (point.Position, mix);
            vertices.TryAdd((between[0], between[1], between[2], place), mix, out int index);
            return index;
        }
    }

    private readonly record struct Piece(CutPoint A, CutPoint B, CutPoint C);
}
