using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Texturing;
using CaLang.Geometry.Voxelising;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>The artist's triangles together with the cells that were made of them. Points are in cells.</summary>
internal sealed class SourceSurface
{
    // Further from the surface than this, the cells' word is certain.
    private const float Doubt = 1.25f;

    private readonly Volume start;

    public SourceSurface(Placed[] parts, Volume start, CancellationToken cancellation)
    {
        (Patchwork, this.start) = (new Patchwork(parts), start);
        Solid = new Solid(Enumerable.Range(0, Patchwork.TriangleCount).Select(triangle =>
            FacetOf(triangle) is var facet && PartOf(triangle).Mirrors ? new Facet(facet.A, facet.C, facet.B) : facet),
            cancellation);
    }

    public Patchwork Patchwork { get; }

    private Solid Solid { get; }

    public bool IsEmpty => Solid.IsEmpty;

    public Facet FacetOf(int triangle) => Solid.FacetOf(Patchwork.Positions, Patchwork.Triangles, triangle);

    /// <summary>About how far outside a point is; no more than a few cells either way.</summary>
    public float HeightOf(Vector3 point)
    {
        Int3 low = SurfaceProbe.LowCell(point, out Vector3 fraction);
        float sum = 0;
        for (int corner = 0; corner < 8; corner++)
            sum += Math.Clamp(PackedDistance.Unpack(start.Distances[low + SurfaceProbe.Corner(corner)]), -3, 3)
                * SurfaceProbe.Weight(corner, fraction);
        return sum;
    }

    public bool Contains(Vector3 point) => HeightOf(point) is var height && MathF.Abs(height) > Doubt ? height < 0 : Solid.Contains(point);

    /// <inheritdoc cref="Solid.Nearest"/>
    public TexelPoint Nearest(Vector3 point, Func<Placed, bool>? accepts = null)
    {
        TexelPoint nearest = Solid.Nearest(point, accepts is null ? null : triangle => accepts(PartOf(triangle)));
        return PartOf(nearest.Triangle).Mirrors ? nearest with { B = nearest.C, C = nearest.B } : nearest;
    }

    public Placed PartOf(int triangle) => Patchwork.Parts[Patchwork.OwnerOf(triangle)];

    /// <summary>The same point, by the vertices of its part's primitive.</summary>
    public VertexMix MixOf(TexelPoint point)
    {
        int[] corners = PartOf(point.Triangle).Primitive.Triangles;
        int first = 3 * (point.Triangle - Patchwork.FirstTriangleOf(Patchwork.OwnerOf(point.Triangle)));
        return new VertexMix(corners[first], corners[first + 1], corners[first + 2], point.B, point.C);
    }
}
