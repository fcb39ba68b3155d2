using System.Numerics;
using System.Runtime.CompilerServices;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Voxelising;

/// <summary>
/// Gives the solid a surface where it ends across a hole, so that cells there get distances, frames and colours like
/// any others: one small facet, tangent to the winding number's level of a half, between each pair of cells that it parts.
/// </summary>
internal sealed class HolePatcher(Surface surface, HoleField holes, Interior interior)
{
    private readonly NearestSearch search = new(surface.Tree);

    public static Int3 Step(int face) => Int3.Along(face >> 1, (face & 1) == 0 ? 1 : -1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PatchTile(int tile, List<(Facet, Piece)> patches)
    {
        Int3 corner = interior.Grid.CornerOf(tile);
        for (int index = 0; index < TileGrid.Cells; index += TileGrid.Side)
        {
            Int3 start = corner + TileGrid.OffsetOf(index);
            int row = interior.RowAt(start);
            for (int face = 0; face < 6 && row != 0; face++)
            {
                Int3 step = Step(face);
                int beside = step.X == 0 ? interior.RowAt(start + step)
                    : step.X > 0 ? (row >> 1) | (interior.RowAt(start + step * TileGrid.Side) << 15)
                    : (row << 1) | (interior.RowAt(start + step) >> 15);
                for (int bare = row & ~beside; bare != 0; bare &= bare - 1)
                    Patch(start + new Int3(BitOperations.TrailingZeroCount(bare), 0, 0), step, patches);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Patch(Int3 cell, Int3 step, List<(Facet, Piece)> patches)
    {
        Vector3 from = interior.CentreOf(cell), outwards = new(step.X, step.Y, step.Z), middle = from + outwards / 2;
        bool leavesBox = !interior.Box.Contains(cell + step);
        if ((!leavesBox && !interior.Grid.Contains(cell + step))
            || float.IsFinite(surface.Tree.AnyHit(from - 0.01f * outwards, outwards, 1.02f, new Uncut(surface))))
        {
            return;
        }

        // The faces come in opposite pairs, and the two cells' centres are one of those pairs.
        Span<Vector3> around = stackalloc Vector3[HoleField.Batch];
        Span<double> field = stackalloc double[HoleField.Batch];
        for (int face = 0; face < 6; face++)
            around[face] = middle + new Vector3(Step(face).X, Step(face).Y, Step(face).Z) / 2;
        (around[6], around[7]) = (from, from + outwards);
        holes.Evaluate(around, field);
        (Vector3 centre, Vector3 normal) = (middle, outwards);
        if (HoleField.Crossing(field[6], field[7]) is float along)
        {
            Vector3 slope = new(Rise(field[0], field[1]), Rise(field[2], field[3]), Rise(field[4], field[5]));
            (centre, normal) = (from + along * outwards, Vectors.Unit(slope * MathF.Sign(Vector3.Dot(slope, outwards))));
        }
        else if (!leavesBox)
        {
            return;
        }

        // Close to the rim the level bends sharply, and a whole facet would stick out through the surface.
        (int triangle, Vector2 at) = search.NearestTo(centre);
        float radius = Math.Clamp(Vector3.Distance(centre, surface.Facets[triangle].At(at)), 0.1f, 1);
        Vector3 first = Vectors.Across(normal) * radius, second = Vectors.Cross(normal, first) * 0.866f;
        patches.Add((new Facet(centre + first, centre - first / 2 + second, centre - first / 2 - second),
            new Piece(triangle, at, at, at, IsPatch: true)));

        static float Rise(double ahead, double behind) => (float)HoleField.Fraction(ahead - behind);
    }

    private readonly struct Uncut(Surface surface) : IFacetFilter
    {
        public bool Accepts(int index, in Facet facet) => surface.Remains?[index] is null;
    }
}
