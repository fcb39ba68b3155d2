using System.Numerics;
using CaLang.Geometry.Keeping.Parts;
using CaLang.Geometry.Meshing;
using CaLang.Geometry.Texturing;
using CaLang.Runtime;
using CaLang.Runtime.Voxels;

namespace CaLang.Geometry.Keeping.Reshaping;

/// <summary>
/// Closed surfaces round the grown cells and round the carved ones, in cells. Each is shaped to cross the artist's triangles, and
/// never to lie along them.
/// </summary>
internal sealed class Blobs(Volume start, ShapeChange change, WorkContext context)
{
    // Far enough from the growth that smoothing does not feel the slab's sides.
    private const int SlabReach = 5;

    // The bare top of the slab sinks so far, and points this high or deep not at all.
    private const float Sinking = 0.4f, Unmoved = 1.2f;

    private const int LidHeight = 3;

    private readonly CellSets sets = new(context);

    /// <summary>The growth on a slab of the model, whose top is the very surface that remeshing would give.</summary>
    public Mesh Growth(SourceSurface source)
    {
        var slab = new Volume(start.Grid.Size);
        BitChannel near = sets.Around(change.Grown, SlabReach);
        slab.On.CopyFrom(sets.Either(change.Grown, sets.Except(sets.Both(near, start.On), change.Carved)));
        near.UsedTiles().ForEach(tile => slab.Distances.CopyFrom(start.Distances, tile));
        var probe = new SurfaceProbe(new SurfaceField(start, context));
        return SurfaceOf(slab, point =>
        {
            float atSurface = 1 - MathF.Abs(source.HeightOf(point)) / Unmoved, bare = 1 - 3 * CellSets.ShareAt(change.Grown, point);
            return atSurface > 0 && bare > 0 ? point - probe.GradientAt(point).UnitOr(default) * (Sinking * atSurface * bare) : point;
        });
    }

    /// <summary>The carved cells, with a lid of the air that is nearer to them than to the rest of the model.</summary>
    public Mesh Cutter()
    {
        // The lid may have to stand out beyond space.
        var larger = new Volume(start.Grid.Size + new Int3(2 * TileGrid.Side));
        BitChannel cutter = sets.Shifted(change.Carved, larger.Grid);
        BitChannel solid = sets.Shifted(sets.Both(sets.Around(change.Carved, LidHeight + 1), start.On), larger.Grid);
        BitChannel rest = sets.Except(solid, cutter);
        for (int step = 0; step < LidHeight; step++)
        {
            cutter = sets.Except(sets.Around(cutter, byFaces: true), rest);
            rest = sets.Except(sets.Around(rest, byFaces: true), cutter);
        }

        larger.On.CopyFrom(cutter);
        return SurfaceOf(larger, point => point - new Vector3(TileGrid.Side));
    }

    private Mesh SurfaceOf(Volume volume, Func<Vector3, Vector3> move)
    {
        Mesh mesh = MarchingCubes.Build(new SurfaceField(volume, context), context);
        MeshSize.Check(mesh.TriangleCount, Simplifier.BytesPerTriangle, start);
        context.ForRuns(mesh.Positions.Length, (first, end) =>
        {
            foreach (ref Vector3 position in mesh.Positions.AsSpan(first..end))
                position = move(position);
        });
        return mesh;
    }
}
