using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>Takes from a closed surface round the growth the triangles that are buried in the model.</summary>
internal sealed class GrowthTrimmer(SourceSurface source, ShapeChange change, WorkContext context)
{
    // Above this height a point shows, however far simplifying has taken it from the grown cells.
    private const float Clear = 1.25f;

    public Mesh Trim(Mesh blob)
    {
        bool[] shows = new bool[blob.TriangleCount];
        context.ForRuns(shows.Length, length: 256, body: (first, end) =>
        {
            for (int triangle = first; triangle < end; triangle++)
                shows[triangle] = Shows(Solid.FacetOf(blob.Positions, blob.Triangles, triangle));
        });
        int[] kept = [.. blob.Triangles.Where((_, corner) => shows[corner / 3])];
        Vector3[] positions = [.. blob.Positions];
        context.ForEach([.. blob.Triangles.Where((_, corner) => !shows[corner / 3]).Intersect(kept)], rim =>
        {
            // A rim that hung in the air would leave a gap to see under.
            if (!source.Contains(positions[rim]))
                positions[rim] = source.Patchwork.At(source.Nearest(positions[rim]));
        });
        return new Mesh { Positions = positions, Triangles = kept };
    }

    private static bool IsBeside(Vector3 point, BitChannel cells) => CellSets.ShareAt(cells, point) > 0;

    private bool Shows(Facet facet)
    {
        int steps = Math.Clamp((int)MathF.Ceiling(Vectors.Largest(facet.Bounds.Size)), 2, 256);
        for (int b = 0; b <= steps; b++)
        {
            for (int c = 0; b + c <= steps; c++)
            {
                Vector3 point = facet.At(new Vector2(b, c) / steps);
                float height = source.HeightOf(point);
                if (height > Clear || (IsBeside(point, change.Grown) && (height > 0.1f || IsBeside(point, change.Carved))))
                    return true;
            }
        }

        return false;
    }
}
